package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.Atlas;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.command.Job;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.command.internal.report.ResultHead;
import sulcus.command.internal.rhythm.SpectraReport;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.group.Morph;
import sulcus.group.Neighbourhood;
import sulcus.group.internal.CommonCortex;
import sulcus.group.internal.Morphs;
import sulcus.inverse.Quantity;
import sulcus.inverse.RegionSummary;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Formats;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.linalg.Matrix;
import sulcus.render.Drape;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;

/**
 * Reads people's estimates one at a time, and brings each to a common cortex and to the first one's
 * times.
 */
public final class GroupMaps implements Population {
  /** An affine map leaves a cortex about 3 mm from the template's. */
  private static final double FAR_MM = 8;

  /** Whether values keep their signs. */
  public enum Signs {
    AUTO,
    SIGNED,
    MAGNITUDE;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** Whose cortex or brain is the common one. */
  public enum Common {
    AUTO,
    TEMPLATE,
    FSAVERAGE;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  private final Job job;
  private final Optional<TimeSpan> span;
  private final Optional<Band> band;
  private final Signs values;
  private final double fwhmMm;
  private final LikeEstimates alike;
  private final Common head;
  private String headName = TemplateHead.NAME;
  private @Nullable SurfaceHead template;
  private @Nullable SourceSpace common;
  private final Set<String> titles = new LinkedHashSet<>();
  private String quantity = "";
  private String unit = "";
  private Quantity.Kind kind = Quantity.Kind.CURRENT;
  private double[] times = {};
  private boolean magnitudes;
  private @Nullable Morphs morphs;

  public GroupMaps(
      Job job,
      Common head,
      Optional<TimeSpan> span,
      Optional<Band> band,
      Signs values,
      double fwhmMm,
      LikeEstimates alike) {
    this.band = band;
    this.head = head;
    this.job = job;
    this.span = span;
    this.values = values;
    this.fwhmMm = fwhmMm;
    this.alike = alike;
  }

  SourceSpace common() {
    return Objects.requireNonNull(common);
  }

  /** Vertices × times. */
  @Override
  public double[] read(String name, boolean versus) {
    EstimateChoice choice = EstimateChoice.read(job, name, band);
    SourceEstimate map = choice.estimate();
    titles.add(map.title());
    if (times.length == 0) {
      begin(map);
      choice
          .contents()
          .first(Manifest.class)
          .filter(made -> made.figureTexts(SpectraReport.TIMED).contains("false"))
          .ifPresent(made -> job.result(SpectraReport.TIMED, false));
    }
    if (!map.quantity().equals(quantity) || !map.unit().equals(unit)) {
      throw InputException.in(
          job.path(name),
          "it holds "
              + what(map.quantity(), map.unit())
              + ", but the first estimate holds "
              + what(quantity, unit)
              + ". Image everyone with one method and measure.");
    }
    alike.add(job.path(name), map.values(), versus);
    Matrix own = atTimes(name, map);
    if (!own.isFinite()) {
      throw InputException.in(
          job.path(name), "it has values that are not numbers. Make it again, or leave it out.");
    }
    return morph(name, choice.sources()).apply(magnitudes ? own.map(Math::abs) : own).data();
  }

  private static String what(String quantity, String unit) {
    return quantity + (unit.isEmpty() ? "" : " in " + unit);
  }

  /** Chooses the common cortex by the first person's sources. */
  Sources commonFor(SourceSpace first) {
    Common chosen =
        head != Common.AUTO ? head : Fsaverage.isUnder(first) ? Common.FSAVERAGE : Common.TEMPLATE;
    headName = chosen.toString();
    job.resolved("head", headName);
    template = (SurfaceHead) HeadFiles.read(TemplateHead.folder(headName));
    common = CommonCortex.sources(template, first);
    morphs = new Morphs(common, fwhmMm, job);
    job.result("head", HeadFiles.describe(template));
    return new Sources(common, HeadFrame.of(template));
  }

  Drape drape() {
    return new Drape(
        Objects.requireNonNull(template).cortex(),
        List.of(),
        ResultHead.scan(TemplateHead.folder(headName), common(), job));
  }

  @Override
  public String takeTitle() {
    return SharedSignals.take(titles);
  }

  @Override
  public Neighbourhood touching() {
    return CommonCortex.touching(common(), times.length);
  }

