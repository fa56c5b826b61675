package sulcus.anatomy.register;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import sulcus.anatomy.Tissue;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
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

  private static final double LEAST_CORRELATION = 0.85;
  private static final double MOST_DISTORTION = 1.4;

  private Template() {}

  /**
   * The affine map from a head's world frame to MNI space, which lays its brain on the template's.
   *
   * @param corrected the T1 image without its shading, or the labels again if there is none
   * @param labels of {@link Tissue}
   */
  public static Transform toMni(Volume corrected, Volume labels, Monitor monitor) {
    Transform same = Transform.identity(Frame.MRI, Frame.MNI);
    if (corrected.space() == Volume.Space.MNI) {
      return same;
    }
    Volume brain = Pyramid.reduced(brain(corrected, labels).canonical(), 2);
    Volume reference = ReferenceBrain.read();
    Transform map = Registration.align(brain, reference, Registration.Model.AFFINE, monitor);
    double correlation = correlation(Pyramid.reduced(brain, 4), Pyramid.reduced(reference, 4), map);
    double[] stretches = map.linear().svd().values();
    String fit =
        "The brain matches the template's with a correlation of "
            + Text.number(correlation, 2)
            + ", when stretched by "
            + Text.number(stretches[2], 3)
            + " to "
            + Text.number(stretches[0], 3)
            + ".";
    if (correlation >= LEAST_CORRELATION && stretches[0] < MOST_DISTORTION * stretches[2]) {
      monitor.note(fit);
    } else {
      monitor.warn(
          fit
              + " That is a poor fit, so MNI coordinates and estimated fiducials are doubtful."
              + " Check the labels and the image's orientation.");
    }
    return map.then(same);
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
    for (int i = 0; i < values.length; i++) {
      int depth = Math.round(labels.values()[i]) - Tissue.CSF.label();
      if (depth >= 0 && Float.isFinite(image[i])) {
        values[i] = painted ? BRIGHTNESS[Math.min(depth, 2)] : image[i];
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
