package sulcus.command.internal.demo;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Goes from a head, a BOLD run and EEG to Babiloni's three maps. */
public final class LinearInverseDemo implements DemoPart {
  @Override
  public String id() {
    return "linear-inverse";
  }

  @Override
  public void run(Steps steps, Path folder) {
    Path data = folder.resolve("data");
    Path bold = data.resolve("bold.nii");
    Path field = folder.resolve("lead-field");
    Path activation = folder.resolve("activation");
    Path prior = folder.resolve("prior");
    steps.run(
        "simulate",
        "study",
        "patches",
        "places",
        "-40,-22,60,42,-22,58",
        "noise-level",
        0.2,
        "bold",
        true,
        "output",
        data);
    steps.run("lead-field", "head", "template", "sensors", data, "output", field);
    steps.run("fmri-activation", "bold", bold, "output", activation);
    steps.run(
        "fmri-prior",
        "head",
        "template",
        "map",
        activation,
        "cluster",
        5,
        "bold",
        bold,
        "output",
        prior);
    List<Object> view = new ArrayList<>();
    for (String metric : List.of("none", "diag", "corr")) {
      Path estimate = folder.resolve(metric);
      steps.run(
          "linear-inverse",
          "data",
          data,
          "lead-field",
          field,
          "prior",
          prior,
          "fmri",
          metric,
          "time",
          "0.05,0.2",
          "output",
          estimate);
      steps.run(
          "evaluate",
          "estimate",
          estimate,
          "truth",
          data,
          "output",
          folder.resolve(metric + "-scores"));
      view.addAll(List.of("estimate", estimate));
    }
    view.addAll(List.of("time", 0.124, "output", folder.resolve("three-maps.png")));
    steps.run("view", view.toArray());
    steps
        .job()
        .note(
            "linear-inverse/three-maps.png shows both hand areas without the fMRI, with its map,"
                + " and with its coupling too.");
  }
}
