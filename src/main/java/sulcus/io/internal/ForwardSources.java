package sulcus.io.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.Folds;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.fif.SourcePart;

/** The sources of a forward solution, as Sulcus has sources, and their place in a head. */
public final class ForwardSources {
  /** Two reconstructions of one cortex lie nearer to each other than this, in the median. */
  private static final double SAME_CORTEX_MM = 2.5;

  private static final int COMPARED = 642;

  private ForwardSources() {}

  /**
   * In the file's order and the surface frame's numbers. A cortex alone gets the surface through
   * its sources, and anything else is a table.
   */
  public static SourceSpace of(List<SourcePart> parts, Frame frame) {
    Points places =
        new Points(
            frame,
            parts.stream()
                .flatMap(part -> part.points().select(part.used()).list().stream())
                .toList());
    List<Vec3> normals =
        parts.stream()
            .flatMap(part -> Arrays.stream(part.used()).mapToObj(part.normals()::get))
            .map(Vec3::unit)
            .toList();
    if (!parts.stream().allMatch(SourcePart::isSurface)) {
      return SourceSpace.of(places, normals);
    }
    List<Vec3> vertices = new ArrayList<>();
    IntStream.Builder corners = IntStream.builder();
    IntStream.Builder indices = IntStream.builder();
    for (SourcePart part : parts) {
      int[] kept = kept(part);
      int first = vertices.size();
      IntUnaryOperator number = v -> first + Arrays.binarySearch(kept, v);
      Arrays.stream(coarsest(part)).map(number).forEach(corners);
      Arrays.stream(part.used()).map(number).forEach(indices);
      vertices.addAll(part.points().select(kept).list());
    }
    Mesh cortex = new Mesh(new Points(frame, vertices), corners.build().toArray());
    return new SourceSpace(
            places, normals, indices.build().toArray(), SourceSpace.Placement.VERTICES, cortex)
        .aligned(areFsaverage(parts) ? folds(parts, cortex) : null, null);
  }

  private static int[] coarsest(SourcePart part) {
    return part.usedTriangles().length > 0 ? part.usedTriangles() : part.triangles();
  }

  /** The file's number for each vertex of a hemisphere's share of that surface. */
  public static int[] kept(SourcePart part) {
    return IntStream.concat(Arrays.stream(coarsest(part)), Arrays.stream(part.used()))
        .sorted()
        .distinct()
        .toArray();
  }

  /** A cortex is known by its shape, and points alone by the subject's name. */
  public static boolean areFsaverage(List<SourcePart> parts) {
    if (!parts.get(0).isSurface()) {
      return parts.stream().allMatch(part -> part.subject().equals("fsaverage"));
    }
    return parts.size() > 1 && isFsaverage(parts.get(0), true) && isFsaverage(parts.get(1), false);
  }

  private static boolean isFsaverage(SourcePart part, boolean left) {
    if (!Fsaverage.hasSize(part.points().size())) {
      return false;
    }
    Points white = Fsaverage.of(left).white().vertices();
    return Statistics.median(
            IntStream.range(0, COMPARED)
                .mapToDouble(v -> part.points().get(v).distance(white.get(v)))
                .toArray())
        < SAME_CORTEX_MM;
  }

  /** Known where the vertices are among fsaverage5's. */
  private static @Nullable Folds folds(List<SourcePart> parts, Mesh cortex) {
    int[] onLeft = kept(parts.get(0));
    int[] onRight = kept(parts.get(1));
    if (parts.size() > 2
        || IntStream.concat(Arrays.stream(onLeft), Arrays.stream(onRight))
            .anyMatch(v -> v >= Fsaverage.SIZE)) {
      return null;
    }
    int[] vertices =
        IntStream.concat(Arrays.stream(onLeft), Arrays.stream(onRight).map(v -> v + Fsaverage.SIZE))
            .toArray();
    Folds all = Objects.requireNonNull(Fsaverage.sources(Fsaverage.SIZE).folds());
    boolean[] left = new boolean[vertices.length];
    boolean[] wall = new boolean[vertices.length];
    for (int v = 0; v < vertices.length; v++) {
      left[v] = v < onLeft.length;
      wall[v] = all.wall()[vertices[v]];
    }
    return new Folds(
        new Mesh(all.sphere().vertices().select(vertices), cortex.triangles()), left, wall);
  }

  /** Sources after a shift, which leaves their directions as they are. */
  public static SourceSpace shifted(SourceSpace sources, Vec3 shift) {
    Frame frame = sources.positions().frame();
    return shift.norm() == 0
        ? sources
        : sources.transformed(Transform.translation(frame, frame, shift));
  }

  /**
   * Sources that have the surface frame's numbers, in the world of a head.
   *
   * @throws InputException if they are not that head's
   */
  public static SourceSpace inHead(SourceSpace sources, HeadModel head, Path file) {
    SourceSpace moved = shifted(sources, head.surfaceOffset());
    if (moved.positions().frame() != head.frame() || !fits(moved, head)) {
      throw InputException.in(
          file,
          "its sources do not lie in the brain of the head that was given. Build the head from the"
              + " same FreeSurfer subject, or from its T1.mgz.");
    }
    return moved.aligned(moved.folds(), head.warp().orElse(null));
  }

  private static boolean fits(SourceSpace sources, HeadModel head) {
    int step = Math.max(1, sources.size() / COMPARED);
    List<Vec3> some =
        IntStream.iterate(0, s -> s < sources.size(), s -> s + step)
            .mapToObj(sources.positions()::get)
            .toList();
    Cortex cortex = head.cortex();
    if (cortex != null && sources.surface() != null) {
      MeshIndex index = new MeshIndex(Objects.requireNonNullElse(cortex.fine(), cortex.mesh()));
      // Half of any brain's points are near some fold, so the median would not tell.
      double[] gaps = some.stream().mapToDouble(at -> index.nearest(at).distance()).toArray();
      if (Statistics.quantile(gaps, 0.75) > SAME_CORTEX_MM) {
        return false;
      }
    }
    ToDoubleFunction<Vec3> depth = Enclosure.depth(head);
    return some.stream().filter(at -> depth.applyAsDouble(at) < -SAME_CORTEX_MM).count()
        <= 0.03 * some.size();
  }
}
