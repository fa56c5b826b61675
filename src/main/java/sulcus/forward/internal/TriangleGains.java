package sulcus.forward.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** A lead field on a cortex's triangles, from one at its vertices. */
public final class TriangleGains {
  private TriangleGains() {}

  /**
   * A triangle whose corners are all sources takes their mean gain: along its own normal if they
   * are free, and else as it is.
   */
  public static LeadField of(LeadField field) {
    SourceSpace own = field.sources();
    Mesh mesh = own.surface();
    if (mesh == null) {
      throw lacksTriangles();
    }
    int[] rowOf = new int[mesh.vertices().size()];
    Arrays.fill(rowOf, -1);
    IntStream.range(0, own.size()).forEach(s -> rowOf[own.indices()[s]] = s);
    SourceSpace all =
        SourceSpace.on(mesh, SourceSpace.Placement.TRIANGLES).aligned(own.folds(), own.warp());
    SourceSpace whole =
        all.select(
            IntStream.range(0, all.size())
                .filter(t -> Arrays.stream(all.corners(t)).allMatch(v -> rowOf[v] >= 0))
                .toArray());
    if (whole.size() < own.size()) {
      throw lacksTriangles();
    }
    Matrix from = field.gain();
    Matrix gain = Matrix.zeros(from.rows(), whole.size());
    for (int t = 0; t < whole.size(); t++) {
      for (int vertex : whole.corners(t)) {
        for (int c = 0; c < from.rows(); c++) {
          double along =
              field.orientation() == Orientation.FREE
                  ? Vec3.of(from.data(), c * from.columns() + 3 * rowOf[vertex])
                      .dot(whole.normals().get(t))
                  : from.get(c, rowOf[vertex]);
          gain.set(c, t, gain.get(c, t) + along / 3);
        }
      }
    }
    return new LeadField(field.channels(), whole, Orientation.NORMAL, gain);
  }

  private static InputException lacksTriangles() {
    return new InputException(
        "The sources of ‘lead field’ are not joined by triangles, which a patch needs. Make it on a"
            + " surface source space with a spacing such as oct6 or ico5.");
  }
}
