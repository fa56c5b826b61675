package sulcus.anatomy.internal.fold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;

/**
 * Lays a closed mesh on the unit sphere with little stretch (Praun and Hoppe 2003). It grows from a
 * tetrahedron, and no step may flip a triangle.
 */
final class Embedding {
  /** A share of a triangle's mean squared side that is added to each, so that no sliver rules. */
  private static final double BLUNTING = 0.3;

  /** About how often vertices are moved after each round of growth. */
  private static final int MOVES = 60_000;

  private static final int MOST_PASSES = 60;

  private final FlatMesh cortex;
  private final Thinning mesh;
  private final FlatMesh sphere;
  private final double toUnit;

  /**
   * What turns the area of a vertex's present triangles into that which they are due on the sphere.
   */
  private final double[] scales;

  /**
   * For each triangle around the vertex that is being moved: three cotangents, and the area that it
   * is due.
   */
  private double[] rest = new double[64];

  private Embedding(FlatMesh cortex, Thinning mesh, FlatMesh sphere) {
    this.cortex = cortex;
    this.mesh = mesh;
    this.sphere = sphere;
    scales = new double[cortex.size()];
    toUnit = 4 * Math.PI / Arrays.stream(mesh.vertices()).mapToDouble(v -> mesh.areas[v]).sum();
  }

  /** The mesh must have been thinned to a tetrahedron. */
  Embedding(FlatMesh cortex, Thinning mesh) {
    this(cortex, mesh, cortex.with(new double[cortex.xyz().length]));
    int top = mesh.vertices()[0];
    sphere.place(top, Vec3.Z);
    for (int k = 0; k < 3; k++) {
      sphere.place(mesh.rings[top][k], Vec3.spherical(Math.acos(-1.0 / 3), 2 * Math.PI * k / 3));
    }
  }

  /**
   * Brings back all that was removed from a mesh whose other vertices lie well on a sphere. Those
   * stay where they are, but to make room.
   */
  static void regrow(FlatMesh cortex, Thinning mesh, FlatMesh sphere) {
    Embedding embedding = new Embedding(cortex, mesh, sphere);
    Arrays.stream(mesh.vertices()).forEach(embedding::rescale);
    List<Integer> back = new ArrayList<>();
    while (mesh.grow(
        undone -> {
          embedding.insert(undone);
          back.add(undone.gone());
        })) {
      back.forEach(embedding::rescale);
      for (int pass = 0; pass < 10; pass++) {
        back.forEach(embedding::relax);
      }
    }
  }

  /** The places of the vertices that are there so far. */
  FlatMesh sphere() {
    return sphere;
  }

  /** Grows the mesh to at least so many vertices. */
  void grow(int size, Monitor monitor) {
    while (mesh.size() < size && mesh.grow(this::insert)) {
      monitor.step("Making a sphere", mesh.size(), size);
      int[] vertices = mesh.vertices();
      for (int v : vertices) {
        rescale(v);
      }
      for (int pass = 0;
          pass < Math.min(MOST_PASSES, Math.max(1, MOVES / vertices.length));
          pass++) {
        for (int v : vertices) {
          relax(v);
        }
      }
    }
  }

  private void rescale(int v) {
    shape(v);
    double area = 0;
    for (int i = 0; i < mesh.rings[v].length; i++) {
      area += rest[4 * i + 3] / 3;
    }
    scales[v] = toUnit * Math.max(mesh.areas[v], 1e-6) / area;
  }

  private void insert(Thinning.Collapse back) {
    int v = back.gone();
    int[] ring = mesh.rings[v];
    rescale(v);
    due(v);
    Vec3 place = middle(ring);
    if (!Double.isFinite(strain(v, place))) {
      // Just beside the vertex that it went into, and between that one's edges, no triangle is
      // flipped.
      int first = Thinning.place(ring, back.kept());
      Vec3 kept = sphere.at(back.kept());
      Vec3 step =
          kept.cross(sphere.at(ring[(first + 1) % ring.length]))
              .unit()
              .plus(sphere.at(ring[(first + ring.length - 1) % ring.length]).cross(kept).unit())
              .unit()
              .times(kept.distance(place));
      for (int tried = 0; tried < 60 && !Double.isFinite(strain(v, place)); tried++) {
        step = step.times(0.5);
        place = kept.plus(step).unit();
      }
      sphere.place(v, place);
      for (int pass = 0; pass < 8; pass++) {
        relax(v);
        relax(back.kept());
      }
    } else {
      sphere.place(v, place);
      relax(v);
    }
  }

