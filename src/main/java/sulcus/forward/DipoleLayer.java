package sulcus.forward;

import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.linalg.Matrix;

/**
 * A closed layer of radial dipoles inside a spherical head, which stands for all sources below it.
 */
public final class DipoleLayer {
  /** The papers' layer: 1280 dipoles. */
  private static final int SUBDIVISIONS = 3;

  private static final int MOST_SUBDIVISIONS = 4;
  private static final int CORTEX_SUBDIVISIONS = 4;

  /**
   * Single dipoles show through when the brain's surface is nearer than this share of their
   * spacing.
   */
  private static final double LEAST_GAP = 0.7;

  private final SphericalHead head;
  private final double radiusMm;
  private final SourceSpace dipoles;
  private @Nullable Matrix transfer;

  private DipoleLayer(SphericalHead head, double radiusMm, int subdivisions) {
    this.head = head;
    this.radiusMm = radiusMm;
    dipoles =
        SourceSpace.radial(
            head.scalp().withRadius(radiusMm), subdivisions, SourceSpace.Placement.TRIANGLES);
  }

  /** 1280 dipoles at a share of the scalp's radius. */
  public static DipoleLayer in(SphericalHead head, double shareOfScalp) {
    double brain = head.brain().radiusMm() / head.scalp().radiusMm();
    if (!(shareOfScalp > 0 && shareOfScalp < 0.998 * brain)) {
      throw new InputException(
          "‘layer radius’ "
              + Text.number(shareOfScalp)
              + " does not put the layer inside the brain, which ends at "
              + Text.number(brain)
              + " of the scalp's radius. Choose a smaller value.");
    }
    return new DipoleLayer(head, shareOfScalp * head.scalp().radiusMm(), SUBDIVISIONS);
  }

  /**
   * This layer, or a finer one if it lies too near the brain's surface to give a smooth potential.
   */
  public DipoleLayer fineEnoughForPotential(Monitor monitor) {
    if (isFineEnough()) {
      return this;
    }
    DipoleLayer finer = new DipoleLayer(head, radiusMm, MOST_SUBDIVISIONS);
    String gap =
        "The layer lies only "
            + Text.number(head.brain().radiusMm() - radiusMm, 2)
            + " mm below the brain's surface";
    if (finer.isFineEnough()) {
      monitor.note(gap + ", so it has " + finer.dipoles.size() + " dipoles.");
    } else {
      monitor.warn(
          gap
              + ": even "
              + finer.dipoles.size()
              + " dipoles show through in the cortical potential. Lower ‘layer radius’.");
    }
    return finer;
  }

  private boolean isFineEnough() {
    return head.brain().radiusMm() - radiusMm
        >= LEAST_GAP * radiusMm * Math.sqrt(4 * Math.PI / dipoles.size());
  }

  public SourceSpace dipoles() {
    return dipoles;
  }

  /**
   * Where the cortical potential is given: on the brain's sphere, or projected from there along the
   * radii on the head's cortex.
   */
  public SourceSpace cortex() {
    Cortex cortex = head.cortex();
    return cortex == null ? cortexOf(head) : cortex.usualSources(SourceSpace.Placement.VERTICES);
  }

  /** The points of any head's brain sphere. */
  public static SourceSpace cortexOf(SphericalHead head) {
    return SourceSpace.radial(head.brain(), CORTEX_SUBDIVISIONS, SourceSpace.Placement.VERTICES);
  }

  /** Electrodes × dipoles, in V per A·m. */
  public Matrix gain(Points electrodes, Monitor monitor) {
    return ConcentricSpheres.of(head).gain(electrodes, dipoles, Orientation.NORMAL, monitor);
  }

  /** Cortical points × dipoles, in V per A·m; computed once, and not to be changed. */
  public synchronized Matrix toCortex(Monitor monitor) {
    if (transfer == null) {
      transfer =
          ConcentricSpheres.of(head)
              .radialPotentials(
                  head.brain().radiusMm(),
                  cortex().positions().map(head.brain()::direction).list(),
                  radiusMm,
                  dipoles.normals(),
                  monitor);
    }
    return transfer;
  }
}
