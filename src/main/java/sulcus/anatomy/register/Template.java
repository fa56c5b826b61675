package sulcus.anatomy.register;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Tissue;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.linalg.Matrix;

/** The way from a head to MNI space, and the landmarks that it brings back. */
public final class Template {
  // Places on Colin27's skin, in MNI space.
  private static final Vec3 NASION = new Vec3(0, 84, -40);
  private static final Vec3 LEFT_EAR = new Vec3(-85, -19, -48);
  private static final Vec3 RIGHT_EAR = new Vec3(85, -19, -48);
  private static final Vec3 INION = new Vec3(0, -118, -30);

  /** A scalp that is further from the expected nasion has been defaced. */
  private static final double NASION_REACH_MM = 10;

  private static final double REACH_MM = 25;

  /** How bright CSF, grey and white matter are in a T1 image. */
  private static final float[] BRIGHTNESS = {0.3f, 0.75f, 1};

  /** What is registered, and the correlation below which its fit is doubtful. */
  private enum Part {
    BRAIN(0.85),
    /** No two people's folds match. */
    CORTEX(0.7),
    INNER_SKULL(0.94);

    private final double leastCorrelation;

    Part(double leastCorrelation) {
      this.leastCorrelation = leastCorrelation;
    }
  }

  private static final double MOST_DISTORTION = 1.4;

  /** No one lies in a scanner with the head turned further. */
  private static final double MOST_TURN_DEGREES = 60;

  /** About where the cortex lies in MNI space. */
  private static final Sphere BRAIN = new Sphere(Frame.MNI, new Vec3(0, -18, 15), 70);

  /** Brains that other programs have brought into MNI space lie up to this far from Colin27. */
  private static final double SAME_SPACE_MM = 5;

  private Template() {}

  /**
   * The affine map from a head's world frame to MNI space, which lays its brain on the template's.
   * A header that says MNI is believed only if the registration agrees.
   *
   * @param corrected the T1 image without its shading, or the labels again if there is none
   * @param labels of {@link Tissue}
   */
  public static Transform toMni(Volume corrected, Volume labels, Monitor monitor) {
    Volume brain = Pyramid.reduced(brain(corrected, labels).canonical(), 2);
    Transform map = fit(brain, ReferenceBrain.read(), Part.BRAIN, monitor);
    if (corrected.space() != Volume.Space.MNI) {
      return map;
    }
    double offMm =
        BRAIN.mesh(2).vertices().list().stream()
            .mapToDouble(p -> map.apply(p).distance(p))
            .average()
            .orElseThrow();
    if (offMm <= SAME_SPACE_MM) {
      monitor.note("The image is in MNI space, as its header says.");
      return Transform.identity(Frame.MRI, Frame.MNI);
    }
    monitor.warn(
        "The image's header says that it is in MNI space, but its brain lies "
            + Text.number(offMm, 2)
            + " mm from the template's. MNI coordinates come from the registration instead.");
    return map;
  }

  /** The same for a head with no scan, from its cortex: both hemispheres, white or pial. */
  public static Transform toMni(Mesh cortex, Monitor monitor) {
    Volume solid = Solids.filled(cortex, monitor);
    return fit(solid, Solids.cerebrum(ReferenceBrain.read(), solid), Part.CORTEX, monitor);
  }

  /** The same from the inner skull alone, which is less exact. */
  public static Transform skullToMni(Mesh innerSkull, Monitor monitor) {
    return fit(
        Solids.filled(innerSkull, monitor),
        Solids.cavity(ReferenceBrain.read()),
        Part.INNER_SKULL,
        monitor);
  }

  private static Transform fit(Volume image, Volume reference, Part part, Monitor monitor) {
    String name = Text.lower(part.name()).replace('_', ' ');
    Transform map =
        Registration.align(
            image, reference, Registration.Model.AFFINE, part == Part.BRAIN, monitor);
    double turn =
        Stream.of(Vec3.X, Vec3.Y, Vec3.Z)
            .mapToDouble(axis -> Math.toDegrees(map.turn(axis).angle(axis)))
            .max()
            .orElseThrow();
    if (turn > MOST_TURN_DEGREES) {
      monitor.warn(
          "The "
              + name
              + " lies turned by "
              + Math.round(turn)
              + "° from the template's, so its file probably mislabels the axes, and left and right"
              + " may be swapped too. Export it again with its geometry.");
    }
    double correlation = correlation(Pyramid.reduced(image, 4), Pyramid.reduced(reference, 4), map);
    double[] stretches = map.linear().svd().values();
    String fit =
        "The "
            + name
            + " matches the template's with a correlation of "
            + Text.number(correlation, 2)
            + ", when stretched by "
            + Text.number(stretches[2], 3)
            + " to "
            + Text.number(stretches[0], 3)
            + ".";
    if (correlation >= part.leastCorrelation && stretches[0] < MOST_DISTORTION * stretches[2]) {
      monitor.note(fit);
    } else {
      monitor.warn(
          fit
              + " That is a poor fit, so MNI coordinates and estimated fiducials are doubtful."
              + " Check that the "
              + name
              + " is whole, and that its axes point right, forward and up.");
    }
    return map.then(Transform.identity(Frame.MRI, Frame.MNI));
  }

