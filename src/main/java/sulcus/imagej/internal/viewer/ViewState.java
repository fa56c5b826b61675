package sulcus.imagej.internal.viewer;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.command.ResultScene;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.io.result.SpectralFiles;
import sulcus.render.Backdrop;
import sulcus.render.ColourTable;
import sulcus.render.CortexPage;
import sulcus.render.Look;
import sulcus.render.Pose;
import sulcus.render.Scene;
import sulcus.render.Side;
import sulcus.render.Sight;
import sulcus.signal.internal.Labels;

/**
 * What the cortex viewer shows, as options of the command {@code view}.
 *
 * @param tuned each result as its sliders leave it
 * @param atlas whose borders are drawn; empty for none
 */
public record ViewState(
    CortexPage page, List<ResultScene> results, List<Scene> tuned, MapFilter filter, String atlas) {
  /** The places of the maps that a figure can hold. */
  List<Integer> maps() {
    return IntStream.range(0, results.size())
        .filter(i -> tuned.get(i).map() != null)
        .boxed()
        .toList();
  }

  /** The viewer's own view, as an entry of {@code views}. */
  public String view() {
    Sight sight = page.sight();
    Scene.Activity map = tuned.get(page.chosen()).map();
    Backdrop backdrop = tuned.get(page.chosen()).backdrop();
    if (map != null && map.estimate().sources().surface() == null) {
      return "";
    }
    if (sight.parts().contains(Sight.Part.SLICES) && backdrop.has(Sight.Part.SLICES)) {
      return "slices";
    }
    boolean left = sight.parts().contains(Sight.Part.LEFT);
    boolean right = sight.parts().contains(Sight.Part.RIGHT);
    Pose pose = sight.pose();
    return Arrays.stream(Side.values())
        .filter(
            side ->
                side.shows(true) == left
                    && side.shows(false) == right
                    && Pose.of(side).right().distance(pose.right())
                            + Pose.of(side).up().distance(pose.up())
                        < 1e-6)
        .map(Text::id)
        .findFirst()
        .orElseGet(
            () ->
                Math.round(pose.azimuth()) % 360
                    + ":"
                    + Math.round(pose.elevation())
                    + (left == right ? "" : left ? ":left" : ":right"));
  }

  /**
   * For the chosen map, or for all.
   *
   * @param still whether they name the instant or the span that is shown, as a movie's do not
   */
  public Map<String, String> options(boolean all, String views, boolean still) {
    List<Integer> drawn = all ? maps() : List.of(page.chosen());
    drawn.forEach(this::requireStored);
    Sight sight = page.sight();
    Map<String, String> options = new LinkedHashMap<>();
    options.put(
        "estimate",
        drawn.stream()
            .map(i -> Workspace.SHARED.nameOf(results.get(i).folder()))
            .collect(Collectors.joining(";")));
    if (still && drawn.stream().anyMatch(i -> tuned.get(i).times().length > 1)) {
      filter
          .mean()
          .ifPresentOrElse(
              span ->
                  options.put(
                      "average", Text.number(span.from(), 7) + "," + Text.number(span.to(), 7)),
              () -> options.put("time", Text.number(sight.time(), 7)));
    }
    options.put("band", band(drawn));
    options.put("views", views);
    if (views.contains("slices") || view().isEmpty()) {
      options.put(
          "at",
          Arrays.stream(sight.picked().toArray())
              .mapToObj(mm -> Text.number(Math.rint(10 * mm) / 10, 6))
              .collect(Collectors.joining(",")));
    }
    options.put("surface", sight.parts().contains(Sight.Part.INFLATED) ? "inflated" : "");
    options.put("atlas", atlas);
    options.put(
        "colours",
        sight.colouring().table().equals(ColourTable.USUAL)
            ? ""
            : sight.colouring().table().name());
    options.put("absolute", sight.colouring().absolute() ? "true" : "");
    // The command has one limit and one threshold for all its maps.
    if (drawn.stream().map(i -> tuned.get(i).unit()).distinct().count() == 1) {
      boolean ofOneColumn =
          sight.colours().limit() == 0
              && (filter.mean().isPresent() || sight.colours().scaling() == Sight.Scaling.INSTANT);
      if ((still || !ofOneColumn) && drawn.stream().map(page::limit).distinct().count() == 1) {
        options.put("limit", Text.number(page.limit(drawn.get(0)), 4));
      }
      options.put(
          "above", sight.colouring().above() > 0 ? Text.number(sight.colouring().above(), 7) : "");
    }
    if (drawn.stream().map(results::get).anyMatch(MapFilter::isTested)) {
      filter.p().ifPresent(p -> options.put("p", Text.number(p)));
    }
    double share = sight.colours().threshold();
    if (options.getOrDefault("above", "").isEmpty()) {
      // Beside a p, the command takes its default threshold for none.
      options.put(
          "threshold",
          Text.number(
              options.containsKey("p") && share == Look.USUAL.threshold() ? share + 1e-4 : share,
              4));
    }
    options.values().removeIf(String::isEmpty);
    return options;
  }

  /** That of maps which were taken from spectra; empty for others. */
  private String band(List<Integer> drawn) {
    List<String> bands =
        drawn.stream()
            .map(results::get)
            .map(
                result ->
                    Optional.ofNullable(result.scene().map())
                        .filter(any -> SpectralFiles.holds(result.manifest()))
                        .flatMap(map -> Labels.bandEnding(map.estimate().title())))
            .map(
                band ->
                    band.map(
                            own -> Text.number(own.lowHz(), 5) + "," + Text.number(own.highHz(), 5))
                        .orElse(""))
            .distinct()
            .toList();
    if (bands.size() > 1) {
      throw new InputException(
          "These maps are of different bands, and a figure takes one. Save each by itself.");
    }
    return bands.get(0);
  }

  /** Refuses what a macro could not draw again. */
  void requireStored(int index) {
    Scene scene = tuned.get(index);
    if (scene.map() == null) {
      throw new InputException(
          scene.name()
              + " holds dipoles, whose figure is in its folder. Click a map, or use Snapshot.");
    }
    if (scene.preview() != null || !ShownMaps.isStored(results.get(index), scene)) {
      throw new InputException(
          scene.name()
              + " is shown with "
              + scene.detail()
              + ", which its folder does not hold. Press Save Estimate and use the viewer that"
              + " opens, or press Reset.");
    }
  }
}
