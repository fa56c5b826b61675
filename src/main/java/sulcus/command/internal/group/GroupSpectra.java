package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.command.Job;
import sulcus.command.internal.imaging.Findings;
import sulcus.command.internal.rhythm.NamedBands;
import sulcus.command.internal.rhythm.SpectraReport;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.group.Neighbourhood;
import sulcus.group.PermutationTest;
import sulcus.inverse.Axis;
import sulcus.inverse.Quantity;
import sulcus.io.result.SpectralFiles;
import sulcus.linalg.Matrix;
import sulcus.render.Drape;
import sulcus.render.SpectraFigure;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;
import sulcus.spectral.SignalSet;
import sulcus.spectral.Spectra;

/**
 * People's spectra, or their power over time and frequency, at shared sensors or regions or on a
 * common cortex.
 */
public final class GroupSpectra implements Population {
  /** Times are thinned to keep a test within so many entries. */
  private static final int MOST_ENTRIES = 1 << 22;

  private final Job job;
  private final GroupMaps cortex;
  private final Optional<TimeSpan> span;
  private final Optional<Band> band;
  private final LikeEstimates alike;
  private final Set<String> titles = new LinkedHashSet<>();
  private SignalSet shared;
  private @Nullable Spectra like;

  public GroupSpectra(
      Job job,
      List<String> names,
      GroupMaps cortex,
      LikeEstimates alike,
      Optional<TimeSpan> span,
      Optional<Band> band) {
    this.job = job;
    this.cortex = cortex;
    this.span = span;
    this.band = band;
    shared = SharedSignals.of(job, names);
    this.alike = alike;
  }

  private Spectra like() {
    return Objects.requireNonNull(like);
  }

  private int width() {
    return Math.max(1, like().times().length);
  }

  private void begin(String name, Spectra first) {
    if (shared.kind() == SignalSet.Kind.SOURCES) {
      shared = SignalSet.of(cortex.commonFor(shared.sources().orElseThrow().space()));
    } else {
      SharedSignals.recordHead(job, name);
    }
    int[] rows = first.within(band.orElse(first.range()));
    double[] inside =
        Arrays.stream(first.times())
            .filter(
                t -> span.map(own -> t >= own.from() - 1e-9 && t <= own.to() + 1e-9).orElse(true))
            .toArray();
    if (inside.length == 0 && span.isPresent()) {
      throw new InputException(
          "--time "
              + span.get()
              + " holds none of the times of "
              + job.path(name)
              + ". Give a span within them, or none.");
    }
    int stride =
        (int)
            Math.max(
                1, Math.ceil((double) shared.size() * rows.length * inside.length / MOST_ENTRIES));
    double[] times =
        IntStream.iterate(0, t -> t < inside.length, t -> t + stride)
            .mapToDouble(t -> inside[t])
            .toArray();
    if (stride > 1) {
      job.note(
          "To keep the test small, it takes "
              + times.length
              + " of the "
              + inside.length
              + " times. A shorter --time takes more of them.");
    }
    like =
        new Spectra(
            shared,
            Arrays.stream(rows).mapToDouble(f -> first.frequencies()[f]).toArray(),
            times,
            Matrix.zeros(shared.size(), rows.length * Math.max(1, times.length)),
            first.quantity(),
            "",
            first.hasTimes()
                ? Arrays.stream(rows).mapToObj(first.clean()::get).toList()
                : List.of());
  }

  @Override
  public double[] read(String name, boolean versus) {
    Spectra own = job.require("--estimate", name, Spectra.class, "spectra");
    if (like == null) {
      begin(name, own);
    }
    alike.add(job.path(name), own.values(), versus);
    if (!own.quantity().equals(like().quantity())
        || own.hasTimes() != like().hasTimes()
        || own.signals().kind() != shared.kind()) {
      throw InputException.in(
          job.path(name),
          "it does not hold the same quantity at the same kind of signal as the first result."
              + " Measure everyone alike.");
    }
    titles.add(own.title());
    Matrix values = atAxes(name, own);
    return (shared.kind() == SignalSet.Kind.SOURCES
            ? cortex.morph(name, own.signals().sources().orElseThrow()).apply(values)
            : values.selectRows(SharedSignals.rowsIn(shared, own.signals())))
        .data();
  }

  /**
   * Times at another rate are interpolated. Those that are spoilt get 0, so that no test finds the
   * trials' ends.
   */
  private Matrix atAxes(String name, Spectra own) {
    Axis hertz = Axis.frequencies(own.frequencies());
    int[] rows = Arrays.stream(like().frequencies()).mapToInt(hertz::nearest).toArray();
    double[] times = own.times();
    double step = times.length > 1 ? times[1] - times[0] : 1;
    double[] places =
        own.hasTimes()
            ? Arrays.stream(like().times()).map(t -> (t - times[0]) / step).toArray()
            : new double[1];
    if (IntStream.range(0, rows.length)
            .anyMatch(
                f ->
                    Math.abs(hertz.values()[rows[f]] - like().frequencies()[f])
                        > 0.05 * like().stepHz())
        || places[0] < -1
        || places[places.length - 1] > Math.max(1, times.length)) {
      throw InputException.in(
          job.path(name),
          "it lacks some of the first result's frequencies or times. Give everyone the same"
              + " --frequencies, and a --time that all of them have.");
    }
    int last = Math.max(0, times.length - 1);
    int width = width();
    Matrix values = Matrix.zeros(own.values().rows(), rows.length * width);
    Parallel.loop(
        values.rows(),
        s -> {
          for (int column = 0; column < values.columns(); column++) {
            if (like().isClean(column / width, column % width)) {
              double place = Math.max(0, Math.min(last, places[column % width]));
              int first = rows[column / width] * (last + 1);
              double share = place - (int) place;
              values.set(
                  s,
                  column,
                  (1 - share) * own.values().get(s, first + (int) place)
                      + share * own.values().get(s, first + Math.min(last, (int) place + 1)));
            }
          }
        });
    return values;
  }

