package sulcus.anatomy.cortex;

import java.util.List;
import sulcus.geometry.Vec3;

/**
 * A rough place in every brain: a tube through points of MNI space, and its mirror image.
 *
 * @param xyz the points, on the right side, in mm
 */
record Chain(double radiusMm, double... xyz) {
  /** The distance from a point of MNI space to the nearest of some tubes; negative inside. */
  static double distance(List<Chain> chains, Vec3 point) {
    Vec3 right = new Vec3(Math.abs(point.x()), point.y(), point.z());
    double least = Double.MAX_VALUE;
    for (Chain chain : chains) {
      for (int k = 3; k < chain.xyz.length; k += 3) {
        Vec3 from = Vec3.of(chain.xyz, k - 3);
        Vec3 link = Vec3.of(chain.xyz, k).minus(from);
        double share = Math.max(0, Math.min(1, right.minus(from).dot(link) / link.dot(link)));
        least = Math.min(least, right.distance(from.plus(link.times(share))) - chain.radiusMm);
      }
    }
    return least;
  }
}