  /**
   * Writes the brain that {@link #toMni} registers to into a folder, from a head that is in MNI
   * space.
   */
  public static void writeReference(Volume corrected, Volume labels, Path folder) {
    ReferenceBrain.write(brain(corrected, labels), folder);
  }

  /** The image inside the skull, and 0 elsewhere. */
  private static Volume brain(Volume corrected, Volume labels) {
    boolean painted = Arrays.equals(corrected.values(), labels.values());
    float[] image =
        (corrected.grid().equals(labels.grid())
                ? corrected
                : corrected.resampled(labels.grid(), false))
            .values();
    float[] values = new float[labels.grid().size()];
    boolean found = false;
    // Dura, vessels and marrow that lie inside the skull's label are no part of the brain's shape.
    float fluid =
        BRIGHTNESS[0]
            * (float)
                IntStream.range(0, values.length)
                    .filter(
                        i ->
                            labels.values()[i] == Tissue.WHITE_MATTER.label()
                                && Float.isFinite(image[i]))
                    .mapToDouble(i -> image[i])
                    .average()
                    .orElse(Double.POSITIVE_INFINITY);
    for (int i = 0; i < values.length; i++) {
      int depth = Math.round(labels.values()[i]) - Tissue.CSF.label();
      if (depth >= 0 && Float.isFinite(image[i])) {
        values[i] =
            painted
                ? BRIGHTNESS[Math.min(depth, 2)]
                : depth == 0 ? Math.min(image[i], fluid) : image[i];
        found = true;
      }
    }
    if (!found) {
      throw new InputException(
          "The labels hold no brain. Label CSF as 3, grey matter as 4 and white matter as 5.");
    }
    return labels.with(labels.grid(), values);
  }

  /** Pearson's r over the reference's voxels. */
  private static double correlation(Volume brain, Volume reference, Transform map) {
    ToDoubleFunction<Vec3> sampler = brain.sampler();
    Transform back = map.inverse();
    Grid grid = reference.grid();
    Matrix pairs =
        Matrix.of(
            2,
            grid.size(),
            (row, at) ->
                row == 0
                    ? reference.values()[at]
                    : sampler.applyAsDouble(back.apply(grid.position(at))));
    Matrix centred = pairs.minusPerRow(pairs.rowMeans());
    Matrix products = centred.timesTransposed(centred);
    return products.get(0, 1)
        / Math.max(Math.sqrt(products.get(0, 0) * products.get(1, 1)), Double.MIN_NORMAL);
  }

  /** The nasion and the preauricular points, estimated from their places in MNI space. */
  public static Landmarks landmarks(Transform toMni, Mesh scalp) {
    MeshIndex index = new MeshIndex(scalp);
    return new Landmarks(
        toMni.from(),
        onScalp(NASION, Vec3.Y, NASION_REACH_MM, toMni, index),
        onScalp(LEFT_EAR, Vec3.X, REACH_MM, toMni, index),
        onScalp(RIGHT_EAR, Vec3.X, REACH_MM, toMni, index));
  }

  /** The inion, estimated from its place in MNI space. */
  public static Vec3 inion(Transform toMni, Mesh scalp) {
    return onScalp(INION, Vec3.Y, REACH_MM, toMni, new MeshIndex(scalp));
  }

  /** A place moved in or out along an axis to the scalp; it stays if the scalp is out of reach. */
  private static Vec3 onScalp(
      Vec3 place, Vec3 axis, double reachMm, Transform toMni, MeshIndex scalp) {
    Frame.MNI.require(toMni.to());
    toMni.from().require(scalp.mesh().vertices().frame());
    Transform back = toMni.inverse();
    Vec3 expected = back.apply(place);
    Vec3 direction = back.turn(axis).unit();
    return scalp
        .crossings(expected.minus(direction.times(reachMm)), direction, 2 * reachMm)
        .stream()
        .map(MeshIndex.Hit::point)
        .min(Comparator.comparingDouble(expected::distance))
        .orElse(expected);
  }
}
