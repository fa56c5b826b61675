package sulcus.anatomy;

import java.util.stream.IntStream;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Removes the face and the ears from a scan, for pictures that will be shared. */
public final class Defacing {
  /**
   * The cut passes this far behind and above the brain's middle, which clears the ears and the brow
   * of a head tilted by 20°.
   */
  private static final Vec3 CORNER = new Vec3(0, -35, 10);

  private Defacing() {}

  /**
   * The image with zeros in its lower front, but for the inside of the skull; {@code labels} share
   * its grid.
   */
  public static Volume of(Volume image, Volume labels) {
    Grid grid = labels.grid();
    float[] tissues = labels.values();
    Vec3 corner =
        new Points(
                Frame.MRI,
                IntStream.range(0, tissues.length)
                    .filter(i -> i % 7 == 0 && tissues[i] >= Tissue.CSF.label())
                    .mapToObj(grid::position)
                    .toList())
            .centroid()
            .plus(CORNER);
    float[] values = image.values().clone();
    Parallel.ranges(
        tissues.length,
        1 << 16,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            if (tissues[i] < Tissue.CSF.label()) {
              Vec3 place = grid.position(i);
              values[i] = place.y() > corner.y() && place.z() < corner.z() ? 0 : values[i];
            }
          }
        });
    return image.with(grid, values);
  }
}
