package sulcus.forward;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Tissue;
import sulcus.core.Cache;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.internal.Conduction;
import sulcus.forward.internal.Tissues;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.linalg.Matrix;

/**
 * The finite element method on a head's labels, which may have CSF, holes and tissues of the user's
 * own. docs/finite-elements.md has the method.
 */
public final class FiniteElements {
  /** Each element reads 2 × 2 × 2 voxels of a usual scan. */
  public static final double USUAL_ELEMENT_MM = 2;

  private static final int BATCH = 1024;

  private final Volume labels;
  private final Conduction conduction;

  FiniteElements(
      Volume labels, double[] conductivities, double elementMm, Cache cache, Monitor monitor) {
    int highest = highestLabel(labels);
    if (conductivities.length < highest) {
      throw new InputException(
          "The labels go up to "
              + highest
              + ", but ‘conductivities’ has "
              + Text.count(conductivities.length, "value")
              + ". Give one for each label from the highest down, ending with white, grey, CSF,"
              + " skull and scalp.");
    }
    double[] sigma =
        IntStream.rangeClosed(0, conductivities.length)
            .mapToDouble(label -> label == 0 ? 0 : conductivities[conductivities.length - label])
            .toArray();
    if (IntStream.range(1, sigma.length)
        .anyMatch(
            label ->
                !(sigma[label] < 100)
                    || (label > Tissue.WHITE_MATTER.label()
                        ? sigma[label] < 0
                        : sigma[label] <= 0))) {
      throw new UsageException(
          "‘conductivities’ must be positive and in S/m, such as 0.14,0.33,1.79,0.01,0.33. Only a"
              + " tissue of your own may have 0, which makes it air.");
    }
    this.labels = labels;
    conduction = new Conduction(Tissues.of(labels, sigma, elementMm), cache, monitor);
  }

  /**
   * Builds the elements. Their solutions are kept in the user's cache.
   *
   * @param labels of {@link Tissue}, and from 6 up tissues of the user's own
   * @param conductivities in S/m, from the highest label down to the scalp's
   */
  public static FiniteElements of(
      Volume labels, double[] conductivities, double elementMm, Monitor monitor) {
    return new FiniteElements(labels, conductivities, elementMm, Cache.ofUser(), monitor);
  }

  /**
   * The highest label in an image.
   *
   * @throws InputException unless it is one volume of labels whose axes are known
   */
  public static int highestLabel(Volume labels) {
    if (labels.frames() > 1 || labels.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          "The labels must be one volume whose axes are known. Paint on the labels that segment"
              + " wrote, or give a NIfTI file with a qform or sform.");
    }
    int highest = 0;
    for (float value : labels.values()) {
      if (!(value >= 0 && value <= Byte.MAX_VALUE && value == (int) value)) {
        throw new InputException(
            "The labels have a voxel of "
                + (Float.isFinite(value) ? Text.number(value) : "NaN")
                + ". Give an image of whole numbers from 0 to 127, as segment writes.");
      }
      highest = Math.max(highest, (int) value);
    }
    if (highest < Tissue.CSF.label()) {
      throw new InputException(
          "The labels hold no brain. Label CSF as 3, grey matter as 4 and white matter as 5.");
    }
    return highest;
  }

  public int unknowns() {
    return conduction.unknowns();
  }

  /** Whether a place is within the skull, where dipoles can lie. */
  public boolean holds(Vec3 place) {
    return conduction.holds(place);
  }

  /**
   * The gain at the points of the skin nearest to the electrodes, against the skin's mean; V per
   * A·m.
   */
  public Gain eeg(Points electrodes, Monitor monitor) {
    Frame.MRI.require(electrodes.frame());
    return conduction.eeg(electrodes, monitor);
  }

  public Gain meg(Coils coils, Monitor monitor) {
    Frame.MRI.require(coils.frame());
    ToDoubleFunction<Vec3> label = labels.sampler();
    List<String> within = coils.within(place -> label.applyAsDouble(place) >= 1);
    if (!within.isEmpty()) {
      throw new InputException(
          "The head holds "
              + Text.count(within.size(), "MEG sensor")
              + ": "
              + Text.list(within)
              + ". Check ‘transform’, and that ‘head’ and ‘sensors’ are the same person's.");
    }
    double[] shapes =
        IntStream.range(0, coils.size())
            .mapToObj(coils::get)
            .flatMapToDouble(
                coil ->
                    DoubleStream.concat(
                        Arrays.stream(coil.points()), Arrays.stream(coil.normal().toArray())))
            .toArray();
    Gain volume =
        conduction.meg(
            coils.size(), shapes, (coil, places) -> field(coils.get(coil), places), monitor);
    Gain primary = FreeSpace.of(coils);
    return new Gain() {
      @Override
      public int channels() {
        return coils.channels();
      }

      @Override
      public Matrix of(SourceSpace sources, Orientation orientation, Monitor progress) {
        Matrix gain = coils.toChannels(volume.of(sources, orientation, progress));
        gain.add(1, primary.of(sources, orientation, progress));
        return gain;
      }
    };
  }

  private static double[][] field(Coils.Pickup coil, Points places) {
    double[][] field = new double[3][places.size()];
    for (int from = 0; from < places.size(); from += BATCH) {
      SourceBatch batch =
          new SourceBatch(places, from, Math.min(places.size(), from + BATCH), Vec3.ZERO);
      FreeSpace.response(coil, batch);
      for (int axis = 0; axis < 3; axis++) {
        System.arraycopy(batch.sums[axis], 0, field[axis], from, batch.size());
      }
    }
    return field;
  }
}
