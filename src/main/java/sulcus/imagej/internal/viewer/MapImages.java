package sulcus.imagej.internal.viewer;

import ij.ImagePlus;
import ij.plugin.frame.Recorder;
import java.util.Optional;
import sulcus.command.Host;
import sulcus.command.ResultScene;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.imagej.internal.dialog.Question;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.imagej.internal.image.Selections;
import sulcus.imagej.internal.image.Zoom;
import sulcus.render.Scene;

/** Opens a map of the cortex viewer, as it is shown, as an ordinary image. */
final class MapImages {
  private MapImages() {}

  static void open(ResultScene result, Scene scene, double time, Host.Form form) {
    Viewer.daemon(
            "Sulcus image",
            () ->
                Question.attempt(
                    "Cortex Viewer",
                    monitor -> {
                      open(result, scene, time, form, monitor);
                      return true;
                    }))
        .start();
  }

  private static void open(
      ResultScene result, Scene scene, double time, Host.Form form, Monitor monitor) {
    Scene.Activity map =
        Optional.ofNullable(scene.map())
            .orElseThrow(() -> new InputException("Dipoles make no image. Click a map first."));
    boolean stored = ShownMaps.isStored(result, scene);
    ImagePlus image =
        Windows.image(
            result.folder(),
            stored ? "" : ", " + scene.detail(),
            map.estimate(),
            form == Host.Form.STACK ? null : scene.backdrop().scan(),
            monitor);
    int frame = map.estimate().nearestSample(time) + 1;
    image.setT(frame);
    // Before the window opens, since ImageJ records that it comes to the front.
    if (Recorder.record) {
      Selections.record(
          stored
              ? Selections.opening(Workspace.SHARED.nameOf(result.folder()), form)
                  + (image.getNFrames() > 1 ? "Stack.setFrame(" + frame + ");\n" : "")
              : "// A macro can open this map only after Save Estimate.\n");
    }
    Zoom.show(image);
  }
}
