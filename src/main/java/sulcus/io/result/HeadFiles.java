package sulcus.io.result;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.surface.Gifti;

/** A head model's folder. */
public final class HeadFiles {
  public static final String KIND = "head-model";

  private static final int SUBDIVISIONS = 4;

  private HeadFiles() {}

  /** Writes the surfaces, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, SphericalHead head) {
    // The surfaces are for other tools; Sulcus itself reads the radii.
    Gifti.write(folder.resolve("scalp.surf.gii"), head.scalp().mesh(SUBDIVISIONS));
    Gifti.write(
        folder.resolve("outer-skull.surf.gii"),
        head.shell(Math.max(0, head.shells() - 2)).mesh(SUBDIVISIONS));
    Gifti.write(
        folder.resolve("inner-skull.surf.gii"),
        head.shell(Math.max(0, head.shells() - 3)).mesh(SUBDIVISIONS));
    Gifti.write(folder.resolve(EstimateFiles.SURFACE), head.brain().mesh(SUBDIVISIONS));
    return describe(head);
  }

  /** The numbers that define a spherical head. */
  public static Map<String, Object> describe(SphericalHead head) {
    return new TreeMap<>(
        Map.of(
            "model",
            "spheres",
            "frame",
            Text.id(head.frame()),
            "centre_mm",
            head.centre().toArray(),
            "radii_mm",
            head.radiiMm(),
            "conductivities_s_per_m",
            head.conductivities()));
  }

  public static SphericalHead read(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    return Formats.guarded(
        folder.resolve(Manifest.FILE),
        "head model",
        () ->
            new SphericalHead(
                manifest.constant("frame", Frame.class),
                Vec3.of(manifest.numbers("centre_mm"), 0),
                manifest.numbers("radii_mm"),
                manifest.numbers("conductivities_s_per_m")));
  }
}
