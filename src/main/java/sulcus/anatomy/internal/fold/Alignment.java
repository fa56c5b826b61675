package sulcus.anatomy.internal.fold;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;

/**
 * Moves a hemisphere's sphere over fsaverage's until their features agree, against the strain of an
 * elastic sheet that cannot flip. The features are sulcal depth, curvature and the place in MNI
 * space, which keeps a sulcus from being taken for the next.
 */
final class Alignment {
  /** Depth, curvature, x, y and z. */
  static final int FEATURES = 5;

  /**
   * The sphere's vertices; the passes that smooth the features; and the weights of curvature and
   * place, where depth has 1.
   */
  private record Stage(int vertices, int smoothing, int steps, double curvature, double place) {}

  private static final List<Stage> STAGES =
      List.of(
          new Stage(642, 60, 60, 0, 1),
          new Stage(2562, 12, 80, 0, 0.3),
          new Stage(2562, 3, 80, 0.3, 0.1),
          new Stage(Fsaverage.SIZE, 1, 30, 0.5, 0.1));

  /** The weight of the strain. */
  private static final double STIFFNESS = 0.8;

  private static final double PLACE_MM = 10;

  private final FlatMesh lattice = Fsaverage.sphere(Fsaverage.SIZE);
  private final SphereLookup lookup = new SphereLookup(lattice);
  private final double[] own;
  private final double[] template;

  /** The lattice as far as it is used, where it started and where it is. */
  private FlatMesh rest = Fsaverage.sphere(642);

  private FlatMesh moved = rest;

  /**
   * Both have their features at the vertices of fsaverage5's sphere, on which they lie roughly
   * alike.
   */
  Alignment(double[] own, double[] template) {
    this.own = own;
    this.template = template;
  }

  /** Gives where each vertex of fsaverage5's sphere goes. */
  FlatMesh run(Monitor monitor) {
    for (Stage stage : STAGES) {
      monitor.step("Aligning the folds", STAGES.indexOf(stage), STAGES.size());
      FlatMesh finer = Fsaverage.sphere(stage.vertices);
      moved = finer.with(new SphereLookup(rest).sample(moved.xyz(), finer)).unit();
      rest = finer;
      Untangling.apply(moved, rest, moved.rings().orElseThrow());
      moved =
          moved
              .with(
                  Descent.run(
                      new Misfit(stage), moved.xyz(), stage.steps, 1 / Math.sqrt(stage.vertices)))
              .unit();
    }
    return moved;
  }

  /** The correlation of the two sulcal depths, as they lie now. */
  double agreement() {
    double[] met = lookup.sample(template, moved);
    return new PearsonsCorrelation().correlation(column(own, 0), column(met, 0));
  }

  private static double[] column(double[] features, int feature) {
    return IntStream.range(0, features.length / FEATURES)
        .mapToDouble(v -> features[FEATURES * v + feature])
        .toArray();
  }

  /** Smoothed, with depth and curvature on the scale of their own spread, and all weighted. */
  private double[] prepared(double[] features, Stage stage) {
    double[] values = lattice.smoothed(features, stage.smoothing).clone();
    for (int c = 0; c < FEATURES; c++) {
      double[] column = column(values, c);
      double mean = c < 2 ? Arrays.stream(column).average().orElseThrow() : 0;
      double spread =
          c < 2
              ? Math.sqrt(
                  Arrays.stream(column).map(x -> (x - mean) * (x - mean)).average().orElseThrow())
              : PLACE_MM;
      double factor = Math.sqrt(c == 0 ? 1 : c == 1 ? stage.curvature : stage.place) / spread;
      for (int v = 0; v < column.length; v++) {
        values[FEATURES * v + c] = factor * (column[v] - mean);
      }
    }
    return values;
  }

  /** The mean squared difference of the features, plus the mean strain. */
  private final class Misfit implements Descent.Cost {
    private final double[] fixed;
    private final double[] target;
    private final double stiffness;
    private final int[] triangles = new int[rest.size()];

    /**
     * For each corner, the cotangent of its angle at rest; and for each triangle, its {@link
     * FlatMesh#turn}.
     */
    private final double[] cotangents = new double[rest.corners().length];

    private final double[] turns = new double[cotangents.length / 3];

