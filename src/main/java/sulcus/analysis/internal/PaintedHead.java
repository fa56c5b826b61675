package sulcus.analysis.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.boundary.Boundaries;
import sulcus.anatomy.register.Template;
import sulcus.anatomy.segment.Field;
import sulcus.anatomy.segment.Mask;
import sulcus.anatomy.segment.Segmentation;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.forward.FiniteElements;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;

/** The surfaces, fiducials and cortex of labels that may have holes and further tissues. */
public final class PaintedHead {
  private static final int WHITE = Tissue.WHITE_MATTER.label();

  private PaintedHead() {}

  public static HeadModel of(Volume labels, boolean withCortex, Monitor monitor) {
    // Holes are meant here, so their mending is not told: it only gives the surfaces their shape.
    Segmentation whole =
        Segmentation.ofLabels(
            FiniteElements.highestLabel(labels) > WHITE ? withoutOwnTissues(labels) : labels,
            monitor.quiet());
    if (whole.brainOnly()) {
      throw new InputException(
          "‘head’ holds a brain without skull or scalp. Give the labels of a whole head.");
    }
    boolean isBrain = whole.millilitres(Tissue.WHITE_MATTER) > 0;
    if (withCortex && isBrain) {
      HeadAssembly parts = new HeadAssembly(false, monitor);
      parts.wholeHead("‘head’", whole);
      return parts.surfaces(
          HeadAssembly.USUAL_SUBDIVISIONS, Optional.empty(), bare -> Optional.empty(), 0);
    }
    List<Mesh> surfaces =
        Boundaries.fromLabels(whole.labels(), HeadAssembly.USUAL_SUBDIVISIONS, monitor);
    Transform toMni = isBrain ? Template.toMni(whole.labels(), whole.labels(), monitor) : null;
    return new SurfaceHead(
        surfaces,
        SphericalHead.customaryConductivities(3),
        null,
        labels.surfaceOffset(),
        toMni == null ? null : Template.landmarks(toMni, surfaces.get(2)),
        toMni);
  }

  /** Each voxel of a further tissue takes the nearest of the usual ones. */
  private static Volume withoutOwnTissues(Volume labels) {
    float[] values = labels.values().clone();
    float[] least = new float[values.length];
    Arrays.fill(least, Float.POSITIVE_INFINITY);
    for (Tissue tissue : Tissue.values()) {
      Field distance = Mask.of(labels.grid(), i -> labels.values()[i] == tissue.label()).distance();
      for (int i = 0; i < values.length; i++) {
        if (labels.values()[i] > WHITE && distance.at(i) < least[i]) {
          least[i] = distance.at(i);
          values[i] = tissue.label();
        }
      }
    }
    return labels.with(labels.grid(), values);
  }
}