  @Override
  public Map<String, int[]> regions(String atlas) {
    Map<String, int[]> regions =
        new Atlas(atlas, job)
            .regions(new Sources(common(), HeadFrame.of(Objects.requireNonNull(template))));
    regions.replaceAll(
        (name, rows) ->
            Arrays.stream(rows)
                .flatMap(v -> IntStream.range(v * times.length, (v + 1) * times.length))
                .toArray());
    return regions;
  }

  @Override
  public void write(Found found, Path folder) {
    new GroupReport(
            job,
            folder,
            estimate(found.effect(), found.difference(), found.title()),
            found.alpha(),
            drape())
        .write(found.test());
  }

  @Override
  public int times() {
    return times.length;
  }

  @Override
  public String kind() {
    return EstimateFiles.KIND;
  }

  private void begin(SourceEstimate first) {
    commonFor(first.sources());
    quantity = first.quantity();
    unit = first.unit();
    kind = first.kind();
    magnitudes =
        values == Signs.AUTO ? RegionSummary.followsNormals(first) : values == Signs.MAGNITUDE;
    job.resolved("values", magnitudes ? "magnitude" : "signed");
    if (magnitudes && first.isSigned()) {
      job.note("Magnitudes are compared, since a current's sign follows each person's own folds.");
    }
    double slack = first.stepSeconds() / 2 + 1e-9;
    times =
        Arrays.stream(first.times())
            .filter(t -> span.map(s -> t >= s.from() - slack && t < s.to() + slack).orElse(true))
            .toArray();
    if (times.length == 0) {
      throw new InputException(
          "--time "
              + span.orElseThrow()
              + " lies outside the estimates, which cover "
              + covered(first)
              + ".");
    }
  }

  private static TimeSpan covered(SourceEstimate map) {
    return new TimeSpan(map.times()[0], map.times()[map.times().length - 1]);
  }

  /** Recordings at another rate are interpolated. */
  private Matrix atTimes(String name, SourceEstimate map) {
    double[] own = map.times();
    // One column is an instant or the middle of a span, which moves a little with the rate.
    double slack = own.length == 1 ? 0.01 : map.stepSeconds();
    if (times[0] < own[0] - slack || times[times.length - 1] > own[own.length - 1] + slack) {
      throw InputException.in(
          job.path(name),
          "it covers "
              + covered(map)
              + ", but the first estimate covers "
              + new TimeSpan(times[0], times[times.length - 1])
              + ". Give a --time that all of them have.");
    }
    double[] places =
        Arrays.stream(times)
            .map(
                t ->
                    own.length == 1
                        ? 0
                        : Math.max(0, Math.min(own.length - 1, (t - own[0]) / map.stepSeconds())))
            .map(at -> Math.abs(at - Math.rint(at)) < 1e-4 ? Math.rint(at) : at)
            .toArray();
    if (Arrays.equals(places, IntStream.range(0, own.length).asDoubleStream().toArray())) {
      return map.values();
    }
    return Matrix.of(
        map.values().rows(),
        times.length,
        (s, t) -> {
          int before = (int) places[t];
          double share = places[t] - before;
          return (1 - share) * map.values().get(s, before)
              + (share == 0 ? 0 : share * map.values().get(s, before + 1));
        });
  }

  Morph morph(String name, Sources sources) {
    Morph morph =
        Formats.guarded(
            job.path(name), "estimate", () -> Objects.requireNonNull(morphs).of(sources));
    if (morph.medianGapMm() > FAR_MM) {
      job.warn(
          job.path(name)
              + ": its sources lie "
              + Text.number(morph.medianGapMm(), 2)
              + " mm from the template's cortex in the median, so places are rough. Image on a"
              + " cortex; for dipole-layer, give --image potential.");
    }
    return morph;
  }

  /** The mean of the estimates, or a difference of two means, on the common cortex. */
  private SourceEstimate estimate(double[] entries, boolean difference, String title) {
    Quantity.Kind each =
        magnitudes && (kind == Quantity.Kind.CURRENT || kind.hasOwnSign())
            ? Quantity.Kind.MAGNITUDE
            : kind;
    boolean gainsSign = difference && each != Quantity.Kind.CURRENT && !each.hasOwnSign();
    return new SourceEstimate(
        common(),
        times,
        Matrix.wrap(common().size(), times.length, entries),
        new Quantity(gainsSign ? Quantity.Kind.DIFFERENCE : each, quantity, unit),
        title);
  }
}
