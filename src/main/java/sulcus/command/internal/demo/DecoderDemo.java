package sulcus.command.internal.demo;

import java.nio.file.Path;

/** Toda's study in small: reaches are decoded from currents, and tested on a second session. */
public final class DecoderDemo implements DemoPart {
  @Override
  public String id() {
    return "decoder";
  }

  @Override
  public void run(Steps steps, Path folder) {
    Path training = folder.resolve("training");
    Path test = folder.resolve("test");
    Path field = folder.resolve("lead-field");
    Path prior = folder.resolve("prior");
    Path currents = folder.resolve("currents");
    Path decoder = folder.resolve("decoder");
    steps.run("simulate", "study", "reaching", "trials", 48, "output", training);
    steps.run("simulate", "study", "reaching", "trials", 8, "seed", 2, "output", test);
    steps.run(
        "lead-field",
        "head",
        "template",
        "sensors",
        training,
        "transform",
        training,
        "meg-model",
        "sphere",
        "output",
        field);
    steps.run(
        "fmri-prior",
        "head",
        "template",
        "map",
        training.resolve("fmri.nii.gz"),
        "threshold",
        3.5,
        "output",
        prior);
    steps.run(
        "bayesian-inverse",
        "data",
        training,
        "lead-field",
        field,
        "prior",
        prior,
        "baseline",
        "-1,-0.5",
        "time",
        "-0.3,0.7",
        "window",
        0,
        "artifacts",
        "standard",
        "output",
        currents);
    steps.run(
        "train-decoder",
        "data",
        training,
        "estimate",
        currents,
        "target",
        "x,y",
        "time",
        "-0.5,1",
        "strongest",
        40,
        "bin",
        0.04,
        "lags",
        6,
        "output",
        decoder);
    steps.run("decode", "decoder", decoder, "data", test, "output", folder.resolve("path"));
    steps
        .job()
        .note("The figures are decoder/weights.png and path/trajectory.png, in " + id() + ".");
  }
}
