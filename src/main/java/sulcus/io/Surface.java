package sulcus.io;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * A mesh from a file, in the MRI's world frame as far as the file tells it.
 *
 * @param surfaceOffset what was added to FreeSurfer's surface frame to give that; zero if the file
 *     has no such offset
 * @param floating whether the file is in the surface frame but lacks the offset, which must then
 *     come from the scan
 */
public record Surface(Mesh mesh, Vec3 surfaceOffset, boolean floating) {
  /** A mesh whose coordinates are the world's. */
  public static Surface inWorld(Mesh mesh) {
    return new Surface(mesh, Vec3.ZERO, false);
  }

  /** A mesh whose coordinates are FreeSurfer's, with the offset if the file has it. */
  public static Surface inSurfaceFrame(Mesh mesh, Optional<Vec3> offset) {
    Surface bare = new Surface(mesh, Vec3.ZERO, true);
    return offset.map(known -> new Surface(bare.placed(known), known, false)).orElse(bare);
  }

  /** The mesh in the world of a head with that offset. */
  public Mesh placed(Vec3 headOffset) {
    return floating
        ? mesh.transformed(Transform.translation(Frame.MRI, Frame.MRI, headOffset))
        : mesh;
  }

  /** A mesh from x, y, z after each other, and three vertex numbers per triangle. */
  public static Mesh mesh(double[] coordinates, double[] corners) {
    Limit.VERTICES.require(coordinates.length / 3);
    if (coordinates.length < 9
        || corners.length < 3
        || !Arrays.stream(coordinates).allMatch(Double::isFinite)) {
      throw new InputException(
          "The surface is empty, or has coordinates that are not numbers. Export it again.");
    }
    return new Mesh(
        new Points(
            Frame.MRI,
            IntStream.range(0, coordinates.length / 3)
                .mapToObj(i -> Vec3.of(coordinates, 3 * i))
                .toList()),
        Arrays.stream(corners).mapToInt(v -> (int) v).toArray());
  }
}
