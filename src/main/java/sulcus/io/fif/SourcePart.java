package sulcus.io.fif;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/**
 * One of the source spaces of a FIF file: a hemisphere, or some points.
 *
 * @param subject whose it is, if that is known
 * @param points all that are numbered, in FreeSurfer's surface frame
 * @param used the numbers of those that are sources, rising
 * @param triangles of the whole hemisphere; none for other points
 * @param usedTriangles of the coarser surface through the sources, if there is one
 * @param surfaceOffset what is added to that frame to give the scan's world, if the file says
 */
public record SourcePart(
    String subject,
    Points points,
    List<Vec3> normals,
    int[] used,
    int[] triangles,
    int[] usedTriangles,
    @Nullable Vec3 surfaceOffset) {
  public SourcePart {
    Frame.SURFACE.require(points.frame());
    normals = List.copyOf(normals);
    int count = points.size();
    if (normals.size() != count
        || triangles.length % 3 != 0
        || usedTriangles.length % 3 != 0
        || Stream.of(used, triangles, usedTriangles)
            .flatMapToInt(Arrays::stream)
            .anyMatch(v -> v < 0 || v >= count)) {
      throw new IllegalArgumentException("The sources and triangles do not fit the points");
    }
  }

  public boolean isSurface() {
    return triangles.length > 0;
  }
}
