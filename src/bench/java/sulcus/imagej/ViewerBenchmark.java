package sulcus.imagej;

import ij.ImagePlus;
import ij.gui.Roi;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.command.LinearTuning;
import sulcus.command.ResultScene;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.imagej.internal.image.EstimateStack;
import sulcus.imagej.internal.viewer.CortexWindow;
import sulcus.inverse.SourceEstimate;
import sulcus.io.surface.Gifti;
import sulcus.linalg.Matrix;
import sulcus.render.Backdrop;
import sulcus.render.CortexPage;
import sulcus.render.Scene;
import sulcus.render.Sight;

/**
 * Times the viewer and the hyperstack. Its arguments are a fine cortex, and results of {@code
 * linear-inverse} with a prior.
 */
final class ViewerBenchmark {
  private static final int STEPS = 30;

  private ViewerBenchmark() {}

  public static void main(String[] arguments) {
    Mesh mesh = Gifti.mesh(Path.of(arguments[0]), Frame.MRI);
    double[] times = IntStream.range(0, 1000).mapToDouble(t -> t / 1000.0).toArray();
    SourceEstimate large =
        new SourceEstimate(
            SourceSpace.on(mesh, SourceSpace.Placement.VERTICES),
            times,
            Matrix.of(
                mesh.vertices().size(),
                times.length,
                (s, t) -> Math.sin(mesh.vertices().get(s).x() / 20 + 10 * times[t])),
            "Current",
            "A·m",
            "waves");
    Scene scene =
        new Scene(
            "large",
            "",
            "",
            new Backdrop(
                mesh,
                List.of(),
                List.of(),
                List.of(),
                ResultScene.read(Path.of(arguments[1]), Monitor.SILENT).scene().backdrop().scan()),
            Scene.Activity.of(large),
            null,
            List.of());

    CortexPage page = page(scene);
    String size = ", " + mesh.vertices().size() + " sources";
    time(
        "A frame while turning" + size,
        i ->
            page.with(
                    page.sight()
                        .with(page.sight().pose().turned(0.05 * i, 0.02 * i), page.sight().time()))
                .draw(1));
    time(
        "A new time" + size,
        i -> page.with(page.sight().with(page.sight().pose(), 0.01 * i)).draw(1));
    Arrays.stream(arguments).skip(1).map(Path::of).forEach(ViewerBenchmark::tune);
    hyperstack(large);
  }

  private static void tune(Path folder) {
    ResultScene result = ResultScene.read(folder, Monitor.SILENT);
    SourceEstimate estimate = result.scene().map().estimate();
    LinearTuning tuning = LinearTuning.of(result.manifest(), estimate);
    String size =
        ", `"
            + folder.getFileName().toString().replace("tuned-", "")
            + "`, "
            + estimate.sources().size()
            + " sources, "
            + result.manifest().text("channels")
            + " channels";
    Consumer<LinearTuning.Setting> draw =
        setting -> page(result.scene().previewing(tuning.preview(setting, 0), "")).draw(1);
    time("A new λ" + size, i -> draw.accept(new LinearTuning.Setting(0.01 * (i + 1), 10)));
    time("A new K" + size, i -> draw.accept(new LinearTuning.Setting(0.1, i + 1.5)));
  }

  private static void hyperstack(SourceEstimate large) {
    Volume scan =
        Volume.of(
            Grid.covering(new Vec3(-128, -140, -110), new Vec3(127, 115, 145), 1),
            new float[1 << 24]);
    ImagePlus image = EstimateStack.onGrid("", Path.of(""), large, Optional.of(scan));
    image.setRoi(new Roi(80, 130, 20, 20));
    time(
        "A slice of a hyperstack of 256³ voxels × 1000 times, with its mean",
        i -> {
          image.setT(i + 1);
          image.getStatistics();
        });
    System.gc();
    Runtime java = Runtime.getRuntime();
    System.out.println(
        "The heap that holds it and its scan\t"
            + ((java.totalMemory() - java.freeMemory()) >> 20)
            + " MB");
    Reference.reachabilityFence(image);
  }

  private static CortexPage page(Scene scene) {
    return new CortexPage(
        List.of(scene), Sight.of(scene), 0, CortexWindow.PAGE_WIDTH, CortexWindow.PAGE_HEIGHT);
  }

  /** The first of two rounds warms up. */
  private static void time(String what, IntConsumer work) {
    IntStream.range(0, STEPS).forEach(work);
    double[] milliseconds = new double[STEPS];
    for (int i = 0; i < STEPS; i++) {
      long start = System.nanoTime();
      work.accept(i);
      milliseconds[i] = (System.nanoTime() - start) / 1e6;
    }
    System.out.println(what + "\t" + Text.number(Statistics.median(milliseconds), 2) + " ms");
  }
}
