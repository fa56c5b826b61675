package sulcus.imagej.internal.viewer;

import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import sulcus.anatomy.HeadFrame;
import sulcus.command.ResultScene;
import sulcus.command.internal.options.Significance;
import sulcus.core.Text;
import sulcus.inverse.Estimate;
import sulcus.inverse.SourceEstimate;
import sulcus.render.Scene;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Labels;

/**
 * What the cortex viewer does to maps before it colours them.
 *
 * @param p the corrected p above which a tested map is 0
 * @param mean the span over which a map with a time course is averaged
 */
public record MapFilter(OptionalDouble p, Optional<TimeSpan> mean) {
  public static final MapFilter NONE = new MapFilter(OptionalDouble.empty(), Optional.empty());

  static boolean isTested(ResultScene result) {
    return result.scene().map() != null
        && (Files.exists(result.folder().resolve("p.npy"))
            || (result.folder().endsWith("t")
                && Files.exists(result.folder().resolveSibling("p.npy"))));
  }

  /** {@code tell} gets what the user should know of the outcome. */
  public Scene apply(ResultScene result, Scene scene, Consumer<String> tell) {
    Scene.Activity map = scene.map();
    if (map == null) {
      return scene;
    }
    Scene outcome = scene;
    if (p.isPresent() && isTested(result)) {
      String level = "p ≤ " + Text.number(p.getAsDouble());
      if (scene.preview() == null && ShownMaps.isStored(result, scene)) {
        map =
            Scene.Activity.of(
                Significance.masked(result.folder(), map.estimate(), p.getAsDouble()));
        outcome = scene.with(map, scene.detail() + (scene.detail().isEmpty() ? "" : ", ") + level);
        if (map.peak().value() == 0) {
          tell.accept("No source of " + scene.name() + " has a corrected " + level + ".");
        }
      } else {
        tell.accept(
            "The test of "
                + scene.name()
                + " was made for another λ or K, and is left out. Press Reset, or Save Estimate.");
      }
    }
    if (mean.isEmpty() || scene.times().length == 1) {
      return outcome;
    }
    TimeSpan span = mean.get();
    SourceEstimate averaged =
        Estimate.of(map.estimate(), HeadFrame.UNKNOWN).averaged(span.from(), span.to()).inMemory();
    return new Scene(
        scene.name(),
        outcome.detail(),
        "mean of " + Labels.of(span),
        scene.backdrop(),
        map,
        Scene.Activity.of(averaged),
        List.of());
  }
}
