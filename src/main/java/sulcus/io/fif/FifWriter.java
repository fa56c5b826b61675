package sulcus.io.fif;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Covariance;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

/**
 * Writes FIF files in single precision. Raw data and epochs beyond 2 GB continue in numbered parts.
 */
public final class FifWriter {
  /** Stands for the character that separates conditions. */
  static final String SEMICOLON = "{SEMICOLON}";

  /** The format's offsets have 31 bits; the rest is room for the info. */
  private static final long PART_BYTES = 2_000_000_000L;

  private FifWriter() {}

  @FunctionalInterface
  interface Body {
    void write(FifOutput out) throws IOException;
  }

  static void file(Path file, Body body) {
    try (FifOutput out = new FifOutput(file)) {
      body.write(out);
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  private static void measurement(Path file, Sensors sensors, double rateHz, Band band, Body body) {
    file(
        file,
        out -> {
          out.start(Fiff.MEASUREMENT_BLOCK);
          out.id(Fiff.BLOCK_ID);
          new InfoWriter(out).info(sensors, rateHz, band);
          body.write(out);
          out.end(Fiff.MEASUREMENT_BLOCK);
        });
  }

  private static void link(FifOutput out, Path first, int next, int parts) throws IOException {
    if (next < parts) {
      out.start(Fiff.LINK_BLOCK);
      out.integers(Fiff.LINK_ROLE, Fiff.NEXT_FILE);
      out.text(Fiff.LINK_NAME, FifOutput.part(first, next).getFileName().toString());
      out.integers(Fiff.LINK_NUMBER, next);
      out.end(Fiff.LINK_BLOCK);
    }
  }

  /** A recording, with its events as annotations. */
  public static void write(Path file, Recording recording, Monitor monitor) {
    write(file, recording, PART_BYTES, monitor);
  }

  static void write(Path file, Recording recording, long partBytes, Monitor monitor) {
    Samples samples = recording.samples();
    int buffer = (int) Math.max(1, Math.min(recording.rateHz(), 4096));
    int perPart = (int) Math.max(1, partBytes / (4L * samples.channels() * buffer + 16)) * buffer;
    int perBlock = (samples.blockLength() + buffer - 1) / buffer * buffer;
    int parts = (samples.length() - 1) / perPart + 1;
    for (int number = 0; number < parts; number++) {
      int part = number;
      measurement(
          FifOutput.part(file, part),
          recording.sensors(),
          recording.rateHz(),
          recording.band(),
          out -> {
            annotations(out, recording.events());
            out.start(Fiff.RAW_BLOCK);
            out.integers(Fiff.FIRST_SAMPLE, part * perPart);
            long end = Math.min(samples.length(), (part + 1L) * perPart);
            for (long start = (long) part * perPart; start < end; start += perBlock) {
              monitor.step("Writing " + file.getFileName(), start, samples.length());
              Matrix block = samples.read((int) start, (int) Math.min(perBlock, end - start));
              for (int from = 0; from < block.columns(); from += buffer) {
                out.floats(
                    Fiff.BUFFER,
                    block
                        .columnRange(from, Math.min(block.columns(), from + buffer))
                        .transpose()
                        .data());
              }
            }
            out.end(Fiff.RAW_BLOCK);
            link(out, file, part + 1, parts);
          });
    }
  }

  private static void annotations(FifOutput out, List<Event> events) throws IOException {
    if (!events.isEmpty()) {
      out.start(Fiff.ANNOTATIONS_BLOCK);
      // Single precision would misplace an event by a sample in a long recording.
      out.doubles(Fiff.SPAN_START, events.stream().mapToDouble(Event::onset).toArray());
      out.doubles(Fiff.SPAN_END, events.stream().mapToDouble(Event::end).toArray());
      out.names(Fiff.COMMENT, events.stream().map(Event::name).toList());
      out.end(Fiff.ANNOTATIONS_BLOCK);
    }
  }

  /** Trials, with their conditions numbered from 1 in alphabetical order. */
  public static void write(Path file, Epochs epochs, Monitor monitor) {
    write(file, epochs, PART_BYTES, monitor);
  }

  static void write(Path file, Epochs epochs, long partBytes, Monitor monitor) {
    List<String> conditions = epochs.conditions().stream().sorted().toList();
    int[] events = new int[3 * epochs.size()];
    Set<Long> taken = new HashSet<>();
    for (int i = 0; i < epochs.size(); i++) {
      // MNE-Python refuses two events at one sample.
      long sample = epochs.trials().get(i).sample();
      while (!taken.add(sample)) {
        sample++;
      }
      events[3 * i] = (int) sample;
      events[3 * i + 2] = conditions.indexOf(epochs.trials().get(i).condition()) + 1;
    }
    TimeAxis times = epochs.times();
    long trialBytes = 4L * epochs.sensors().size() * times.count();
    int perPart = (int) Math.max(1, partBytes / trialBytes);
    int parts = (epochs.size() - 1) / perPart + 1;
    for (int number = 0; number < parts; number++) {
      int part = number;
      int from = part * perPart;
      int to = Math.min(epochs.size(), from + perPart);
      measurement(
          FifOutput.part(file, part),
          epochs.sensors(),
          times.rateHz(),
          epochs.band(),
          out -> {
            out.start(Fiff.PROCESSED_BLOCK);
            out.start(Fiff.EPOCHS_BLOCK);
            out.start(Fiff.EVENTS_BLOCK);
            out.integers(Fiff.EVENT_LIST, Arrays.copyOfRange(events, 3 * from, 3 * to));
            out.text(
                Fiff.COMMENT,
                IntStream.range(0, conditions.size())
                    .mapToObj(i -> conditions.get(i).replace(";", SEMICOLON) + ":" + (i + 1))
                    .collect(Collectors.joining(";")));
            out.end(Fiff.EVENTS_BLOCK);
            sampleRange(out, times);
            out.header(
                Fiff.EPOCH,
                Fiff.MATRIX_FLAG | Fiff.FLOAT_TYPE,
                Math.toIntExact((to - from) * trialBytes + 16));
            for (int i = from; i < to; i++) {
              monitor.step("Writing " + file.getFileName(), i, epochs.size());
              out.rawFloats(epochs.trials().get(i).data().data());
            }
            out.raw(times.count(), epochs.sensors().size(), to - from, 3);
            out.text(
                Fiff.DROP_LOG,
                IntStream.range(0, epochs.size())
                    .mapToObj(i -> i >= from && i < to ? "[]" : "[\"IGNORED\"]")
                    .toList()
                    .toString());
            out.integers(Fiff.SELECTION, IntStream.range(from, to).toArray());
            link(out, file, part + 1, parts);
            out.end(Fiff.EPOCHS_BLOCK);
            out.end(Fiff.PROCESSED_BLOCK);
          });
    }
  }

  private static void sampleRange(FifOutput out, TimeAxis times) throws IOException {
    int first = (int) Math.round(times.start() * times.rateHz());
    out.integers(Fiff.FIRST_SAMPLE, first);
    out.integers(Fiff.LAST_SAMPLE, first + times.count() - 1);
  }

  /** Averages, which share the first one's sensors and rate. */
  public static void write(Path file, List<Evoked> averages) {
    Evoked first = averages.get(0);
    measurement(
        file,
        first.sensors(),
        first.times().rateHz(),
        first.band(),
        out -> {
          out.start(Fiff.PROCESSED_BLOCK);
          for (Evoked average : averages) {
            out.start(Fiff.EVOKED_BLOCK);
            out.text(Fiff.COMMENT, average.condition());
            out.floats(Fiff.FIRST_TIME, average.times().start());
            out.integers(Fiff.SAMPLE_COUNT, average.times().count());
            sampleRange(out, average.times());
            out.start(Fiff.ASPECT_BLOCK);
            out.integers(Fiff.ASPECT_KIND, Fiff.AVERAGE);
            out.integers(Fiff.AVERAGED, average.trials());
            out.matrix(Fiff.EPOCH, average.data());
            out.end(Fiff.ASPECT_BLOCK);
            out.end(Fiff.EVOKED_BLOCK);
          }
          out.end(Fiff.PROCESSED_BLOCK);
        });
  }

  /** A noise covariance, in double precision. */
  public static void write(Path file, Covariance covariance) {
    int size = covariance.names().size();
    file(
        file,
        out -> {
          out.start(Fiff.COVARIANCE_BLOCK);
          out.integers(Fiff.COVARIANCE_KIND, Fiff.NOISE);
          out.integers(Fiff.COVARIANCE_SIZE, size);
          out.integers(
              Fiff.COVARIANCE_FREEDOM,
              (int) Math.min(Integer.MAX_VALUE, covariance.degreesOfFreedom()));
          out.names(Fiff.ROW_NAMES, covariance.names());
          out.doubles(
              Fiff.COVARIANCE,
              IntStream.range(0, size)
                  .boxed()
                  .flatMapToDouble(i -> Arrays.stream(covariance.matrix().row(i), 0, i + 1))
                  .toArray());
          new InfoWriter(out).projectors(covariance.projectors());
          new InfoWriter(out).bads(covariance.bads());
          out.end(Fiff.COVARIANCE_BLOCK);
        });
  }

  /** Digitised points, with the electrodes' names. */
  public static void write(Path file, Montage montage) {
    List<DigitisedPoint> points = new ArrayList<>(montage.others());
    for (int i = 0; i < montage.size(); i++) {
      points.add(
          new DigitisedPoint(DigitisedPoint.Kind.ELECTRODE, i + 1, montage.positions().get(i)));
    }
    file(
        file,
        out -> new InfoWriter(out).points(points, montage.positions().frame(), montage.names()));
  }
}
