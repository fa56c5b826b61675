package sulcus.io.curry;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.internal.ChannelKinds;
import sulcus.io.internal.CompanionFiles;
import sulcus.io.internal.Segment;
import sulcus.io.internal.StoredUnits;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Units;

/** Reads Curry's recordings, trials and averages: {@code .dat} to version 7, then {@code .cdt}. */
@Plugin(type = FormatReader.class)
public final class CurryReader implements FormatReader {
  /** The columns of {@code EPOCH_INFORMATION}. */
  private static final int AVERAGED = 0;

  private static final int TYPE = 2;
  private static final int ACCEPTED = 3;

  @Override
  public String formatName() {
    return "Curry";
  }

  @Override
  public List<String> extensions() {
    return List.of(".cdt", ".dap");
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    Monitor monitor = reading.monitor();
    boolean old = Text.lower(file.toString()).endsWith(".dap");
    Path data = old ? needed(file, ".dat") : file;
    Parameters header = Parameters.read(old ? file : needed(file, ".cdt.dpa", ".cdt.dpo"));
    Parameters labels = old ? Parameters.read(needed(file, ".rs3")) : header;
    Optional<Path> eventFile =
        old
            ? CompanionFiles.beside(file, ".cef", ".ceo")
            : CompanionFiles.beside(file, ".cdt.cef", ".cdt.ceo");
    double rate = rate(header);
    ChannelGroups channels =
        ChannelGroups.read(
            header,
            labels,
            Limit.CHANNELS.checked(
                (long) Math.max(1, header.number(Parameters.DATA, "NumChannels"))),
            eventFile.isPresent(),
            reading);
    int trials = (int) Math.max(1, header.number(Parameters.DATA, "NumTrials"));
    double[] scales =
        channels.units().stream()
            .mapToDouble(unit -> Units.parse(unit).map(Units.Unit::factor).orElse(1.0))
            .toArray();
    Samples samples = new DataFile(data, header, scales, trials, monitor).samples();
    Recording run =
        new Recording(
            ChannelKinds.byUnits(channels.sensors(), channels.units(), file, monitor),
            rate,
            samples,
            eventFile.isPresent()
                ? events(Parameters.read(eventFile.get()), rate, samples.length())
                : List.of(),
            Band.ALL);
    List<Object> items =
        new ArrayList<>(
            Segment.items(run, segments(header, trials, samples.length() / trials), file, monitor));
    items.add(new StoredUnits(channels.units(), false));
    return new Contents(
        items,
        Stream.concat(Stream.of(data, header.path(), labels.path()), eventFile.stream())
            .filter(path -> !path.equals(file))
            .distinct()
            .toList());
  }

  private static Path needed(Path file, String... endings) {
    return CompanionFiles.beside(file, endings)
        .orElseThrow(
            () ->
                InputException.in(
                    file,
                    "the "
                        + String.join(" or ", endings)
                        + " file that belongs to it is missing. Put it in the same folder, under"
                        + " the same name."));
  }

  private static double rate(Parameters header) {
    if (header.number(Parameters.DATA, "FrequencyDomain") != 0) {
      throw InputException.in(
          header.path(),
          "it holds a spectrum, not a signal in time. Save the data from before that transform.");
    }
    double step = header.number(Parameters.DATA, "SampleTimeUsec");
    double stated = header.number(Parameters.DATA, "SampleFreqHz");
    double rate = stated > 0 ? stated : 1e6 / step;
    if (!(rate > 0 && Double.isFinite(rate))
        || (step > 0 && Math.abs(rate * step / 1e6 - 1) > 1e-3)) {
      throw InputException.in(
          header.path(),
          "its SampleFreqHz and SampleTimeUsec do not give one sampling rate. Correct those"
              + " lines.");
    }
    return rate;
  }

  /**
   * Each row has a sample, a channel, a type, a colour, and the first and last samples of a span.
   */
  private static List<Event> events(Parameters file, double rate, int length) {
    List<double[]> rows = file.rows("NUMBER_LIST", 3);
    List<String> remarks = file.list("REMARK_LIST");
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      double[] row = rows.get(i);
      String remark = remarks.size() == rows.size() ? remarks.get(i) : "";
      if (row[0] >= 0 && row[0] <= length) {
        events.add(
            new Event(
                row[0] / rate,
                row.length > 5 ? Math.max(0, Math.min(length, row[5]) - row[0]) / rate : 0,
                remark.isEmpty() ? Long.toString((long) row[2]) : remark));
      }
    }
    return events;
  }

  /** None for a continuous recording. */
  private static List<Segment> segments(Parameters header, int trials, int length) {
    double start = header.number(Parameters.DATA, "TriggerOffsetUsec") / 1e6;
    List<double[]> listed = header.rows("EPOCH_INFORMATION", ACCEPTED + 1);
    List<double[]> rows =
        listed.size() == trials ? listed : Collections.nCopies(trials, new double[] {1, 1, 1, 1});
    boolean averages = trials == 1 || rows.stream().anyMatch(row -> row[AVERAGED] > 1);
    if (trials == 1 && start >= 0 && rows.get(0)[AVERAGED] <= 1) {
      return List.of();
    }
    List<String> labels = header.list("EPOCH_LABELS");
    // Labels that tell trials of one type apart would make each trial a condition.
    boolean named =
        labels.size() == trials
            && !labels.contains("")
            && (averages
                || labels.stream().distinct().count()
                    == rows.stream().map(row -> row[TYPE]).distinct().count());
    boolean judged = rows.stream().anyMatch(row -> row[ACCEPTED] != 0);
    return IntStream.range(0, trials)
        .mapToObj(
            i ->
                new Segment(
                    named ? labels.get(i) : Long.toString((long) rows.get(i)[TYPE]),
                    i * length,
                    length,
                    start,
                    averages ? (int) Math.max(1, rows.get(i)[AVERAGED]) : 0,
                    judged && rows.get(i)[ACCEPTED] == 0,
                    Set.of()))
        .toList();
  }
}
