package sulcus.analysis;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Clusters;
import sulcus.fmri.Prior;
import sulcus.fmri.Ribbon;
import sulcus.fmri.Threshold;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.nifti.Statistic;

/**
 * An fMRI map or a painted mask, with how it is thresholded and brought to a head. It gives the
 * inverse methods their prior.
 */
public final class FmriMap extends Step<FmriMap> implements PriorSource {
  private static final Threshold USUAL_THRESHOLD = new Threshold(Threshold.Kind.P, 0.001);

  /** Where a map lies. */
  public enum Space {
    /** In the head's world frame, or in MNI space if its header says so. */
    HEAD,
    MNI,
    /** Wherever registering it to the head's scan finds. */
    REGISTER;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /**
   * What passes the threshold.
   *
   * @param level the value that the rule came to
   * @param degreesOfFreedom with which a probability was found; 0 for z
   */
  public record Thresholded(
      Clusters clusters, Threshold rule, double level, OptionalDouble degreesOfFreedom) {}

  /**
   * A prior, and how the map was brought to its sources.
   *
   * @param placed the clusters, in the head's frame
   * @param toHead from the map's world to the head's
   * @param outsideSkull the share of the map that is, if it has an outline
   * @param anatomy the reference image, in the head's frame
   */
  public record Fit(
      Prior prior,
      Thresholded passed,
      Clusters placed,
      Space space,
      Transform toHead,
      OptionalDouble outsideSkull,
      Optional<Volume> anatomy,
      Ribbon ribbon) {}

  private final String name;
  private final Volume image;
  private final Optional<Statistic> stated;
  private Optional<Volume> reference;
  private @Nullable Threshold threshold;
  private Optional<ValueRange> between = Optional.empty();
  private OptionalDouble givenDegrees = OptionalDouble.empty();
  private Threshold.Sign side = Threshold.Sign.INCREASE;
  private int cluster = 1;
  private Space space = Space.HEAD;
  private double fromMm = -1;
  private double toMm = 2;

  /**
   * The first image among what was read; a second one, as fmri-activation's mean, is the reference.
   * {@code name} stands for it in errors.
   */
  public FmriMap(String name, Contents contents) {
    Volume first =
        contents
            .first(Volume.class)
            .orElseThrow(
                () -> new InputException(name + ": it does not hold an image, which ‘map’ needs."));
    if (first.frames() > 1) {
      throw new InputException(
          name
              + ": it has "
              + first.frames()
              + " volumes, but ‘map’ needs one. Run fmri-activation on a BOLD run first.");
    }
    if (first.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          name
              + ": it does not say which way its axes point, so left and right are unknown. Give"
              + " ‘map’ with its geometry, or state them, as in ‘reading option’ axes=LAS.");
    }
    this.name = name;
    image = first.canonical();
    stated = contents.first(Statistic.class);
    reference = contents.all(Volume.class).stream().skip(1).findFirst();
  }

  /**
   * A value such as {@code 3.1}, or {@code p=0.001}, {@code fdr=0.05} or {@code fwe=0.05}. By
   * default p=0.001, or all of a mask. A range such as {@code 2..5} or {@code ..-3} also says which
   * changes count.
   */
  public FmriMap threshold(String rule) {
    return with(
        copy -> {
          copy.between = ValueRange.parse(rule);
          copy.threshold =
              copy.between.map(ValueRange::least).orElseGet(() -> Threshold.parse(rule));
        });
  }

  /** Of a t-map whose header does not say them; 0 for a z-map. */
  public FmriMap degreesOfFreedom(double degrees) {
    return with(
        copy ->
            copy.givenDegrees =
                OptionalDouble.of(within("‘statistic’", degrees, 0, Double.MAX_VALUE)));
  }

  /** Which changes count; by default increases. */
  public FmriMap sign(Threshold.Sign changes) {
    return with(copy -> copy.side = changes);
  }

  /** Drops clusters of fewer voxels. */
  public FmriMap leastCluster(int voxels) {
    return with(copy -> copy.cluster = (int) within("‘cluster’", voxels, 1, 1e6));
  }

  public FmriMap space(Space where) {
    return with(copy -> copy.space = where);
  }

  /** What is registered: an image in the map's world that shows anatomy. */
  public FmriMap reference(Volume anatomy) {
    return with(copy -> copy.reference = Optional.of(anatomy));
  }

  public boolean hasReference() {
    return reference.isPresent();
  }

  /**
   * From where to where the map is averaged along each source's outward normal; by default −1 to 2
   * mm.
   */
  public FmriMap thickness(double innerMm, double outerMm) {
    if (!(innerMm <= outerMm && innerMm >= -10 && outerMm <= 10)) {
      throw new UsageException(
          "‘thickness’ "
              + Text.number(innerMm)
              + ","
              + Text.number(outerMm)
              + " must rise, and stay within 10 mm of the source, as -1,2 does.");
    }
    return with(
        copy -> {
          copy.fromMm = innerMm;
          copy.toMm = outerMm;
        });
  }

