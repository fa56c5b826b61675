package sulcus.anatomy.internal;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceGrid;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.anatomy.segment.Mask;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Sources that fill a brain. They have no direction of their own, so their normals are zero. */
public final class VolumeSources {
  public static final double USUAL_SPACING_MM = 5;

  /**
   * They keep so far from the inner skull; and further where nothing tells the brain from the CSF
   * around it.
   */
  private static final double MARGIN_MM = 2.5;

  private static final double BLIND_MARGIN_MM = 5;

  /** Within this distance of a cortex, the cortex's own sources serve. */
  private static final double CORTEX_MM = 5;

  /** So many sources on no surface are a volume, whatever their places. */
  private static final int CROWD = 1000;

  private VolumeSources() {}

  /** Whether sources are better shown on slices than as dots. */
  public static boolean fillsVolume(SourceSpace sources) {
    return sources.surface() == null
        && (sources.size() >= CROWD
            || (sources.size() >= 27 && SourceGrid.of(sources.positions()).isPresent()));
  }

  /**
   * The multiples of a spacing that lie in grey or white matter: by the labels, or else by the
   * average brain, or else anywhere within the skull.
   */
  public static SourceSpace fill(HeadModel head, @Nullable Volume labels, double spacingMm) {
    Optional<Predicate<Vec3>> tissue =
        Optional.ofNullable(labels)
            .flatMap(VolumeSources::labelled)
            .or(
                () ->
                    head.warp()
                        .map(
                            warp -> {
                              Predicate<Vec3> average = Demons.inBrain();
                              return at -> average.test(warp.apply(at));
                            }));
    double margin = tissue.isPresent() ? MARGIN_MM : BLIND_MARGIN_MM;
    ToDoubleFunction<Vec3> depth = Enclosure.depth(head);
    Points bounds =
        (head instanceof SphericalHead spheres
                ? spheres.brain().mesh(3)
                : ((SurfaceHead) head).innerSkull())
            .vertices();
    IntFunction<DoubleSummaryStatistics> span =
        axis ->
            bounds.list().stream().mapToDouble(at -> at.get(axis) / spacingMm).summaryStatistics();
    Grid grid =
        Grid.covering(
            Vec3.of(
                IntStream.range(0, 3)
                    .mapToDouble(axis -> spacingMm * Math.floor(span.apply(axis).getMin()))
                    .toArray(),
                0),
            Vec3.of(
                IntStream.range(0, 3)
                    .mapToDouble(axis -> spacingMm * span.apply(axis).getMax())
                    .toArray(),
                0),
            spacingMm);
    Mask kept =
        Mask.of(
            grid,
            i ->
                tissue.map(test -> test.test(grid.position(i))).orElse(true)
                    && depth.applyAsDouble(grid.position(i)) >= margin);
    List<Vec3> places =
        IntStream.range(0, grid.size()).filter(kept::has).mapToObj(grid::position).toList();
    if (places.isEmpty()) {
      throw new InputException("No point of the grid lies in the brain. Give a smaller ‘spacing’.");
    }
    return SourceSpace.of(
            new Points(head.frame(), places), Collections.nCopies(places.size(), Vec3.ZERO))
        .aligned(null, head.warp().orElse(null));
  }

  private static Optional<Predicate<Vec3>> labelled(Volume labels) {
    IntPredicate isBrain =
        label -> label == Tissue.GREY_MATTER.label() || label == Tissue.WHITE_MATTER.label();
    Transform toVoxel = labels.grid().toWorld().inverse();
    return IntStream.range(0, labels.grid().size())
            .noneMatch(i -> isBrain.test((int) labels.values()[i]))
        ? Optional.empty()
        : Optional.of(
            place -> {
              Vec3 at = toVoxel.apply(place);
              return isBrain.test((int) labels.nearest(at.x(), at.y(), at.z()));
            });
  }

  /**
   * A cortex's sources with their normals, and then those of a volume that are away from it, as one
   * table.
   */
  public static SourceSpace mixed(SourceSpace cortex, SourceSpace volume) {
    double[] gaps =
        Parallel.values(
            volume.size(),
            s ->
                cortex
                    .positions()
                    .get(cortex.positions().nearest(volume.positions().get(s)))
                    .distance(volume.positions().get(s)));
    SourceSpace deep =
        volume.select(IntStream.range(0, gaps.length).filter(s -> gaps[s] > CORTEX_MM).toArray());
    return SourceSpace.of(
            new Points(
                cortex.positions().frame(),
                Stream.concat(cortex.positions().list().stream(), deep.positions().list().stream())
                    .toList()),
            Stream.concat(cortex.normals().stream(), deep.normals().stream()).toList())
        .aligned(null, volume.warp());
  }
}
