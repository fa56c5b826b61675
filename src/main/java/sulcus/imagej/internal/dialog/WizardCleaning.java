package sulcus.imagej.internal.dialog;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.io.result.Manifest;

/** The wizard's cleaning step, which takes each run through {@code preprocess}. */
final class WizardCleaning {
  private final Map<String, String> typed;
  private final WizardSteps steps;
  private final String recording;
  private final boolean continuous;
  private List<String> runs = List.of();

  WizardCleaning(
      Map<String, String> typed, WizardSteps steps, String recording, boolean continuous) {
    this.typed = typed;
    this.steps = steps;
    this.recording = recording;
    this.continuous = continuous;
  }

  /** The runs as they were given, or their cleaned copies. */
  List<String> runs() {
    return runs;
  }

  private String value(String key) {
    return typed.getOrDefault(key, "");
  }

  private boolean isTicked(String key) {
    return Boolean.parseBoolean(value(key));
  }

  WizardPage page() {
    WizardPage page =
        new WizardPage(
                typed,
                "Clean the data, or leave all of this empty if they are clean. Your files are not"
                    + " changed.")
            .listing(recording, value("read"))
            .options("preprocess", "bad");
    if (continuous) {
      page.tick(
              "find_bad",
              "Find bad channels, and mend them",
              "Flat, loud and uncorrelated electrodes are interpolated.")
          .tick(
              "blinks",
              "Remove blinks",
              "They are sought in the EOG, or else in the frontal electrodes.")
          .tick(
              "heartbeats",
              "Remove heartbeats",
              "They are sought in the ECG, or else in the magnetometers.")
          .options("preprocess", "notch");
    }
    return page.onNext(this::clean);
  }

  private boolean clean() {
    List<String> bad = new ArrayList<>(Text.split(value("bad"), ","));
    if (continuous && isTicked("find_bad") && !bad.contains("auto")) {
      bad.add("auto");
    }
    String artifacts =
        Stream.of("blinks", "heartbeats")
            .filter(key -> continuous && isTicked(key))
            .collect(Collectors.joining(","));
    String notch = continuous ? value("notch") : "";
    // Runs that lost different patterns would differ for that reason alone.
    String fitOn = !artifacts.isEmpty() && recording.contains(";") ? recording : "";
    List<String> cleaned = new ArrayList<>();
    for (String run : Text.split(recording, ";")) {
      if (bad.isEmpty() && artifacts.isEmpty() && notch.isEmpty()) {
        cleaned.add(run);
      } else if (steps.run(
          "preprocess",
          "data",
          run,
          "notch",
          notch,
          "bad",
          String.join(",", bad),
          "artifacts",
          artifacts,
          "fit_on",
          fitOn,
          "read",
          value("read"))) {
        cleaned.add(steps.result("preprocess"));
      } else {
        return false;
      }
    }
    runs = cleaned;
    steps.take("epoch", runs.get(0));
    return true;
  }

  /** What the cleaning did to the first few runs. */
  String summary() {
    StringBuilder text = new StringBuilder();
    List<String> given = Text.split(recording, ";");
    for (int i = 0; i < Math.min(runs.size(), 6) && !runs.equals(given); i++) {
      Manifest made = Manifest.read(Path.of(runs.get(i)));
      text.append(
          new File(given.get(i)).getName()
              + ": mended "
              + count(made, "interpolated", "channel")
              + ", removed "
              + count(made, "components_removed", "component")
              + ". ");
    }
    return text.toString();
  }

  private static String count(Manifest made, String figure, String noun) {
    return Text.count(made.has(figure) ? made.figureTexts(figure).size() : 0, noun);
  }
}
