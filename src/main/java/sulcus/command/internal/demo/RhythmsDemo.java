package sulcus.command.internal.demo;

import java.nio.file.Path;

/** Finds a resting rhythm, a rhythm that falls with a movement, and a directed link. */
public final class RhythmsDemo implements DemoPart {
  @Override
  public String id() {
    return "rhythms";
  }

  @Override
  public void run(Steps steps, Path folder) {
    Path data = folder.resolve("data");
    Path trials = folder.resolve("trials");
    Path field = folder.resolve("lead-field");
    Path filter = folder.resolve("filter");
    steps.run("simulate", "study", "rhythms", "sensors", "biosemi-64", "output", data);
    steps.run("epoch", "data", data, "window", "-1.5,3", "output", trials);
    steps.run(
        "lead-field",
        "head",
        "template",
        "sensors",
        trials,
        "orientation",
        "free",
        "output",
        field);
    steps.run(
        "linear-inverse",
        "data",
        trials,
        "lead-field",
        field,
        "method",
        "eloreta",
        "measure",
        "log-power",
        "time",
        "0.5,1.5",
        "output",
        filter);
    steps.run("spectrum", "data", data, "output", folder.resolve("spectrum"));
    steps.run(
        "time-frequency",
        "data",
        trials,
        "estimate",
        filter,
        "frequencies",
        "6,20,1",
        "baseline",
        "auto",
        "step",
        0.1,
        "bands",
        "mu=9:13",
        "output",
        folder.resolve("time-frequency"));
    steps.run(
        "connectivity",
        "data",
        data,
        "estimate",
        filter,
        "atlas",
        "aal:Precentral_L,Precentral_R,Occipital_Mid_L,Occipital_Sup_R",
        "method",
        "pdc",
        "band",
        "9,13",
        "output",
        folder.resolve("connectivity"));
    steps
        .job()
        .note(
            "rhythms/time-frequency/time-frequency.png shows the mu rhythm fall in the left hand"
                + " area, and rhythms/connectivity/arrows.png that it drives the right one.");
  }
}
