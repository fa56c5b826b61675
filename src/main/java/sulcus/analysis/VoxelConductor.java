package sulcus.analysis;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.forward.FiniteElements;
import sulcus.geometry.Volume;

/**
 * Finite elements as a head's conductor: on which labels, with which conductivities, and how fine.
 */
public final class VoxelConductor extends Settings<VoxelConductor> {
  /** White matter and CSF, in S/m. The other tissues conduct as the head's own compartments do. */
  private static final double WHITE = 0.14;

  private static final double CSF = 1.79;

  /** More of a cortex than this outside the labels' brain belongs to another head. */
  private static final double MOST_OUTSIDE = 0.05;

  private @Nullable Volume labels;
  private double[] conductivities = {};
  private double elementMm = FiniteElements.USUAL_ELEMENT_MM;

  /** On the head's own labels. */
  public VoxelConductor() {}

  /** Other labels of the same head, such as those with a hole or a lesion painted in. */
  public VoxelConductor labels(Volume painted) {
    return with(copy -> copy.labels = painted);
  }

  /**
   * In S/m, from the highest label down: any tissues of one's own, then white, grey, CSF, skull and
   * scalp.
   */
  public VoxelConductor conductivities(double... values) {
    return with(copy -> copy.conductivities = values.clone());
  }

  public VoxelConductor elementSize(double mm) {
    return with(copy -> copy.elementMm = within("‘element size’", mm, 1, 6));
  }

  Optional<Volume> labelsOf(Head head) {
    return Optional.ofNullable(labels).or(head::labels);
  }

  /** Those that were given, or else the usual ones for a head. */
  public double[] conductivitiesOf(HeadModel head) {
    double[] own =
        head.conductivities().length == 3
            ? head.conductivities()
            : SphericalHead.customaryConductivities(3);
    return conductivities.length > 0
        ? conductivities.clone()
        : new double[] {WHITE, own[0], CSF, own[1], own[2]};
  }

  FiniteElements build(Head head, Monitor monitor) {
    Volume image =
        labelsOf(head)
            .filter(
                any ->
                    head.hasModel()
                        && head.model() instanceof SurfaceHead real
                        && real.surfaces().size() == 3)
            .orElseThrow(
                () ->
                    new InputException(
                        "‘conductor’ fem needs the labels of a whole head, which ‘head’ lacks. Give"
                            + " a head that was built from ‘T1 scan’ or ‘labels’, or an image of"
                            + " labels."));
    FiniteElements elements =
        FiniteElements.of(image, conductivitiesOf(head.model()), elementMm, monitor);
    if (!elements.holds(head.surfaces().innerSkull().vertices().centroid())) {
      throw new InputException(
          "‘labels’ has no brain where ‘head’ has its own. Paint on that head's labels.nii.gz.");
    }
    monitor.note(
        "The finite elements of "
            + Text.number(elementMm)
            + " mm have "
            + elements.unknowns()
            + " unknowns.");
    return elements;
  }

  /**
   * The sources that lie within the labels' skull. A few of a cortex may be left out, but none of a
   * table.
   */
  static SourceSpace inside(
      FiniteElements elements, SourceSpace sources, String name, Monitor monitor) {
    int[] kept =
        IntStream.range(0, sources.size())
            .filter(s -> elements.holds(sources.positions().get(s)))
            .toArray();
    int outside = sources.size() - kept.length;
    String fault =
        name
            + ": "
            + outside
            + " of "
            + Text.count(sources.size(), "source")
            + (outside == 1 ? " lies" : " lie")
            + " outside the labels' brain.";
    if (outside > (sources.surface() == null ? 0 : MOST_OUTSIDE * sources.size())) {
      throw new InputException(
          fault + " Give sources in mm, in the labels' frame, and of the same person.");
    }
    if (outside > 0) {
      monitor.warn(fault + " They are left out.");
    }
    return sources.select(kept);
  }
}