  private Vec3 middle(int[] ring) {
    Vec3 sum = Vec3.ZERO;
    for (int other : ring) {
      sum = sum.plus(sphere.at(other));
    }
    return sum.unit();
  }

  /** Fills in {@link #rest}, with each triangle's own area. */
  private void shape(int v) {
    int[] ring = mesh.rings[v];
    if (rest.length < 4 * ring.length) {
      rest = new double[4 * ring.length];
    }
    for (int i = 0; i < ring.length; i++) {
      int next = ring[i + 1 == ring.length ? 0 : i + 1];
      double a = squared(v, ring[i]);
      double b = squared(v, next);
      double c = squared(ring[i], next);
      double blunt = BLUNTING * (a + b + c) / 3 + 1e-9;
      a += blunt;
      b += blunt;
      c += blunt;
      double four = Math.sqrt(4 * a * b - (a + b - c) * (a + b - c));
      double per = 1 / four;
      rest[4 * i] = (b + c - a) * per;
      rest[4 * i + 1] = (a + c - b) * per;
      rest[4 * i + 2] = (a + b - c) * per;
      rest[4 * i + 3] = four / 4;
    }
  }

  private void due(int v) {
    int[] ring = mesh.rings[v];
    for (int i = 0; i < ring.length; i++) {
      rest[4 * i + 3] *=
          (scales[v] + scales[ring[i]] + scales[ring[i + 1 == ring.length ? 0 : i + 1]]) / 3;
    }
  }

  private double squared(int a, int b) {
    Vec3 edge = cortex.at(a).minus(cortex.at(b));
    return edge.dot(edge);
  }

  /**
   * The symmetric Dirichlet energy of a vertex's triangles, were it at a place; infinite if one is
   * flipped.
   */
  private double strain(int v, Vec3 place) {
    int[] ring = mesh.rings[v];
    double sum = 0;
    for (int i = 0; i < ring.length; i++) {
      Vec3 a = sphere.at(ring[i]).minus(place);
      Vec3 b = sphere.at(ring[i + 1 == ring.length ? 0 : i + 1]).minus(place);
      double area = place.dot(a.cross(b)) / 2;
      if (!(area > 0)) {
        return Double.POSITIVE_INFINITY;
      }
      double ratio = rest[4 * i + 3] / area;
      sum += stretch(i, a, b) * (1 + ratio * ratio);
    }
    return sum;
  }

  private double stretch(int i, Vec3 a, Vec3 b) {
    return (rest[4 * i] + rest[4 * i + 2]) * a.dot(a)
        + (rest[4 * i + 1] + rest[4 * i + 2]) * b.dot(b)
        - 2 * rest[4 * i + 2] * a.dot(b);
  }

  /** One step of Newton's method for one vertex. */
  private void relax(int v) {
    shape(v);
    due(v);
    int[] ring = mesh.rings[v];
    Vec3 place = sphere.at(v);
    Vec3 east = place.cross(Math.abs(place.z()) < 0.7 ? Vec3.Z : Vec3.X).unit();
    Vec3 north = place.cross(east);
    double before = 0;
    double gx = 0;
    double gy = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int i = 0; i < ring.length; i++) {
      Vec3 a = sphere.at(ring[i]).minus(place);
      Vec3 b = sphere.at(ring[i + 1 == ring.length ? 0 : i + 1]).minus(place);
      Vec3 face = a.plus(place).cross(b.plus(place));
      double per = 1 / place.dot(face);
      double excess = 4 * rest[4 * i + 3] * rest[4 * i + 3] * per * per;
      double stretch = stretch(i, a, b);
      double fx = face.dot(east) * per;
      double fy = face.dot(north) * per;
      before += stretch * (1 + excess);
      gx +=
          (1 + excess) * (rest[4 * i] * a.dot(east) + rest[4 * i + 1] * b.dot(east))
              + stretch * excess * fx;
      gy +=
          (1 + excess) * (rest[4 * i] * a.dot(north) + rest[4 * i + 1] * b.dot(north))
              + stretch * excess * fy;
      double even = (1 + excess) * (rest[4 * i] + rest[4 * i + 1]);
      xx += even + 2 * stretch * excess * fx * fx;
      xy += 2 * stretch * excess * fx * fy;
      yy += even + 2 * stretch * excess * fy * fy;
    }
    Vec3 step =
        east.times(yy * gx - xy * gy)
            .plus(north.times(xx * gy - xy * gx))
            .times(1 / (xx * yy - xy * xy));
    for (double share = 1.2; share > 0.01; share /= 3) {
      Vec3 tried = place.plus(step.times(share)).unit();
      if (strain(v, tried) < before) {
        sphere.place(v, tried);
        return;
      }
    }
  }
}
