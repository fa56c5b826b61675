package sulcus.testing;

import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.TemplateHead;
import sulcus.linalg.Matrix;
import sulcus.render.Backdrop;
import sulcus.render.ScanSlices;
import sulcus.render.Scene;

/** Estimates whose activity is a blob at a known place. */
public final class Blobs {
  /** The left hand area, in MNI space. */
  public static final Vec3 LEFT_HAND = new Vec3(-40, -24, 60);

  private static final Cortex CORTEX = HeadFiles.read(TemplateHead.folder()).cortex();

  private Blobs() {}

  public static Cortex cortex() {
    return CORTEX;
  }

  /** Up to 1 nA·m at the last of the times, which are 10 ms apart; no two values are alike. */
  public static SourceEstimate at(Vec3 place, SourceSpace sources, int times) {
    double[] blob =
        sources.positions().list().stream()
            .mapToDouble(p -> 1e-9 * Math.exp(-Math.pow(p.distance(place) / 16, 2)))
            .toArray();
    return new SourceEstimate(
        sources,
        IntStream.range(0, times).mapToDouble(t -> t / 100.0).toArray(),
        Matrix.of(sources.size(), times, (s, t) -> blob[s] * (t + 1) / times),
        "Current",
        "A·m",
        "blob");
  }

  /** On the template's vertices. */
  public static SourceEstimate at(Vec3 place, int times) {
    return at(place, SourceSpace.on(CORTEX.mesh(), SourceSpace.Placement.VERTICES), times);
  }

  public static Scene scene(SourceEstimate estimate) {
    return new Scene(
        "blob",
        "",
        "",
        new Backdrop(
            estimate.sources().surface(),
            List.of(),
            List.of(),
            List.of(),
            ScanSlices.missing("None.")),
        Scene.Activity.of(estimate),
        null,
        List.of());
  }
}
