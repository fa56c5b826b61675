package sulcus.command;

import java.nio.file.Path;
import java.util.List;

/** Finds the area of a patch on both walls of the paper's sulcus, and of a smaller one. */
final class CorticalPatchDemo implements DemoPart {
  @Override
  public String id() {
    return "cortical-patch";
  }

  @Override
  public void run(Steps steps, Path folder) {
    Path sulcus = folder.resolve("sulcus");
    steps.run("simulate", "study", "sulcus-patch", "noise-level", "0.05", "output", sulcus);
    for (String search : List.of("growth", "refined")) {
      steps.run(
          "cortical-patch",
          "data",
          sulcus,
          "lead-field",
          sulcus.resolve("lead-field"),
          "condition",
          "large",
          "time",
          "0,0.04",
          "search",
          search,
          "output",
          folder.resolve(search));
    }
    steps
        .job()
        .note(
            "The figures are patch.png and area.png, in cortical-patch/growth and"
                + " cortical-patch/refined.");
  }
}
