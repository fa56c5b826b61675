package sulcus.io.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.io.Contents;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Samples;

/** How far samples swing, and how far those of a head can. */
final class SignalSize {
  private static final int EXCERPT = 4096;

  private final Matrix excerpt;
  private final boolean average;

  private SignalSize(Matrix excerpt, boolean average) {
    this.excerpt = excerpt;
    this.average = average;
  }

  /**
   * From the middle of a recording, where the amplifiers have settled, or from a trial or an
   * average.
   */
  static Optional<SignalSize> of(Contents contents) {
    return contents
        .first(Evoked.class)
        .map(average -> new SignalSize(average.data(), true))
        .or(
            () ->
                contents
                    .first(Epochs.class)
                    .map(
                        epochs ->
                            new SignalSize(epochs.trials().get(epochs.size() / 2).data(), false)))
        .or(
            () ->
                contents
                    .first(Recording.class)
                    .map(SignalSize::longestStretch)
                    .map(
                        samples -> {
                          int count =
                              Math.min(samples.length(), Math.min(EXCERPT, samples.blockLength()));
                          return new SignalSize(
                              samples.read((samples.length() - count) / 2, count), false);
                        }));
  }

  /** A step to the zeros that fill a pause would count as a swing. */
  private static Samples longestStretch(Recording recording) {
    List<Integer> cuts = recording.cuts();
    Set<Long> pauses =
        recording.events().stream()
            .filter(event -> event.name().equalsIgnoreCase(Event.GAP))
            .map(event -> recording.sampleAt(event.onset()))
            .collect(Collectors.toSet());
    return IntStream.range(1, cuts.size())
        .filter(i -> !pauses.contains((long) cuts.get(i - 1)))
        .mapToObj(i -> recording.samples().slice(cuts.get(i - 1), cuts.get(i)))
        .max(Comparator.comparingInt(Samples::length))
        .orElse(recording.samples());
  }

  /** The median standard deviation of some rows, without the flat ones; 0 if all are. */
  double of(int[] rows, IntToDoubleFunction factor) {
    double[] swings =
        Arrays.stream(rows)
            .mapToDouble(row -> swing(excerpt.row(row)) * factor.applyAsDouble(row))
            .filter(swing -> swing > 0)
            .toArray();
    return swings.length == 0 ? 0 : Statistics.median(swings);
  }

  private static double swing(double[] values) {
    int count = 0;
    double first = 0;
    double sum = 0;
    double squares = 0;
    for (double value : values) {
      if (Double.isFinite(value)) {
        first = count++ == 0 ? value : first;
        sum += value - first;
        squares += (value - first) * (value - first);
      }
    }
    // A single sample has only its size to go by.
    return count < 2
        ? Math.abs(first)
        : Math.sqrt(Math.max(0, squares - sum * sum / count) / count);
  }

  /** From a narrow band of a quiet head to a drifting amplifier or an unshielded room. */
  boolean fits(String si, double size) {
    double usual = si.equals("V") ? 1e-5 : si.equals("T") ? 2e-13 : 5e-12;
    return size == 0
        || (size > usual / (average ? 1000 : 300)
            && size < usual * (si.equals("V") ? (average ? 50 : 300) : 1e5));
  }

  /**
   * From an average to a raw recording, EEG swings by about 0.3 to 300 µV and MEG by 5 to 5000 fT.
   */
  static String likelyUnit(String si, double swing) {
    return switch (si) {
      case "V" -> swing == 0 || swing >= 0.15 ? "uV" : swing < 1e-3 ? "V" : "mV";
      case "T" -> swing < 1e-6 ? "T" : swing < 5 ? "pT" : "fT";
      default -> swing < 1e-6 ? "T/m" : "fT/cm";
    };
  }
}
