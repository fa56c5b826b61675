package sulcus.forward;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * The potential of dipoles in the innermost of any number of concentric shells, as a Legendre
 * series. With u the cosine between a point r and a source s, both from the centre:
 *
 * <pre>V = Σ cₙ (|s|/|r|)ⁿ⁻¹ [n Pₙ(u) p·ŝ + Pₙ′(u) p·(r̂ − u ŝ)] / (4π σ₁ |r|²)</pre>
 *
 * In an unbounded medium cₙ = 1. The potential's mean over the sphere is zero.
 */
public final class ConcentricSpheres {
  private static final double TOLERANCE = 1e-11;

  /** The series is summed until it converges, which takes ever longer towards the surface. */
  private static final double GREATEST_ECCENTRICITY = 0.9995;

  private static final int TABLE_STEPS = 8192;

  private final SphericalHead head;

  private ConcentricSpheres(SphericalHead head) {
    this.head = head;
  }

  public static ConcentricSpheres of(SphericalHead head) {
    return new ConcentricSpheres(head);
  }

  /** The gain at electrodes, which count as lying on the scalp along their radii; V per A·m. */
  public Matrix gain(
      Points electrodes, SourceSpace sources, Orientation orientation, Monitor monitor) {
    return potentials(head.scalp().radiusMm(), electrodes, sources, orientation, monitor);
  }

  /** The same, kept for any sources. */
  public Gain eeg(Points electrodes) {
    head.frame().require(electrodes.frame());
    return new Gain() {
      @Override
      public int channels() {
        return electrodes.size();
      }

      @Override
      public Matrix of(SourceSpace sources, Orientation orientation, Monitor monitor) {
        return gain(electrodes, sources, orientation, monitor);
      }
    };
  }

  /** The gain at any radius between the sources and the scalp, in the directions of some points. */
  public Matrix potentials(
      double radiusMm,
      Points where,
      SourceSpace sources,
      Orientation orientation,
      Monitor monitor) {
    head.frame().require(where.frame());
    head.frame().require(sources.positions().frame());
    double[] coefficients = coefficients(radiusMm, terms(outermost(sources, radiusMm) / radiusMm));
    List<Vec3> directions = where.map(head.scalp()::direction).list();
    int components = orientation.components();
    Matrix gain = Matrix.zeros(where.size(), sources.size() * components);
    Parallel.loop(
        "Computing the lead field",
        sources.size(),
        monitor,
        s -> {
          Vec3 offset = sources.positions().get(s).minus(head.centre());
          Vec3 axis = offset.norm() == 0 ? Vec3.Z : offset.unit();
          double[] cosines = directions.stream().mapToDouble(axis::dot).toArray();
          Sums sums = sum(coefficients, offset.norm() / radiusMm, cosines);
          List<Vec3> moments = orientation.moments(sources.normals().get(s));
          for (int k = 0; k < components; k++) {
            double radial = moments.get(k).dot(axis);
            for (int e = 0; e < cosines.length; e++) {
              gain.set(
                  e,
                  s * components + k,
                  sums.radial[e] * radial
                      + sums.tangential[e]
                          * (moments.get(k).dot(directions.get(e)) - cosines[e] * radial));
            }
          }
        });
    return gain;
  }

  /**
   * The same for radial dipoles at one radius. Their potential depends only on the chord between
   * the two directions, so the series is summed once and interpolated, to about 1e-8.
   */
  Matrix radialPotentials(
      double radiusMm,
      List<Vec3> where,
      double sourceRadiusMm,
      List<Vec3> sources,
      Monitor monitor) {
    double ratio = sourceRadiusMm / radiusMm;
    double step = 2.0 / TABLE_STEPS;
    double[] cosines =
        IntStream.rangeClosed(0, TABLE_STEPS)
            .mapToDouble(i -> 1 - i * step * i * step / 2)
            .toArray();
    double[] table = sum(coefficients(radiusMm, terms(ratio)), ratio, cosines).radial;
    Matrix gain = Matrix.zeros(where.size(), sources.size());
    Parallel.loop(
        "Computing the layer's potentials",
        where.size(),
        monitor,
        e -> {
          for (int s = 0; s < sources.size(); s++) {
            double at = where.get(e).distance(sources.get(s)) / step;
            int i = Math.max(1, Math.min(TABLE_STEPS - 2, (int) at));
            double t = at - i;
            gain.set(
                e,
                s,
                t * (t - 1) * ((t + 1) * table[i + 2] - (t - 2) * table[i - 1]) / 6
                    + (t + 1) * (t - 2) * ((t - 1) * table[i] - t * table[i + 1]) / 2);
          }
        });
    return gain;
  }

