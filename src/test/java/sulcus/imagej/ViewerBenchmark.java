package sulcus.imagej;

import ij.ImagePlus;
import ij.gui.Roi;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.cortex.CortexBuilder;
import sulcus.command.LinearTuning;
import sulcus.command.ResultScene;
import sulcus.core.Monitor;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.inverse.SourceEstimate;
import sulcus.render.Backdrop;
import sulcus.render.CortexPage;
import sulcus.render.Scene;
import sulcus.render.Sight;
import sulcus.testing.Blobs;

/**
 * Times the viewer and the hyperstack at 20,000 sources. Its argument is a result of {@code
 * linear-inverse} with a prior.
 */
final class ViewerBenchmark {
  private ViewerBenchmark() {}

  public static void main(String[] arguments) {
    ResultScene result = ResultScene.read(Path.of(arguments[0]), Monitor.SILENT);
    Mesh mesh = CortexBuilder.given(Blobs.cortex().fine(), 20_000, Monitor.SILENT).mesh();
    SourceEstimate large =
        Blobs.at(Blobs.LEFT_HAND, SourceSpace.on(mesh, SourceSpace.Placement.VERTICES), 1000);
    Scene scene =
        new Scene(
            "large",
            "",
            "",
            new Backdrop(mesh, List.of(), List.of(), List.of(), result.scene().backdrop().scan()),
            Scene.Activity.of(large),
            null,
            List.of());
    CortexPage page = page(scene);
    time(
        "turning " + mesh.vertices().size() + " vertices",
        60,
        i ->
            page.with(
                    page.sight()
                        .with(page.sight().pose().turned(0.05 * i, 0.02 * i), page.sight().time()))
                .draw(1));
    time("a new time", 10, i -> page.with(page.sight().with(page.sight().pose(), 0.1 * i)).draw(1));

    LinearTuning tuning = LinearTuning.of(result.manifest(), result.scene().map().estimate());
    System.out.println(
        result.scene().map().estimate().sources().size()
            + " sources, "
            + result.manifest().text("channels")
            + " channels:");
    time(
        "a new lambda",
        10,
        i ->
            page(result
                    .scene()
                    .previewing(
                        tuning.preview(new LinearTuning.Setting(0.01 * (i + 1), 10), 0), ""))
                .draw(1));
    time(
        "a new K",
        10,
        i ->
            page(result
                    .scene()
                    .previewing(tuning.preview(new LinearTuning.Setting(0.1, i + 2), 0), ""))
                .draw(1));

    Volume scan =
        Volume.of(
            Grid.covering(new Vec3(-128, -140, -110), new Vec3(127, 115, 145), 1),
            new float[1 << 24]);
    Supplier<ImagePlus> open =
        () -> EstimateStack.onGrid("", Path.of(""), large, Optional.of(scan));
    time("opening 256 x 256 x 256 x 1000", 1, i -> open.get());
    ImagePlus image = open.get();
    image.setRoi(new Roi(80, 130, 20, 20));
    time(
        "a slice with its mean",
        200,
        i -> {
          image.setT(i + 1);
          image.getStatistics();
        });
    System.gc();
    System.out.println(
        (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory() >> 20)
            + " of "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB hold "
            + image.getStackSize()
            + " slices and a scan of "
            + scan.grid().size()
            + " voxels");
  }

  private static CortexPage page(Scene scene) {
    return new CortexPage(
        List.of(scene), Sight.of(scene), 0, CortexWindow.PAGE_WIDTH, CortexWindow.PAGE_HEIGHT);
  }

  /** The first of two rounds warms up. */
  private static void time(String what, int count, IntConsumer work) {
    // Java's own threads, without the compiler's and the collector's.
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    LongSupplier used =
        () -> Arrays.stream(threads.getAllThreadIds()).map(threads::getThreadCpuTime).sum();
    IntStream.range(0, count).forEach(work);
    long cpu = used.getAsLong();
    long wall = System.nanoTime();
    IntStream.range(0, count).forEach(work);
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f ms, %.1f ms of CPU%n",
        what,
        (System.nanoTime() - wall) / 1e6 / count,
        (used.getAsLong() - cpu) / 1e6 / count);
  }
}
