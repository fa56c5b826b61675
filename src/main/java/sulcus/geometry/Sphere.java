package sulcus.geometry;

import java.util.Optional;
import sulcus.linalg.Matrix;

/** A sphere in a frame. */
public record Sphere(Frame frame, Vec3 centre, double radiusMm) {
  /** The sphere of least squared distances; empty for under four points, or points in a plane. */
  public static Optional<Sphere> fit(Points points) {
    if (points.size() < 4) {
      return Optional.empty();
    }
    Vec3 middle = points.centroid();
    Points centred = points.map(p -> p.minus(middle));
    double[] extents = centred.toMatrix().svd().values();
    if (!(extents[2] > 1e-3 * extents[0])) {
      return Optional.empty();
    }
    // |p|² = 2 p·c + k is linear in c, and starts Gauss-Newton on the true distances.
    int count = points.size();
    double[] start =
        leastSquares(
            Matrix.of(count, 4, (i, j) -> j < 3 ? 2 * centred.get(i).get(j) : 1),
            Matrix.of(count, 1, (i, j) -> centred.get(i).dot(centred.get(i))));
    Vec3 centre = Vec3.of(start, 0);
    double radius = 0;
    for (int pass = 0; pass < 10; pass++) {
      Vec3 at = centre;
      Points rays = centred.map(p -> p.minus(at));
      double[] step =
          leastSquares(
              Matrix.of(count, 4, (i, j) -> j < 3 ? rays.get(i).unit().get(j) : 1),
              Matrix.of(count, 1, (i, j) -> rays.get(i).norm()));
      centre = centre.plus(Vec3.of(step, 0));
      radius = step[3];
    }
    return Optional.of(new Sphere(points.frame(), centre.plus(middle), radius));
  }

  private static double[] leastSquares(Matrix design, Matrix target) {
    return design.transposedTimes(design).solve(design.transposedTimes(target)).data();
  }

  /** The point of the sphere in a direction from its centre. */
  public Vec3 at(Vec3 direction) {
    return centre.plus(direction.unit().times(radiusMm));
  }

  /** The unit vector from the centre towards a point. */
  public Vec3 direction(Vec3 point) {
    return point.minus(centre).unit();
  }

  /** Each point moved along its radius onto the sphere. */
  public Points project(Points points) {
    frame.require(points.frame());
    return points.map(p -> at(p.minus(centre)));
  }

  public Sphere withRadius(double newRadiusMm) {
    return new Sphere(frame, centre, newRadiusMm);
  }

  /** An icosahedron whose triangles are quartered so many times: 20 · 4ⁿ triangles. */
  public Mesh mesh(int subdivisions) {
    Mesh unit = Icosphere.unit(frame, subdivisions);
    return new Mesh(unit.vertices().map(this::at), unit.triangles());
  }
}
