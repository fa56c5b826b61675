package sulcus.io.ant;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.ChannelLabels;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.internal.ChannelKinds;
import sulcus.io.internal.CompanionFiles;
import sulcus.io.internal.StoredUnits;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.Units;

/** Reads the recordings of ANT Neuro's eego and ASA, whose ending is also Neuroscan's. */
@Plugin(type = FormatReader.class, priority = -1)
public final class AntReader implements FormatReader {
  private static final String NUMBER = "([-+]?[\\d.]+(?:[eE][-+]?\\d+)?)";

  /** A label, two factors, a unit, and entries such as {@code REF:CPz}. */
  private static final Pattern CHANNEL =
      Pattern.compile(
          "(.{1,80}?)\\s+"
              + NUMBER
              + "\\s+"
              + NUMBER
              + "(?:\\s+(?![A-Z]+:)(?![-+\\d])(\\S+)|$|(?=\\s+[A-Z]+:))(.*)");

  @Override
  public String formatName() {
    return "ANT Neuro";
  }

  @Override
  public List<String> extensions() {
    return List.of(".cnt");
  }

  @Override
  public boolean recognises(Path file) throws IOException {
    return CompanionFiles.start(file, 16).matches("(?s)(RIFF.{4}|RF64.{8})CNT .*");
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    Monitor monitor = reading.monitor();
    Riff riff = Riff.read(BinaryFile.of(file));
    Map<String, List<String>> header = riff.sections("eeph");
    double rate = riff.number(header, "Sampling Rate");
    int length = Limit.SAMPLES.checked((long) Math.max(0, riff.number(header, "Samples")));
    int count = Limit.CHANNELS.checked((long) Math.max(0, riff.number(header, "Channels")));
    List<Matcher> lines =
        header.getOrDefault("Basic Channel Data", List.of()).stream()
            .map(CHANNEL::matcher)
            .filter(Matcher::matches)
            .toList();
    if (lines.size() != count || count < 1 || length < 1 || !(rate > 0)) {
      throw InputException.in(
          file, "its header lacks channels, samples or a rate. Export it again.");
    }
    List<String> units =
        lines.stream().map(line -> Objects.requireNonNullElse(line.group(4), "")).toList();
    double[] scales = new double[count];
    Arrays.setAll(
        scales,
        c ->
            Double.parseDouble(lines.get(c).group(2))
                * Double.parseDouble(lines.get(c).group(3))
                * Units.parse(units.get(c)).map(Units.Unit::factor).orElse(1.0));
    Marks marks = new Marks(riff, rate, length);
    Recording recording =
        new Recording(
            ChannelKinds.byUnits(sensors(lines, file, monitor), units, file, monitor),
            rate,
            new Blocks(riff, scales, length).samples(),
            marks.events(monitor),
            Band.ALL);
    return new Contents(List.of(recording, new StoredUnits(units, false)), marks.companions());
  }

  private static Sensors sensors(List<Matcher> lines, Path file, Monitor monitor) {
    List<String> names =
        ChannelLabels.distinct(lines.stream().map(line -> line.group(1)).toList(), file, monitor);
    List<Channel> channels = new ArrayList<>();
    Set<String> references = new TreeSet<>();
    for (int c = 0; c < names.size(); c++) {
      // The amplifier's bipolar inputs hold whatever was plugged in.
      ChannelType type =
          names.get(c).matches("BIP\\d+") ? ChannelType.MISC : ChannelNames.typeOf(names.get(c));
      channels.add(Channel.of(names.get(c), type));
      Text.split(lines.get(c).group(5), "\\s+").stream()
          .filter(entry -> type == ChannelType.EEG && entry.matches("REF:.+"))
          .forEach(entry -> references.add(entry.substring(4)));
    }
    if (references.size() > 1) {
      monitor.warn(
          file
              + ": its EEG has several references, "
              + Text.list(references)
              + ", but imaging needs one. Give the other channels another type in a channels"
              + " table.");
    }
    return Sensors.of(channels);
  }
}