  @Override
  public Prior priorOn(Forward field) {
    if (field.head == null) {
      throw new InputException(
          "A lead field that was read from its folder has no head for the map. Fit the map to the"
              + " head and the lead field's sources first.");
    }
    return fit(field.head, field.leadField().sources()).prior;
  }

  /**
   * Thresholds the map, brings it to a head, and samples it across the cortex at some of that
   * head's sources.
   */
  public Fit fit(Head head, SourceSpace sources) {
    Thresholded passed = clusters();
    if (sources.positions().frame() != Frame.MRI) {
      throw new InputException(
          "The sources are in the sensors' frame, where no image has a place. Give a ‘head’ that"
              + " was built from anatomy, and its ‘lead field’.");
    }
    MapPlacement placement =
        MapPlacement.of(
            space,
            image,
            reference,
            head,
            space == Space.REGISTER ? head.scans() : List.of(),
            monitor);
    OptionalDouble outside = placement.check(image, head, sources, monitor);
    Clusters placed =
        Clusters.of(
            placement.placed(passed.clusters.map()),
            passed.clusters.sign(),
            passed.clusters.level(),
            cluster);
    Ribbon ribbon = new Ribbon(sources, fromMm, toMm);
    Prior prior = ribbon.prior(placed, monitor);
    if (prior.active().length == 0) {
      throw new InputException(
          "No source is active: "
              + Text.count(placed.voxelCount(), "voxel")
              + " of ‘map’ pass the threshold, but are too few or do not overlap the head's cortex;"
              + " the strongest is at "
              + placed.list().get(0).peak()
              + " mm. Lower ‘threshold’. "
              + placement.remedy());
    }
    return new Fit(
        prior,
        passed,
        placed,
        placement.space(),
        placement.toHead(),
        outside,
        reference.map(placement::placed),
        ribbon);
  }

  private static DoubleStream filled(Volume map) {
    float[] values = map.values();
    return IntStream.range(0, values.length)
        .mapToDouble(v -> values[v])
        .filter(v -> Double.isFinite(v) && v != 0);
  }

  private Thresholded clusters() {
    Volume map = between.map(range -> range.capped(image)).orElse(image);
    Threshold.Sign sign = between.map(range -> range.side(side)).orElse(side);
    boolean isMask = filled(map).boxed().distinct().limit(2).count() < 2;
    Threshold rule =
        threshold != null ? threshold : isMask ? Threshold.parse("0") : USUAL_THRESHOLD;
    OptionalDouble degrees =
        rule.kind() == Threshold.Kind.VALUE ? OptionalDouble.empty() : OptionalDouble.of(degrees());
    double level = rule.value(map, sign, degrees.orElse(0));
    Clusters all = Clusters.of(map, sign, level, 1);
    if (all.list().isEmpty()) {
      DoubleSummaryStatistics range = filled(image).summaryStatistics();
      throw new InputException(
          range.getCount() == 0
              ? "Nothing in ‘map’ is above the threshold: "
                  + name
                  + " holds only zeros and missing values. Check the file, or paint the mask."
              : "Nothing in ‘map’ is "
                  + between
                      .map(ends -> "within the threshold " + ends.text())
                      .orElse("above the threshold " + rule)
                  + (rule.kind() != Threshold.Kind.VALUE && Double.isFinite(level)
                      ? ", which is " + Text.number(level, 3)
                      : "")
                  + ": its values run from "
                  + Text.number(range.getMin(), 3)
                  + " to "
                  + Text.number(range.getMax(), 3)
                  + ". Lower ‘threshold’, or check ‘sign’.");
    }
    // Whatever its level, a mask is in or out.
    Clusters kept = Clusters.of(map, sign, isMask ? 0 : level, cluster);
    if (kept.list().isEmpty()) {
      throw new InputException(
          "No cluster above the threshold has the "
              + cluster
              + " voxels that ‘cluster’ asks for; the largest has "
              + all.list().stream().mapToInt(c -> c.voxels().length).max().orElseThrow()
              + ". Lower ‘cluster’ or ‘threshold’.");
    }
    monitor.note(
        (isMask
                ? "The mask has "
                : "The threshold "
                    + (rule.kind() == Threshold.Kind.VALUE
                        ? between.map(ValueRange::text).orElse(Text.number(level))
                        : rule + ", which is " + Text.number(level) + ",")
                    + " leaves ")
            + Text.count(kept.voxelCount(), "voxel")
            + " in "
            + Text.count(kept.list().size(), "cluster")
            + ".");
    return new Thresholded(kept, rule, level, degrees);
  }

  /** Of a t-map; 0 for a z-map. */
  private double degrees() {
    double degrees = givenDegrees.orElse(stated.map(Statistic::degreesOfFreedom).orElse(0.0));
    if (givenDegrees.isEmpty()
        && degrees == 0
        && stated.filter(s -> s.kind() == Statistic.Kind.Z).isEmpty()) {
      monitor.warn(
          "‘map’ does not say "
              + (stated.isPresent() ? "its degrees of freedom" : "what its values are")
              + ", so they are taken as z. Give ‘statistic’ z or one such as t120, or a value as"
              + " ‘threshold’.");
    }
    return degrees;
  }
}
