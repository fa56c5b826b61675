package sulcus.command.internal.demo;

import java.nio.file.Path;
import java.util.List;

/** Images simulated finger movements with the dipole layer. */
public final class DipoleLayerDemo implements DemoPart {
  @Override
  public String id() {
    return "dipole-layer";
  }

  /** Its figures are the first that a new user looks for, so they lie at the top. */
  @Override
  public Path folderIn(Path demo) {
    return demo;
  }

  @Override
  public void run(Steps steps, Path folder) {
    Path recording = folder.resolve("recording");
    steps.run("simulate", "study", "finger-movements", "output", recording);

    Path trials = folder.resolve("trials");
    steps.run(
        "epoch",
        "data",
        recording,
        "events",
        "left,right",
        "window",
        "-0.2,0.3",
        "band",
        "0.3,50",
        "reject",
        "150uV",
        "output",
        trials);
    for (String hand : List.of("left", "right")) {
      Path estimate = folder.resolve(hand + "-hand");
      steps.run(
          "dipole-layer",
          "data",
          trials,
          "condition",
          hand,
          "head",
          "template",
          "filter",
          "pwf",
          "image",
          "potential",
          "time",
          "0,0.2",
          "output",
          estimate);
      steps.run(
          "view",
          "estimate",
          estimate,
          "time",
          "0.05",
          "output",
          folder.resolve(hand + "-hand.png"));
    }

    Path rhythm = folder.resolve("rhythm-trials");
    Path power = folder.resolve("rhythm");
    steps.run(
        "epoch",
        "data",
        recording,
        "events",
        "left,right",
        "window",
        "-1,1.5",
        "band",
        "8,30",
        "output",
        rhythm);
    steps.run(
        "dipole-layer",
        "data",
        rhythm,
        "condition",
        "right",
        "versus",
        "left",
        "head",
        "template",
        "image",
        "potential",
        "measure",
        "power",
        "time",
        "0.3,1.3",
        "output",
        power);
    steps.run("view", "estimate", power, "output", folder.resolve("rhythm.png"));
    steps
        .job()
        .note(
            "The figures are left-hand.png, right-hand.png and rhythm.png. Each hand shows over the"
                + " opposite hemisphere.");
  }
}
