package sulcus.imagej.internal.viewer;

import ij.IJ;
import java.awt.CardLayout;
import java.awt.EventQueue;
import java.awt.Panel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import sulcus.command.LinearTuning;
import sulcus.command.ResultScene;
import sulcus.core.InputException;
import sulcus.render.Scene;

/** The results in a cortex viewer, and what their sliders, a test and a mean make of them. */
final class ShownMaps {
  /** Holds the sliders of the chosen map. */
  final Panel tuning = new Panel(new CardLayout());

  private final List<ResultScene> results = new ArrayList<>();
  private final List<Scene> tuned = new ArrayList<>();
  private final List<Scene> shown = new ArrayList<>();
  private final Map<Integer, Tuner> tuners = new HashMap<>();
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> Viewer.daemon("Sulcus maps", task));
  private final Viewer window;
  private final DoubleSupplier time;
  private MapFilter filter = MapFilter.NONE;
  private int chosen;

  ShownMaps(Viewer window, DoubleSupplier time) {
    this.window = window;
    this.time = time;
  }

  /** Whether a scene has the values that its result's folder holds. */
  static boolean isStored(ResultScene result, Scene scene) {
    Scene.Activity stored = result.scene().map();
    Scene.Activity map = scene.map();
    return stored == null
        || (map != null && stored.estimate().values().equals(map.estimate().values()));
  }

  void include(ResultScene result) {
    int index = results.size();
    Scene scene = result.scene();
    if (LinearTuning.suits(result.manifest()) && scene.map() != null) {
      Tuner tuner =
          new Tuner(
              window,
              result,
              time,
              change -> {
                Scene before = tuned.get(index);
                Scene after = change.apply(before);
                tuned.set(index, after);
                // A foretaste of one instant says nothing of a mean.
                if (after.preview() == null
                    || filter.mean().isEmpty()
                    || after.times().length == 1) {
                  refresh(index);
                }
              });
      scene = scene.with(scene.map(), tuner.detail());
      tuners.put(index, tuner);
      tuning.add(tuner, Integer.toString(index));
    }
    results.add(result);
    tuned.add(scene);
    shown.add(scene);
    refresh(index);
    result
        .missing()
        .forEach(reason -> IJ.log(result.scene().name() + " is shown without its head. " + reason));
  }

  MapFilter filter() {
    return filter;
  }

  void filter(MapFilter wanted) {
    filter = wanted;
    IntStream.range(0, results.size()).forEach(this::refresh);
  }

  private void refresh(int index) {
    Scene scene = tuned.get(index);
    ResultScene result = results.get(index);
    MapFilter wanted = filter;
    if (wanted.equals(MapFilter.NONE) || worker.isShutdown()) {
      shown.set(index, scene);
      window.redraw();
      return;
    }
    worker.execute(
        () -> {
          Scene filtered = filtered(wanted, result, scene);
          EventQueue.invokeLater(
              () -> {
                if (filter.equals(wanted)) {
                  shown.set(index, filtered);
                  window.redraw();
                }
              });
        });
  }

  private Scene filtered(MapFilter wanted, ResultScene result, Scene scene) {
    try {
      return wanted.apply(result, scene, this::tell);
    } catch (InputException e) {
      tell(
          String.valueOf(e.getMessage())
              .replace("‘average’", "‘Mean over’")
              .replace("--p", "‘Corrected p’"));
      return scene;
    }
  }

  private void tell(String message) {
    EventQueue.invokeLater(() -> window.hint.setText(" " + message));
  }

  /** Runs an action on the event thread once the maps are as the filter says. */
  void whenReady(Runnable action) {
    worker.execute(() -> EventQueue.invokeLater(action));
  }

  void choose(int index) {
    chosen = index;
    if (tuners.containsKey(index)) {
      ((CardLayout) tuning.getLayout()).show(tuning, Integer.toString(index));
    }
  }

  int chosen() {
    return chosen;
  }

  List<ResultScene> results() {
    return List.copyOf(results);
  }

  List<Scene> scenes() {
    return List.copyOf(shown);
  }

  /** The chosen result. */
  ResultScene result() {
    return results.get(chosen);
  }

  /** A map as its sliders leave it, with no test or mean. */
  Scene tuned(int index) {
    return tuned.get(index);
  }

  void stop() {
    tuners.values().forEach(Tuner::stop);
    worker.shutdown();
  }
}
