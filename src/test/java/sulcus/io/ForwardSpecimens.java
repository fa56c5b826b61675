package sulcus.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.fif.ForwardSolution;
import sulcus.io.fif.ForwardWriter;
import sulcus.io.fif.SourcePart;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;

/** A small forward solution on two hemispheres, and its source spaces. */
final class ForwardSpecimens {
  private ForwardSpecimens() {}

  static List<Specimen> in(Path folder) throws IOException {
    List<SourcePart> parts = List.of(hemisphere(-30), hemisphere(30));
    Path forward = Bids.place(folder, "forward/a-fwd.fif");
    ForwardWriter.write(
        forward,
        new ForwardSolution(
            Fixtures.electrodes(List.of("C3", "C4", "Cz")),
            Transform.translation(Frame.SURFACE, Frame.HEAD, new Vec3(0, 20, 40)),
            parts,
            Orientation.FREE,
            Fixtures.noise(3, 3 * 2 * 12, 1)));
    Path sources = Bids.place(folder, "sources/a-src.fif");
    ForwardWriter.write(sources, parts);
    return List.of(
        new Specimen(forward, List.of(forward)), new Specimen(sources, List.of(sources)));
  }

  private static SourcePart hemisphere(double x) {
    Sphere ball = new Sphere(Frame.SURFACE, new Vec3(x, 0, 0), 25);
    Mesh whole = ball.mesh(1);
    return new SourcePart(
        "a",
        whole.vertices(),
        whole.vertexNormals(),
        IntStream.range(0, 12).toArray(),
        whole.triangles(),
        ball.mesh(0).triangles(),
        null);
  }
}
