package sulcus.io.positions;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.scijava.plugin.Plugin;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.signal.Montage;

/** Reads the position files of digitisers and of other EEG programs. */
@Plugin(type = FormatReader.class)
public final class PositionReader implements FormatReader {
  @FunctionalInterface
  private interface Parser {
    Montage read(Path file, Reading reading) throws IOException;
  }

  private static final Map<String, Parser> PARSERS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry(".elc", Asa::read),
              Map.entry(".sfp", Besa::readCartesian),
              Map.entry(".elp", PositionReader::elp),
              Map.entry(".hsp", Polhemus::readShape),
              Map.entry(".pos", PositionReader::pos),
              Map.entry(".loc", Eeglab::readPolar),
              Map.entry(".locs", Eeglab::readPolar),
              Map.entry(".eloc", Eeglab::readPolar),
              Map.entry(".ced", Eeglab::readTable),
              Map.entry(".hpts", HeadPoints::read),
              Map.entry(".bvct", CapTrak::read),
              Map.entry(".bvef", CapTrak::read),
              Map.entry(".csd", PositionReader::csd)));

  @Override
  public String formatName() {
    return "position";
  }

  @Override
  public List<String> extensions() {
    return List.copyOf(PARSERS.keySet());
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    String name = Text.lower(file.toString());
    Parser parser =
        PARSERS.entrySet().stream()
            .filter(entry -> name.endsWith(entry.getKey()))
            .findFirst()
            .orElseThrow()
            .getValue();
    return Contents.of(parser.read(file, reading));
  }

  /** Two formats share this ending; only Polhemus's has lines that start with a percent sign. */
  private static Montage elp(Path file, Reading reading) throws IOException {
    List<Line> lines = Line.readAll(file);
    MontageBuilder builder = new MontageBuilder(file, reading);
    return lines.stream().anyMatch(line -> line.word(0).matches("%[FNS]"))
        ? Polhemus.probes(lines, builder)
        : Besa.spherical(lines, builder);
  }

  /** The CSD toolbox's: a label, two angles, a radius, then x to the right, y to the nose and z. */
  private static Montage csd(Path file, Reading reading) throws IOException {
    MontageBuilder builder = new MontageBuilder(file, reading);
    Line.readAll(file).forEach(line -> builder.add(line.word(0), line.point(4)));
    return builder.buildUpright("");
  }

  /**
   * BIDS gives this ending to any digitiser's file: Polhemus's two, a bare list of points, or CTF's
   * numbered one.
   */
  private static Montage pos(Path file, Reading reading) throws IOException {
    List<Line> lines = Line.readAll(file);
    MontageBuilder builder = new MontageBuilder(file, reading);
    if (lines.stream().anyMatch(line -> line.word(0).equals("%F"))) {
      return lines.stream().anyMatch(line -> line.word(0).equals("%S"))
          ? Polhemus.probes(lines, builder)
          : Polhemus.readShape(file, reading);
    }
    return PosFile.read(lines, builder, file, reading);
  }
}
