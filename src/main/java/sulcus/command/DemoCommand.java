package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;

/** A whole worked study. */
@Plugin(
    type = SulcusCommand.class,
    name = "demo",
    label = "Sulcus Demo",
    priority = 1000,
    headless = true,
    description =
        "Simulates a finger-movement study and images it with the commands that a user would run."
            + " In the shell, the output defaults to a new folder sulcus-demo.")
public final class DemoCommand extends WritingCommand {
  @Override
  protected void execute(Job job) {
    Path target =
        output.isBlank()
            ? job.host().unsavedResult("demo").orElseGet(this::freeFolder)
            : job.outputPath(output);
    Path folder = job.beginFolder(target, "demo", overwrite);
    Steps steps = new Steps(job);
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
    job.note(
        "The figures are left-hand.png, right-hand.png and rhythm.png. Each hand shows over the"
            + " opposite hemisphere.");
  }

  private Path freeFolder() {
    return Stream.iterate(1, n -> n + 1)
        .map(n -> Path.of("sulcus-demo" + (n == 1 ? "" : "-" + n)))
        .filter(path -> overwrite || !Files.exists(path))
        .findFirst()
        .orElseThrow();
  }
}
