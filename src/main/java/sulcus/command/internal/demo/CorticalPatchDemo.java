package sulcus.command.internal.demo;

import java.nio.file.Path;

/** Finds the area of a patch on both walls of the paper's sulcus. */
public final class CorticalPatchDemo implements DemoPart {
  @Override
  public String id() {
    return "cortical-patch";
  }

  @Override
  public void run(Steps steps, Path folder) {
    Path sulcus = folder.resolve("sulcus");
    steps.run("simulate", "study", "sulcus-patch", "noise-level", "0.05", "output", sulcus);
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
        "area",
        "10,1000",
        "output",
        folder.resolve("fit"));
    steps.job().note("The figures are patch.png and area.png, in cortical-patch/fit.");
  }
}
