package sulcus.forward;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Cache;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * The boundary element method on a head's nested surfaces: linear elements with Galerkin's
 * weighting, and the isolated-skull approach. The equations are factored when first needed, and
 * kept for all further sensors.
 *
 * <p>With U the potential that the sources would give on the inner skull if no current left it, the
 * potential on all surfaces is (see {@link SurfaceEquations} for A and M)
 *
 * <pre>V = σ₁ / (σ₁ − σ₂) · (U − σ₂ A⁻¹ M U)</pre>
 *
 * so sources meet the inner skull alone, and the small potential outside it is never a difference
 * of large ones.
 */
public final class BoundaryElements {
  /** V's formula has a removable pole where brain and skull conduct alike. */
  private static final double LEAST_CONTRAST = 1e-4;

  /** μ₀ / 4π, in T·m/A. */
  private static final double MAGNETIC = 1e-7;

  private final List<Boundary> surfaces;
  private final double[] sigma;
  private final Cache cache;
  private @Nullable SurfaceEquations isolated;
  private @Nullable SurfaceEquations whole;

  private BoundaryElements(SurfaceHead head, Cache cache) {
    this.cache = cache;
    surfaces =
        Parallel.map(
            "", head.surfaces().size(), Monitor.SILENT, k -> new Boundary(head.surfaces().get(k)));
    sigma = Arrays.copyOf(head.conductivities(), surfaces.size() + 1);
    if (Math.abs(sigma[1] / sigma[0] - 1) < LEAST_CONTRAST) {
      sigma[1] = sigma[0] * (1 - LEAST_CONTRAST);
    }
  }

  /** The head's surfaces must be closed and nested. Its equations are kept in the user's cache. */
  public static BoundaryElements of(SurfaceHead head) {
    return of(head, Cache.ofUser());
  }

  static BoundaryElements of(SurfaceHead head, Cache cache) {
    return new BoundaryElements(head, cache);
  }

  /**
   * The gain at the points of the scalp nearest to the electrodes, against the scalp's mean; V per
   * A·m.
   */
  public Gain eeg(Points electrodes, Monitor monitor) {
    if (surfaces.size() == 1) {
      throw new InputException(
          "The head has an inner skull alone, which serves only MEG. Give a ‘head’ with an outer"
              + " skull and a scalp, or ‘channels’ meg.");
    }
    Boundary scalp = surfaces.get(surfaces.size() - 1);
    scalp.mesh.vertices().frame().require(electrodes.frame());
    Matrix weights = Matrix.zeros(electrodes.size(), vertices(surfaces.size()));
    for (int e = 0; e < electrodes.size(); e++) {
      if (!electrodes.get(e).isFinite()) {
        throw new InputException(
            "Electrode " + (e + 1) + " has no finite position. Correct it in ‘sensors’.");
      }
      MeshIndex.Hit hit = scalp.index().nearest(electrodes.get(e));
      double[] shares = scalp.index().weights(hit.triangle(), hit.point());
      for (int k = 0; k < 3; k++) {
        weights.set(e, vertices(surfaces.size() - 1) + scalp.corner(hit.triangle(), k), shares[k]);
      }
    }
    return through(weights, monitor);
  }

  /** The gain at coils, with the volume currents of all the head's compartments. */
  public Gain meg(Coils coils, Monitor monitor) {
    return meg(coils, surfaces.size(), monitor);
  }

  /** The same as if the skull let no current through, which is much quicker. */
  public Gain megOfInnerSkull(Coils coils, Monitor monitor) {
    return meg(coils, 1, monitor);
  }

  private Gain meg(Coils coils, int count, Monitor monitor) {
    requireOutside(coils, count, monitor);
    Matrix weights = Matrix.zeros(coils.size(), vertices(count));
    Parallel.loop(
        "Integrating over the coils",
        coils.size(),
        monitor,
        c -> {
          for (int k = 0; k < count; k++) {
            Boundary.View view = surfaces.get(k).new View();
            double jump = sigma[k] - (k + 1 < count ? sigma[k + 1] : 0);
            Coils.Pickup pickup = coils.get(c);
            for (int at = 0; at < pickup.points().length; at += 4) {
              view.addCoil(
                  Vec3.of(pickup.points(), at),
                  pickup.normal().times(MAGNETIC * jump * pickup.points()[at + 3]),
                  weights.data(),
                  c * weights.columns() + vertices(k));
            }
          }
        });
    Gain volume = through(coils.toChannels(weights), monitor);

    return new Gain() {
      @Override
      public int channels() {
        return volume.channels();
      }

      @Override
      public Matrix of(SourceSpace sources, Orientation orientation, Monitor progress) {
        Matrix gain = volume.of(sources, orientation, progress);
        coils.addGain(FreeSpace::response, Vec3.ZERO, sources, gain, progress);
        return gain;
      }
    };
  }

  private void requireOutside(Coils coils, int count, Monitor monitor) {
    surfaces.get(0).mesh.vertices().frame().require(coils.frame());
    List<String> inSkull = coils.within(surfaces.get(0).index()::contains);
    if (!inSkull.isEmpty()) {
      throw new InputException(
          "The inner skull holds "
              + Text.count(inSkull.size(), "MEG sensor")
              + ": "
              + Text.list(inSkull)
              + ". Check ‘transform’, and that ‘head’ and ‘sensors’ are the same person's.");
    }
    List<String> inScalp = coils.within(surfaces.get(count - 1).index()::contains);
    if (!inScalp.isEmpty()) {
      monitor.warn(
          "The scalp holds "
              + Text.count(inScalp.size(), "MEG sensor")
              + ": "
              + Text.list(inScalp)
              + ". Check ‘transform’.");
    }
  }

  /** The vertices of the first few surfaces. */
  private int vertices(int count) {
    return surfaces.stream().limit(count).mapToInt(surface -> surface.size).sum();
  }

  /** The gain of sensors that weigh the potential on the inner skull, or on all surfaces. */
  private Gain through(Matrix weights, Monitor monitor) {
    Boundary skull = surfaces.get(0);
    Matrix onSkull = weights.columnRange(0, skull.size);
    if (weights.columns() > skull.size) {
      onSkull.add(-sigma[1], skull.timesMass(whole(monitor).divide(weights)));
      onSkull = onSkull.times(sigma[0] / (sigma[0] - sigma[1]));
    }
    return new SurfaceGain(skull, isolated(monitor).divide(onSkull));
  }

  private synchronized SurfaceEquations isolated(Monitor monitor) {
    if (isolated == null) {
      isolated = new SurfaceEquations(surfaces.subList(0, 1), sigma, cache, monitor);
    }
    return isolated;
  }

  private synchronized SurfaceEquations whole(Monitor monitor) {
    if (whole == null) {
      whole = new SurfaceEquations(surfaces, sigma, cache, monitor);
    }
    return whole;
  }
}
