package sulcus.io.table;

import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.signal.Montage;

/** Reads a table of electrode positions. */
@Plugin(type = FormatReader.class)
public final class TableReader implements FormatReader {
  @Override
  public String formatName() {
    return "table";
  }

  @Override
  public List<String> extensions() {
    return List.of(".tsv", ".csv", ".txt");
  }

  @Override
  public Contents read(Path file, Reading reading) {
    Table table = Table.read(file);
    if (reading.wanted() != Montage.class && !ElectrodeTable.fits(table)) {
      throw InputException.in(
          file, "it is not a table of electrodes. Give it the columns name, x, y and z.");
    }
    return Contents.of(ElectrodeTable.read(table, reading.monitor()));
  }
}
