package sulcus.render;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Labels;

/**
 * What one panel of the viewer shows: a map or dipoles, against their anatomy.
 *
 * @param name the result's
 * @param detail what sets it apart from others, such as its method or λ
 * @param span the band and times that a single column stands for; empty if it has none
 * @param preview a single column that is drawn in the map's stead: a mean over time, or a foretaste
 *     while the whole is being computed
 */
public record Scene(
    String name,
    String detail,
    String span,
    Backdrop backdrop,
    @Nullable Activity map,
    @Nullable Activity preview,
    List<Dipole> dipoles,
    Outlines outlines) {
  /**
   * Regions that are drawn over a map on the cortex, each as rows of its sources.
   *
   * @param atlas those whose borders are thin and dark
   * @param kept those that get a coloured border each
   * @param marked the one that is being made, which is tinted
   */
  public record Outlines(List<int[]> atlas, List<int[]> kept, List<int[]> marked) {
    public static final Outlines NONE = new Outlines(List.of(), List.of(), List.of());

    public Outlines {
      atlas = List.copyOf(atlas);
      kept = List.copyOf(kept);
      marked = List.copyOf(marked);
    }
  }

  /** An estimate, with what takes a pass through all its values to find. */
  public record Activity(SourceEstimate estimate, SourceEstimate.Peak peak, boolean signed) {
    public static Activity of(SourceEstimate estimate) {
      return new Activity(estimate, estimate.peak(), estimate.isSigned());
    }

    double greatest() {
      return Math.abs(peak.value());
    }
  }

  /**
   * A fitted dipole at one time.
   *
   * @param number which of the dipoles that were fitted together it is
   * @param moment in A·m
   */
  public record Dipole(int number, double time, Vec3 position, Vec3 moment) {}

  public Scene {
    dipoles = List.copyOf(dipoles);
    if ((map == null) == dipoles.isEmpty()) {
      throw new IllegalArgumentException("A scene has a map or dipoles");
    }
  }

  /** With no outlines. */
  public Scene(
      String name,
      String detail,
      String span,
      Backdrop backdrop,
      @Nullable Activity map,
      @Nullable Activity preview,
      List<Dipole> dipoles) {
    this(name, detail, span, backdrop, map, preview, dipoles, Outlines.NONE);
  }

  public Scene with(Outlines newOutlines) {
    return new Scene(name, detail, span, backdrop, map, preview, dipoles, newOutlines);
  }

  /** The same place with another estimate. */
  public Scene with(Activity newMap, String newDetail) {
    return new Scene(name, newDetail, span, backdrop, newMap, null, dipoles, outlines);
  }

  /**
   * With one column of the next estimate, which stands to its greatest value as the present map's
   * column does.
   */
  public Scene previewing(SourceEstimate column, String newDetail) {
    Activity whole = Objects.requireNonNull(map);
    SourceEstimate.Peak peak = column.peak();
    double before =
        whole
            .estimate
            .values()
            .selectColumns(whole.estimate.nearestSample(column.times()[0]))
            .maxAbs();
    double greatest = before > 0 ? peak.value() * whole.greatest() / before : whole.greatest();
    return new Scene(
        name,
        newDetail,
        span,
        backdrop,
        whole,
        new Activity(column, new SourceEstimate.Peak(peak.source(), 0, greatest), whole.signed),
        dipoles,
        outlines);
  }

  Optional<Activity> drawn() {
    return Optional.ofNullable(preview == null ? map : preview);
  }

  /** The instant or span that is drawn, for a title. */
  String when(double time) {
    if (map == null) {
      return Labels.of(TimeSpan.at(dipolesAt(time).get(0).time()));
    }
    SourceEstimate shown = drawn().orElseThrow().estimate;
    return times().length == 1 || (shown.times().length == 1 && !span.isEmpty())
        ? span
        : Labels.of(TimeSpan.at(shown.times()[shown.nearestSample(time)]));
  }

  /** The SI unit of its values or moments. */
  public String unit() {
    return map == null ? "A·m" : map.estimate.unit();
  }

  public double[] times() {
    return map == null
        ? dipoles.stream().mapToDouble(Dipole::time).distinct().sorted().toArray()
        : map.estimate.times();
  }

  public double peakTime() {
    return map == null ? strongest().time : map.estimate.times()[map.peak.sample()];
  }

  public Vec3 peakPlace() {
    return map == null
        ? strongest().position
        : map.estimate.sources().positions().get(map.peak.source());
  }

  private Dipole strongest() {
    return dipoles.stream()
        .max(Comparator.comparingDouble(dipole -> dipole.moment.norm()))
        .orElseThrow();
  }

  /** The dipoles of the fitted time that is nearest. */
  List<Dipole> dipolesAt(double time) {
    double nearest =
        dipoles.stream()
            .map(Dipole::time)
            .min(Comparator.comparingDouble(t -> Math.abs(t - time)))
            .orElse(0.0);
    return dipoles.stream().filter(dipole -> dipole.time == nearest).toList();
  }

  /** Where the sources are, or the dipoles at a time. */
  List<Vec3> places(double time) {
    return map == null
        ? dipolesAt(time).stream().map(Dipole::position).toList()
        : map.estimate.sources().positions().list();
  }

  /** Which of {@link #places} is nearest to the picked one. */
  int picked(Sight sight) {
    List<Vec3> places = places(sight.time());
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int s = 0; s < places.size(); s++) {
      double mm = places.get(s).distance(sight.picked());
      if (mm < least) {
        least = mm;
        best = s;
      }
    }
    return best;
  }
}