    Misfit(Stage stage) {
      fixed = prepared(own, stage);
      target = prepared(template, stage);
      stiffness = STIFFNESS * rest.size() / (16 * Math.PI);
      int[] corners = rest.corners();
      Arrays.setAll(triangles, v -> lookup.triangle(moved.at(v)));
      Arrays.setAll(turns, rest::turn);
      Arrays.setAll(
          cotangents,
          k -> {
            Vec3 at = rest.at(corners[k]);
            return 1
                / Math.tan(
                    rest.at(corners[FlatMesh.next(k)])
                        .minus(at)
                        .angle(rest.at(corners[FlatMesh.next(FlatMesh.next(k))]).minus(at)));
          });
    }

    @Override
    public double at(double[] point, double[] gradient) {
      FlatMesh given = rest.with(point);
      FlatMesh sphere = given.unit();
      FlatMesh slope = rest.with(gradient);
      Arrays.fill(gradient, 0);
      double sum = 0;
      for (int t = 0; t < turns.length; t++) {
        sum += strain(sphere, t, gradient);
      }
      for (int v = 0; v < triangles.length && Double.isFinite(sum); v++) {
        Vec3 at = sphere.at(v);
        sum += difference(v, at, gradient);
        Vec3 pull = slope.at(v);
        slope.place(v, pull.minus(at.times(pull.dot(at))).times(1 / given.at(v).dot(at)));
      }
      return sum;
    }

    /** A triangle's symmetric Dirichlet energy. */
    private double strain(FlatMesh sphere, int t, double[] gradient) {
      int[] corners = sphere.corners();
      Vec3 a = sphere.at(corners[3 * t]);
      Vec3 b = sphere.at(corners[3 * t + 1]);
      Vec3 c = sphere.at(corners[3 * t + 2]);
      double turn = a.dot(b.cross(c));
      if (!(turn > 0)) {
        return Double.POSITIVE_INFINITY;
      }
      double ca = cotangents[3 * t];
      double cb = cotangents[3 * t + 1];
      double cc = cotangents[3 * t + 2];
      // On the unit sphere, a squared side is 2 less twice the product of its ends.
      double stretch = 2 * (ca * (1 - b.dot(c)) + cb * (1 - a.dot(c)) + cc * (1 - a.dot(b)));
      double excess = turns[t] * turns[t] / (turn * turn);
      double along = -2 * stiffness * (1 + excess);
      double across = -2 * stiffness * stretch * excess / turn;
      add(gradient, corners[3 * t], b, along * cc, c, along * cb, across);
      add(gradient, corners[3 * t + 1], c, along * ca, a, along * cc, across);
      add(gradient, corners[3 * t + 2], a, along * cb, b, along * ca, across);
      return stiffness * stretch * (1 + excess);
    }

    private void add(
        double[] gradient, int v, Vec3 a, double ofA, Vec3 b, double ofB, double ofCross) {
      gradient[3 * v] += ofA * a.x() + ofB * b.x() + ofCross * (a.y() * b.z() - a.z() * b.y());
      gradient[3 * v + 1] += ofA * a.y() + ofB * b.y() + ofCross * (a.z() * b.x() - a.x() * b.z());
      gradient[3 * v + 2] += ofA * a.z() + ofB * b.z() + ofCross * (a.x() * b.y() - a.y() * b.x());
    }

    private double difference(int v, Vec3 at, double[] gradient) {
      triangles[v] = lookup.triangle(at, triangles[v]);
      int k = 3 * triangles[v];
      int[] corners = lattice.corners();
      Vec3 a = lookup.plane(k);
      Vec3 b = lookup.plane(k + 1);
      Vec3 c = lookup.plane(k + 2);
      double per = 1 / (a.dot(at) + b.dot(at) + c.dot(at));
      double sum = 0;
      double ofA = 0;
      double ofB = 0;
      double ofC = 0;
      for (int f = 0; f < FEATURES; f++) {
        double atA = target[FEATURES * corners[k] + f];
        double atB = target[FEATURES * corners[k + 1] + f];
        double atC = target[FEATURES * corners[k + 2] + f];
        double met = per * (atA * a.dot(at) + atB * b.dot(at) + atC * c.dot(at));
        double off = met - fixed[FEATURES * v + f];
        sum += off * off;
        ofA += off * (atA - met);
        ofB += off * (atB - met);
        ofC += off * (atC - met);
      }
      gradient[3 * v] += 2 * per * (ofA * a.x() + ofB * b.x() + ofC * c.x());
      gradient[3 * v + 1] += 2 * per * (ofA * a.y() + ofB * b.y() + ofC * c.y());
      gradient[3 * v + 2] += 2 * per * (ofA * a.z() + ofB * b.z() + ofC * c.z());
      return sum;
    }
  }
}