  @Override
  public String takeTitle() {
    return SharedSignals.take(titles);
  }

  /** A signal at a frequency touches its neighbours there, and itself at the next frequencies. */
  @Override
  public Neighbourhood touching() {
    int[][] around = SharedSignals.neighbours(shared);
    int count = like().frequencies().length;
    return new Neighbourhood(
        IntStream.range(0, around.length * count)
            .mapToObj(
                node ->
                    IntStream.concat(
                            Arrays.stream(around[node / count])
                                .map(other -> other * count + node % count),
                            IntStream.of(-1, 1)
                                .filter(
                                    step -> node % count + step >= 0 && node % count + step < count)
                                .map(step -> node + step))
                        .toArray())
            .toArray(int[][]::new),
        width());
  }

  private Spectra of(double[] entries, Quantity quantity, String title) {
    return like()
        .with(Matrix.wrap(shared.size(), entries.length / shared.size(), entries), quantity, title);
  }

  @Override
  public void write(Found found, Path folder) {
    Quantity each = like().quantity();
    Spectra mean =
        of(
            found.effect(),
            found.difference() && !each.kind().hasOwnSign()
                ? each.as(Quantity.Kind.DIFFERENCE)
                : each,
            found.title());
    SpectraReport report =
        new SpectraReport(
            job,
            folder,
            mean,
            NamedBands.parse("").within(mean),
            shared.kind() == SignalSet.Kind.SOURCES ? cortex.drape() : Drape.NONE);
    if (mean.hasTimes()) {
      report.overTime();
    } else {
      report.spectrum(SpectraReport.USUAL_FIT);
    }
    found
        .test()
        .ifPresent(
            tested -> {
              PermutationTest.Result test = tested.result();
              String name = tested.statistic();
              Spectra t =
                  of(test.t(), new Quantity(Quantity.Kind.STATISTIC, name, ""), found.title());
              Spectra significant =
                  of(
                      Findings.significant(test, found.alpha()),
                      new Quantity(
                          Quantity.Kind.STATISTIC,
                          name + " where the corrected p ≤ " + Text.number(found.alpha()),
                          ""),
                      found.title());
              Map.of(Text.lower(name), t, "significant", significant)
                  .forEach(
                      (part, own) ->
                          job.nested(
                              part,
                              kind(),
                              inner -> job.withHead(SpectralFiles.write(inner, own))));
              SpectralFiles.write(
                  folder.resolve("p.npy"), t, of(test.p(), t.quantity(), "").values());
              Spectra shown = Findings.tell(test, found.alpha(), job) > 0 ? significant : t;
              (t.hasTimes()
                      ? SpectraFigure.planes(shown)
                      : SpectraFigure.curves(shown, Optional.empty()))
                  .save(folder.resolve(GroupReport.PICTURE));
              clusters(tested, folder);
            });
  }

  private void clusters(Tested test, Path folder) {
    int columns = like().values().columns();
    IntToDoubleFunction hertz = e -> like().frequencies()[e % columns / width()];
    IntToDoubleFunction time = e -> like().hasTimes() ? like().times()[e % width()] : Double.NaN;
    boolean sources = shared.kind() == SignalSet.Kind.SOURCES;
    List<String> names =
        sources
            ? BuiltInAtlas.namesOf(cortex.common()).stream().map(name -> name.orElse("")).toList()
            : shared.names();
    IntFunction<String> region = e -> names.get(e / columns);
    test.write(
        folder,
        Stream.of(
            Stream.of(Tested.Column.places("signals", columns)),
            Tested.Column.range("low", "high", hertz),
            Tested.Column.range("start", "end", time),
            Stream.of(
                test.peakColumn(),
                Tested.Column.atPeak("peak_frequency", hertz::applyAsDouble),
                Tested.Column.atPeak("peak_time", time::applyAsDouble)),
            Tested.Column.position("", e -> shared.places().get(e / columns)),
            Stream.of(Tested.Column.atPeak("region", region::apply)),
            sources ? Tested.Column.anatomy(cortex.common(), columns) : Stream.empty()),
        region,
        like().quantity().unit());
  }

  @Override
  public String kind() {
    return like().hasTimes() ? SpectralFiles.TIME_FREQUENCY : SpectralFiles.SPECTRUM;
  }
}
