package sulcus.simulate;

import java.util.Arrays;
import java.util.List;
import sulcus.geometry.Vec3;

/**
 * An eye blink as the electrodes see it. The eyes lie outside the spheres, so this is a shape only.
 */
final class Blink {
  private static final List<Vec3> EYES =
      List.of(new Vec3(-0.35, 0.9, -0.25), new Vec3(0.35, 0.9, -0.25));
  private static final double FALL_OFF = Math.toRadians(25);

  private Blink() {}

  /** Its size in each direction from the head's centre, with 1 at the largest. */
  static double[] pattern(List<Vec3> directions) {
    double[] sizes =
        directions.stream()
            .mapToDouble(
                d -> EYES.stream().mapToDouble(eye -> Math.exp(-d.angle(eye) / FALL_OFF)).sum())
            .toArray();
    double largest = Arrays.stream(sizes).max().orElseThrow();
    return Arrays.stream(sizes).map(size -> size / largest).toArray();
  }

  /** A bell of height 1 and a given standard deviation. */
  static double bell(double time, double width) {
    return Math.exp(-time * time / (2 * width * width));
  }
}
