package sulcus.io.fif;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** Source spaces in FIF files, which count vertices from 1 and measure in metres. */
final class SourceBlocks {
  static final int BLOCK = 351;
  static final int SCAN_BLOCK = 353;
  static final int POINT_COUNT = 3512;
  private static final int SUBJECT = 410;
  private static final int BEM_TRIANGLES = 3106;
  private static final int POINTS = 3510;
  private static final int NORMALS = 3511;
  private static final int SELECTION = 3513;
  private static final int USED_COUNT = 3514;
  private static final int NEAREST = 3515;
  private static final int ID = 3517;
  private static final int TYPE = 3518;
  private static final int TRIANGLE_COUNT = 3590;
  private static final int TRIANGLES = 3591;
  private static final int USED_TRIANGLE_COUNT = 3592;
  private static final int USED_TRIANGLES = 3593;
  private static final int SURFACE_TYPE = 1;
  private static final int VOLUME_TYPE = 2;
  private static final int DISCRETE_TYPE = 3;
  private static final int LEFT_ID = 101;
  private static final int WORLD_FRAME = 2002;

  private SourceBlocks() {}

  /** A forward solution's transform serves a space that was saved in the head frame. */
  static SourcePart read(Block block, Optional<Transform> surfaceToHead) {
    Frame frame = Fiff.meaning(Fiff.FRAMES, block.require(Fiff.FRAME).integer(), Frame.UNKNOWN);
    Transform toSurface =
        frame == Frame.SURFACE
            ? Transform.identity(frame, frame)
            : surfaceToHead
                .filter(any -> frame == Frame.HEAD)
                .map(Transform::inverse)
                .orElseThrow(
                    () ->
                        InputException.in(
                            block.path(),
                            "its sources are not in the MRI's frame. Save them in that frame."));
    int type = block.require(TYPE).integer();
    List<Vec3> points = vectors(block.require(POINTS), 1000);
    List<Vec3> normals =
        type == VOLUME_TYPE
            ? Collections.nCopies(points.size(), Vec3.ZERO)
            : vectors(block.require(NORMALS), 1).stream().map(toSurface::turn).toList();
    double[] selection = block.require(SELECTION).numbers();
    int[] used = IntStream.range(0, selection.length).filter(v -> selection[v] != 0).toArray();
    return new SourcePart(
        block.tag(SUBJECT).map(Tag::text).orElse(""),
        toSurface.apply(new Points(frame, points)),
        block.tag(NEAREST).map(tag -> ofPatches(normals, tag.numbers(), used)).orElse(normals),
        used,
        corners(
            block
                .tag(TRIANGLES)
                .or(() -> block.tag(BEM_TRIANGLES))
                .filter(any -> type == SURFACE_TYPE)),
        corners(block.tag(USED_TRIANGLES)),
        offset(block).orElse(null));
  }

  private static List<Vec3> vectors(Tag tag, double factor) {
    Limit.VERTICES.require(tag.shape()[0]);
    Matrix rows = tag.matrix();
    if (rows.columns() != 3 || !rows.isFinite()) {
      throw new InputException(
          "Its sources have places or directions that are not numbers. Export it again.");
    }
    return IntStream.range(0, rows.rows())
        .mapToObj(v -> Vec3.of(rows.data(), 3 * v).times(factor))
        .toList();
  }

  private static int[] corners(Optional<Tag> tag) {
    return tag.stream()
        .flatMapToDouble(found -> Arrays.stream(found.matrix().data()))
        .mapToInt(v -> (int) v - 1)
        .toArray();
  }

  /** As in MNE-Python, a source takes the mean normal of the vertices that are nearest to it. */
  private static List<Vec3> ofPatches(List<Vec3> normals, double[] nearest, int[] used) {
    Map<Integer, Vec3> sums = new HashMap<>();
    for (int v = 0; v < nearest.length; v++) {
      sums.merge((int) nearest[v], normals.get(v), Vec3::plus);
    }
    List<Vec3> all = new ArrayList<>(normals);
    for (int v : used) {
      all.set(v, sums.getOrDefault(v, normals.get(v)).unit());
    }
    return all;
  }

  /** A grid that was made without a scan has a shift of zero, which says nothing. */
  private static Optional<Vec3> offset(Block space) {
    return space.find(SCAN_BLOCK).stream()
        .flatMap(scan -> scan.all(Fiff.TRANSFORM).stream())
        .filter(tag -> tag.bytes().getInt(4) == WORLD_FRAME)
        .map(Tag::transform)
        .filter(map -> map.from() == Frame.SURFACE)
        .filter(map -> map.linear().minus(Matrix.identity(3)).maxAbs() < 1e-4)
        .map(Transform::shift)
        .filter(shift -> shift.isFinite() && shift.norm() > 0)
        .findFirst();
  }

  static void write(FifOutput out, List<SourcePart> parts) throws IOException {
    for (int k = 0; k < parts.size(); k++) {
      SourcePart part = parts.get(k);
      out.start(BLOCK);
      out.integers(TYPE, part.isSurface() ? SURFACE_TYPE : DISCRETE_TYPE);
      if (part.isSurface()) {
        out.integers(ID, LEFT_ID + k);
      }
      if (!part.subject().isEmpty()) {
        out.text(SUBJECT, part.subject());
      }
      out.integers(Fiff.FRAME, Fiff.FRAMES.getOrDefault(Frame.SURFACE, 0));
      out.integers(POINT_COUNT, part.points().size());
      out.matrix(POINTS, part.points().toMatrix().times(1e-3));
      // MNE-Python needs a direction at every point, and gives its own grids this one.
      out.matrix(
          NORMALS,
          new Points(Frame.SURFACE, part.normals())
              .map(normal -> normal.norm() > 0 ? normal : Vec3.Z)
              .toMatrix());
      int[] selection = new int[part.points().size()];
      Arrays.stream(part.used()).forEach(v -> selection[v] = 1);
      out.integers(SELECTION, selection);
      out.integers(USED_COUNT, part.used().length);
      triangles(out, TRIANGLE_COUNT, TRIANGLES, part.triangles());
      triangles(out, USED_TRIANGLE_COUNT, USED_TRIANGLES, part.usedTriangles());
      out.end(BLOCK);
    }
  }

  private static void triangles(FifOutput out, int countKind, int kind, int[] corners)
      throws IOException {
    if (corners.length > 0) {
      out.integers(countKind, corners.length / 3);
      out.header(kind, Fiff.MATRIX_FLAG | Fiff.INT_TYPE, 4 * corners.length + 12);
      out.raw(Arrays.stream(corners).map(v -> v + 1).toArray());
      out.raw(3, corners.length / 3, 2);
    }
  }
}
