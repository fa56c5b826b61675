package sulcus.io.kit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.io.ChannelLabels;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Epochs;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** Reads a KIT/Yokogawa recording, its trials, or the coils of a marker file. */
@Plugin(type = FormatReader.class)
public final class KitReader implements FormatReader {
  private static final String LINES = "trigger-lines";
  private static final String ACTIVE = "trigger-active";
  private static final String CUT = "cut";
  private static final int CONTINUOUS = 1;
  private static final int TRIALS = 3;
  private static final int USUAL_LINES = 8;

  /** A FIF file keeps so many bits of a code exactly. */
  private static final int MOST_LINES = 24;

  private static final double THRESHOLD_VOLTS = 1;

  @Override
  public String formatName() {
    return "KIT/Yokogawa";
  }

  @Override
  public List<String> extensions() {
    return List.of(".sqd", ".con", ".mrk");
  }

  @Override
  public List<String> options() {
    return List.of(
        Coregistration.MARKERS, Coregistration.POINTS, Coregistration.SHAPE, LINES, ACTIVE, CUT);
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    Monitor monitor = reading.monitor();
    KitFile file = new KitFile(path);
    ByteBuffer acquisition = file.record(KitFile.Section.ACQUISITION, 0);
    int mode = acquisition.getInt(0);
    if ((mode != CONTINUOUS && mode != TRIALS) || Text.lower(path.toString()).endsWith(".mrk")) {
      return markers(file, monitor);
    }
    double rate = acquisition.getDouble(4);
    Amplifier amplifier = Amplifier.read(file, monitor);
    List<KitChannel> stored = KitChannel.readAll(file, amplifier, monitor);
    List<String> names =
        ChannelLabels.distinct(
            stored.stream().map(c -> c.channel().name()).toList(), path, monitor);
    List<Channel> channels =
        new ArrayList<>(
            IntStream.range(0, names.size())
                .mapToObj(c -> stored.get(c).channel().withName(names.get(c)))
                .toList());
    int perTrial = acquisition.getInt(12);
    Samples samples =
        samples(
            file,
            amplifier,
            stored,
            mode == CONTINUOUS ? acquisition.getInt(16) : (long) perTrial * acquisition.getInt(24),
            reading);
    int[] lines = lines(stored, reading);
    if (lines.length > 0) {
      channels.add(Channel.of("STI 014", ChannelType.STIM));
      samples =
          withCodes(
              samples, lines, reading.choice(ACTIVE, "low", "high").orElse("low").equals("low"));
    }
    Coregistration coregistration = new Coregistration(file, reading);
    Sensors sensors = coregistration.place(channels);
    if (mode == CONTINUOUS) {
      return new Contents(
          List.of(new Recording(sensors, rate, samples, List.of(), amplifier.band())),
          coregistration.companions());
    }
    int before = acquisition.getInt(16);
    Samples all = samples;
    List<Trial> trials =
        IntStream.range(0, all.length() / perTrial)
            .mapToObj(
                i ->
                    new Trial(
                        "trigger",
                        (long) i * perTrial + before,
                        () -> all.read(i * perTrial, perTrial)))
            .toList();
    return new Contents(
        List.of(
            new Epochs(
                sensors, new TimeAxis(-before / rate, rate, perTrial), trials, amplifier.band())),
        coregistration.companions());
  }

  /** A marker measurement is stored as an average of each coil's field. */
  private static Contents markers(KitFile file, Monitor monitor) {
    List<DigitisedPoint> markers = Coregistration.markers(file);
    if (markers.isEmpty()) {
      throw InputException.in(
          file.path(),
          "it holds neither a recording, nor trials, nor located markers. In place of an average,"
              + " open the recording that it was made from.");
    }
    monitor.note(
        file.path()
            + " was read as a marker file. Give it with its recording, as ‘reading option’"
            + " mrk=FILE,elp=FILE.");
    return Contents.of(new Montage(List.of(), new Points(Frame.DEVICE, List.of()), markers));
  }

  private static Samples samples(
      KitFile file,
      Amplifier amplifier,
      List<KitChannel> channels,
      long announced,
      Reading reading) {
    long offset = file.offset(KitFile.Section.SAMPLES);
    long whole =
        Math.min(
            announced, (file.bytes().size() - offset) / channels.size() / amplifier.type().bytes());
    if (whole < 1 || offset == 0) {
      throw InputException.in(file.path(), "it holds no samples. Copy or export it again.");
    }
    if (whole < announced) {
      String cut = "it was cut short, and holds " + whole + " of its " + announced + " samples.";
      if (reading.choice(CUT, "keep").isEmpty()) {
        throw InputException.in(
            file.path(), cut + " Copy it again, or take those with ‘reading option’ cut=keep.");
      }
      reading.monitor().warn(file.path() + ": " + cut);
    }
    return amplifier
        .type()
        .multiplexed(
            file.bytes(),
            offset,
            ByteOrder.LITTLE_ENDIAN,
            channels.stream().mapToDouble(KitChannel::scale).toArray(),
            Limit.SAMPLES.checked(whole));
  }

  /** The channels that carry a code's bits, lowest first. */
  private static int[] lines(List<KitChannel> channels, Reading reading) {
    Optional<String> given = reading.option(LINES);
    if (given.isEmpty()) {
      return IntStream.range(0, channels.size())
          .filter(c -> channels.get(c).auxiliary())
          .limit(USUAL_LINES)
          .toArray();
    }
    int[] lines =
        Text.split(given.get(), "[,\\s]+").stream()
            .mapToInt(word -> word.matches("\\d{1,6}") ? Integer.parseInt(word) : channels.size())
            .toArray();
    if (lines.length > MOST_LINES
        || Arrays.stream(lines).anyMatch(line -> line >= channels.size())) {
      throw new UsageException(
          "‘reading option’ "
              + LINES
              + " is \""
              + given.get()
              + "\", but needs up to "
              + MOST_LINES
              + " channel numbers from 0 to "
              + (channels.size() - 1)
              + ", such as 160,161,162.");
    }
    return lines;
  }

  private static Samples withCodes(Samples samples, int[] lines, boolean activeLow) {
    return samples.map(
        samples.channels() + 1,
        block -> {
          Matrix wider = Matrix.zeros(block.rows() + 1, block.columns());
          wider.set(0, 0, block);
          for (int t = 0; t < block.columns(); t++) {
            int code = 0;
            for (int bit = 0; bit < lines.length; bit++) {
              boolean low = block.get(lines[bit], t) < THRESHOLD_VOLTS;
              code |= low == activeLow ? 1 << bit : 0;
            }
            wider.set(block.rows(), t, code);
          }
          return wider;
        });
  }
}
