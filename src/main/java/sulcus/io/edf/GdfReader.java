package sulcus.io.edf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.signal.Event;

/** Reads GDF 1 and 2, whose records are laid out as EDF's. */
@Plugin(type = FormatReader.class)
public final class GdfReader implements FormatReader {
  private static final int NEW_SEGMENT = 0x7ffe;

  /** An entry that holds a sample of a channel with no fixed rate. */
  private static final int SPARSE_SAMPLE = 0x7fff;

  @Override
  public String formatName() {
    return "GDF";
  }

  @Override
  public List<String> extensions() {
    return List.of(".gdf");
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    BinaryFile file = BinaryFile.of(path);
    GdfHeader header = GdfHeader.read(file, reading.monitor());
    return EdfReader.contents(
        file,
        header.layout(),
        new EdfAnnotations(header.closed() ? events(file, header) : List.of(), new double[0]),
        reading.monitor());
  }

  /** The table has all positions, all types, and in some modes all channels and all durations. */
  private static List<Event> events(BinaryFile file, GdfHeader header) {
    EdfHeader layout = header.layout();
    long at = layout.dataOffset() + (long) layout.records() * layout.recordBytes();
    if (file.size() - at < 8) {
      return List.of();
    }
    ByteBuffer start = file.readLittleEndian(at, 8);
    int mode = start.get(0);
    if (!Set.of(1, 3, 5, 7).contains(mode)) {
      return List.of();
    }
    boolean old = header.version() < 1.94;
    boolean spans = (mode & 2) != 0;
    double stated = old ? NumberType.UINT24.get(start, 1) : start.getFloat(4);
    long count = (long) (old ? NumberType.UINT32.get(start, 4) : NumberType.UINT24.get(start, 1));
    ByteBuffer table =
        file.readLittleEndian(at + 8, Limit.TEXT_BYTES.checked(count * (spans ? 12 : 6)));
    double own =
        layout.signals().stream().mapToInt(EdfHeader.Signal::samples).max().orElse(0)
            / layout.recordSeconds();
    // The stated rate is the samples' own, rounded, unless it is far from that.
    double rate = stated > 0 && !(Math.abs(stated - own) < 1) ? stated : own;
    if (count > 0 && !(rate > 0 && Double.isFinite(rate))) {
      throw InputException.in(file.path(), "its events have no rate. Export it again.");
    }
    int n = (int) count;
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      double onset = Math.max(0, NumberType.UINT32.get(table, 4 * i) - 1) / rate;
      int type = table.getChar(4 * n + 2 * i);
      String name = type < header.eventNames().size() ? header.eventNames().get(type) : "";
      if (type != SPARSE_SAMPLE) {
        events.add(
            new Event(
                onset,
                spans ? NumberType.UINT32.get(table, 8 * n + 4 * i) / rate : 0,
                name.isEmpty() ? Integer.toString(type) : name));
      }
      if (type == NEW_SEGMENT && onset > 0) {
        events.add(new Event(onset, 0, "boundary"));
      }
    }
    return events;
  }
}
