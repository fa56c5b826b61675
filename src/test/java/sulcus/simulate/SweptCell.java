package sulcus.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import sulcus.core.Monitor;
import sulcus.inverse.Conditioning;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.LeadFieldFiles;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.signal.internal.Baseline;
import sulcus.testing.Fixtures;

/** One study of the sweep of defaults: a patch of cortex at a seeded place, recorded in one way. */
record SweptCell(
    SweptCap cap, Strength strength, double baselineSeconds, Cleaning cleaning, long seed) {
  private static final double RATE_HZ = 125;
  private static final double END_SECONDS = 0.3;
  private static final int TRIALS = 40;
  private static final double RADIUS_MM = 8;

  /** In A·m per mm². */
  private static final double DENSITY = 0.25e-9;

  /** By the average's noise over its signal, in RMS after the event. */
  enum Strength {
    STRONG(0.15),
    WEAK(1),
    /** Too weak for any method, which must say so. */
    BURIED(20);

    private final double noiseLevel;

    Strength(double noiseLevel) {
      this.noiseLevel = noiseLevel;
    }
  }

  /** What was done to the samples. */
  enum Cleaning {
    /** EEG against its first electrode, which is stored as zeros. */
    AS_RECORDED,
    AVERAGE_REFERENCE,
    /** Three patterns taken from EEG, or all but 70 from MEG, and the samples then rounded. */
    LOWER_RANK
  }

  Patch patch() {
    return cap.truth()
        .cortex()
        .scattered(cap.truth().visible(), 1, RADIUS_MM, new SplittableRandom(seed))
        .get(0);
  }

  /**
   * Writes the trials. Those of "evoked" have a response at 0.1 s. Those of "rest" and "task" have
   * a rhythm of 15 Hz instead, whose amplitude halves at the task's event.
   */
  Path write(Path file) {
    int before = (int) Math.round(baselineSeconds * RATE_HZ);
    TimeAxis times =
        new TimeAxis(-before / RATE_HZ, RATE_HZ, before + (int) (END_SECONDS * RATE_HZ));
    SplittableRandom random = new SplittableRandom(seed).split();
    double[] field = patch().field(cap.truth().gain(), Monitor.SILENT);
    Function<DoubleUnaryOperator, Matrix> wave =
        course ->
            Matrix.of(
                field.length,
                times.count(),
                (c, t) -> DENSITY * field[c] * course.applyAsDouble(times.time(t)));
    Matrix response = wave.apply(time -> Math.exp(-Math.pow((time - 0.1) / 0.025, 2) / 2));
    UnaryOperator<Matrix> clean = cleaning(random);
    List<Trial> trials = new ArrayList<>();
    for (String condition : List.of("evoked", "rest", "task")) {
      for (Trial trial :
          cap.truth()
              .trials(condition, response, times, TRIALS, strength.noiseLevel, random)
              .trials()) {
        double phase = random.nextDouble(2 * Math.PI);
        Matrix samples =
            condition.equals("evoked")
                ? trial.data()
                : trial
                    .data()
                    .minus(response)
                    .plus(
                        wave.apply(
                            time ->
                                (condition.equals("task") && time >= 0 ? 1 : 2)
                                    * Math.sin(2 * Math.PI * 15 * time + phase)));
        Matrix stored = Baseline.removed(clean.apply(samples), cap.sensors(), times.beforeZero());
        trials.add(new Trial(condition, (trials.size() + 1L) * times.count(), () -> stored));
      }
    }
    FifWriter.write(file, new Epochs(cap.sensors(), times, trials, Band.ALL), Monitor.SILENT);
    return file;
  }

  private UnaryOperator<Matrix> cleaning(SplittableRandom random) {
    int count = cap.sensors().size();
    Matrix average = Conditioning.of(cap.sensors()).projection();
    if (cleaning != Cleaning.LOWER_RANK) {
      return cleaning == Cleaning.AS_RECORDED && cap.isEeg()
          ? samples -> samples.minus(samples.selectRows(new int[count]))
          : average::times;
    }
    Matrix kept =
        cap.isEeg()
            ? Matrix.identity(count)
                .minus(average.times(Fixtures.noise(count, 3, random.nextLong())).svd().u().gram())
                .times(average)
            : LeadFieldFiles.read(cap.leadField("normal", "vertices"))
                .gain()
                .gram()
                .eigen()
                .leading(70)
                .vectors()
                .gram();
    return samples -> {
      double step = samples.maxAbs() / 2000;
      return kept.times(samples).map(value -> step * Math.rint(value / step));
    };
  }
}