  private double outermost(SourceSpace sources, double radiusMm) {
    double limit = Math.min(head.brain().radiusMm(), GREATEST_ECCENTRICITY * radiusMm);
    double[] radii =
        sources.positions().list().stream().mapToDouble(head.centre()::distance).toArray();
    int[] outside = IntStream.range(0, radii.length).filter(s -> !(radii[s] < limit)).toArray();
    if (outside.length > 0) {
      throw new InputException(
          "The brain is a sphere of "
              + Text.number(head.brain().radiusMm())
              + " mm around "
              + head.centre()
              + ", and does not hold "
              + Text.count(outside.length, "source")
              + "; the first is number "
              + sources.indices()[outside[0]]
              + " at "
              + sources.positions().get(outside[0])
              + ". Give ‘sources’ in mm, in the head's frame.");
    }
    return Arrays.stream(radii).max().orElse(0);
  }

  /** Enough terms for the rest to be negligible: Pₙ′ grows as n². */
  private static int terms(double ratio) {
    int count = 2;
    for (double power = ratio; power * count * count > TOLERANCE; power *= ratio) {
      count++;
    }
    return count;
  }

  /**
   * cₙ / (4π σ₁ r²). In a shell with outer radius b the radial part is r⁻ⁿ⁻¹ (1 + α (r/b)²ⁿ⁺¹). α
   * follows from the admittance σ r f′/f, which is 0 at the scalp and continuous inwards; no power
   * in this form exceeds 1, so high degrees cannot overflow.
   */
  private double[] coefficients(double radiusMm, int terms) {
    double[] radii = head.radiiMm();
    double[] sigma = head.conductivities();
    double[] result = new double[terms + 1];
    double scale = 1e6 / (4 * Math.PI * sigma[0] * radiusMm * radiusMm);
    for (int n = 1; n <= terms; n++) {
      double admittance = 0;
      double product = scale;
      for (int shell = radii.length - 1; shell >= 0; shell--) {
        double inner = shell == 0 ? 0 : radii[shell - 1];
        double alpha = (admittance + sigma[shell] * (n + 1)) / (sigma[shell] * n - admittance);
        double atInner = alpha * Math.pow(inner / radii[shell], 2 * n + 1);
        admittance = sigma[shell] * (n * atInner - (n + 1)) / (atInner + 1);
        if (radiusMm > inner) {
          product *=
              (1 + alpha * Math.pow(Math.min(1, radiusMm / radii[shell]), 2 * n + 1))
                  / (1 + atInner);
        }
      }
      result[n] = product;
    }
    return result;
  }

  private record Sums(double[] radial, double[] tangential) {}

  /**
   * Σ cₙ ratioⁿ⁻¹ n Pₙ and Σ cₙ ratioⁿ⁻¹ Pₙ′, with the points in the inner loop so that it
   * vectorises.
   */
  private static Sums sum(double[] coefficients, double ratio, double[] cosines) {
    int count = cosines.length;
    double[] radial = new double[count];
    double[] tangential = new double[count];
    double[] previous = new double[count];
    double[] current = cosines.clone();
    double[] slope = new double[count];
    Arrays.fill(previous, 1);
    Arrays.fill(slope, 1);
    double power = 1;
    for (int n = 1, last = Math.min(terms(ratio), coefficients.length - 1); n <= last; n++) {
      double weight = coefficients[n] * power;
      double degree = n;
      double ahead = (2.0 * n + 1) / (n + 1);
      double behind = degree / (n + 1);
      for (int e = 0; e < count; e++) {
        double p = current[e];
        radial[e] += weight * degree * p;
        tangential[e] += weight * slope[e];
        slope[e] = (degree + 1) * p + cosines[e] * slope[e];
        current[e] = ahead * cosines[e] * p - behind * previous[e];
        previous[e] = p;
      }
      power *= ratio;
    }
    return new Sums(radial, tangential);
  }
}
