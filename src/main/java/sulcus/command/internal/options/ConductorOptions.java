package sulcus.command.internal.options;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import sulcus.analysis.Head;
import sulcus.analysis.VoxelConductor;
import sulcus.anatomy.HeadModel;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.FiniteElements;
import sulcus.geometry.Volume;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;

/** Reads the options that choose finite elements, and with them the head. */
public record ConductorOptions(
    Kind conductor, String labels, double[] conductivities, double elementMm) {
  public static final String CONDUCTOR =
      "bem takes the head's surfaces or spheres. fem takes finite elements on its labels, so that"
          + " CSF and holes count; the head may then be an image of labels.";
  public static final String LABELS =
      "For fem: the head's labels with a hole, a lesion or a new tissue (6 and up) painted in."
          + " Empty for the head's own.";
  public static final String CONDUCTIVITIES =
      "For fem: one for each label from the highest down, ending with white, grey, CSF, skull and"
          + " scalp. Empty for 0.14 in white matter, 1.79 in CSF, and the head's own otherwise.";
  public static final String ELEMENT =
      "For fem: an element's edge. Each reads the labels at 2 x 2 x 2 places.";

  /** The choices of the option {@code conductor}. */
  public enum Kind {
    BEM,
    FEM;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** {@code withCortex} says whether an image of labels needs one built. */
  public Head head(Job job, String head, boolean withCortex) {
    if (conductor == Kind.BEM) {
      if (!labels.isBlank()
          || conductivities.length > 0
          || elementMm != FiniteElements.USUAL_ELEMENT_MM) {
        throw new UsageException(
            "--labels, --conductivities and --element-size need --conductor fem. For boundary"
                + " elements, give head-model the conductivities.");
      }
      return Head.read(head, job);
    }
    boolean isModel =
        head.equalsIgnoreCase(Head.SPHERE)
            || TemplateHead.isName(head)
            || (Manifest.existsIn(job.path(head))
                && Manifest.read(job.path(head)).kind().equals(HeadFiles.KIND));
    Head model =
        isModel
            ? Head.read(head, job)
            : Head.fromLabels(
                job.require("--head", head, Volume.class, "a head model or an image of labels"),
                withCortex,
                job);
    VoxelConductor voxels =
        new VoxelConductor().conductivities(conductivities).elementSize(elementMm);
    if (model.hasModel()) {
      job.resolved(
          "conductivities",
          Arrays.stream(voxels.conductivitiesOf(model.model()))
              .mapToObj(sigma -> Text.number(sigma, 15))
              .collect(Collectors.joining(",")));
    }
    return model.finiteElements(
        labels.isBlank()
            ? voxels
            : voxels.labels(job.require("--labels", labels, Volume.class, "an image of labels")));
  }

  /** Says in the result's head that its surfaces were not the conductor. */
  public void record(HeadModel head, Job job) {
    if (conductor == Kind.FEM) {
      Map<String, Object> figures = HeadFiles.describe(head);
      figures.put("model", "labels");
      figures.remove("conductivities_s_per_m");
      job.result("head", figures);
    }
  }
}
