package sulcus.io.table;

import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.Plugin;
import sulcus.io.Contents;
import sulcus.io.EventList;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.internal.EventColumns;
import sulcus.signal.Montage;

/** Reads a table of electrodes, events or samples; its columns or the caller's need tell which. */
@Plugin(type = FormatReader.class)
public final class TableReader implements FormatReader {
  /** No cap has more electrodes, so a longer table of three columns is a recording. */
  private static final int MOST_ELECTRODES = 2000;

  @Override
  public String formatName() {
    return "table";
  }

  @Override
  public List<String> extensions() {
    return List.of(".tsv", ".csv", ".txt");
  }

  @Override
  public List<String> options() {
    return List.of("rate", "unit", "layout", "start", "encoding", StimulusTable.KEY);
  }

  @Override
  public Contents read(Path file, Reading reading) {
    Table table = Table.read(file, reading);
    Class<?> wanted = reading.wanted();
    boolean open = wanted == Object.class && reading.option("rate").isEmpty();
    if (wanted == EventList.class || (open && EventTable.fits(table))) {
      return Contents.of(
          new EventList(EventTable.read(table, reading.monitor())), new EventColumns(table));
    }
    boolean positions =
        wanted == Montage.class
            ? table.find("time") < 0
            : open && ElectrodeTable.fits(table) && table.rows().size() <= MOST_ELECTRODES;
    return positions
        ? Contents.of(ElectrodeTable.read(table, reading))
        : SampleTable.read(table, reading);
  }
}
