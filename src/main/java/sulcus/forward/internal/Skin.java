package sulcus.forward.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;

/** The faces at which a head's cubes meet the air, and the electrodes on them. */
final class Skin {
  /** The skin's staircase is smoothed over about this many cubes. */
  private static final double SMOOTHING = 2.5;

  private record Face(Vec3 centre, Vec3 normal, int row) {}

  private final Elements elements;
  private final Network network;
  private final List<Face> faces = new ArrayList<>();

  Skin(Elements elements, Network network) {
    this.elements = elements;
    this.network = network;
    Tissues tissues = elements.tissues;
    Grid cubes = tissues.grid();
    int[] steps = tissues.steps();
    for (int e = 0; e < elements.grid.size(); e++) {
      for (int corner = 0; corner < 8 && elements.centre(e) >= 0; corner++) {
        int cube = elements.cube(e, corner);
        for (int k = 0;
            k < 6
                && network.row(elements.piece(e, corner)) >= 0
                && !Tissues.isInside(tissues.labels()[cube]);
            k++) {
          int sign = k < 3 ? 1 : -1;
          if (tissues.labels()[cube + sign * steps[k % 3]] == 0) {
            Vec3 out = cubes.step(k % 3).times(sign);
            faces.add(
                new Face(
                    cubes.position(cube).plus(out.times(0.5)),
                    out,
                    network.row(elements.piece(e, corner))));
          }
        }
      }
    }
  }

  /** The foot of a place on the smoothed skin. */
  private Vec3 foot(Vec3 place) {
    Vec3 nearest =
        Collections.min(faces, Comparator.comparingDouble(face -> face.centre.distance(place)))
            .centre;
    double width = SMOOTHING * elements.sizeMm() / 2;
    Vec3 centre = Vec3.ZERO;
    Vec3 normal = Vec3.ZERO;
    double total = 0;
    for (Face face : faces) {
      double away = face.centre.distance(nearest) / width;
      if (away < 3) {
        double weight = Math.exp(-away * away / 2);
        centre = centre.plus(face.centre.times(weight));
        normal = normal.plus(face.normal.times(weight));
        total += weight;
      }
    }
    Vec3 foot =
        place.minus(normal.unit().times(normal.unit().dot(place.minus(centre.times(1 / total)))));
    return foot.distance(nearest) < 2 * width ? foot : nearest;
  }

  /** The share of an element that is its main piece, if that is outside the skull. */
  private double scalp(int element) {
    int main = elements.centre(element);
    return network.row(main) < 0
        ? 0
        : IntStream.range(0, 8)
                .filter(
                    corner ->
                        elements.piece(element, corner) == main
                            && !Tissues.isInside(
                                elements.tissues.labels()[elements.cube(element, corner)]))
                .count()
            / 8.0;
  }

  /** Puts a unit current in at an electrode, and takes it out evenly over the skin. */
  void inject(Vec3 electrode, float[] block, int column) {
    Stencil stencil =
        Stencil.at(elements.grid, elements.grid.toWorld().inverse(), foot(electrode), this::scalp)
            .orElseThrow(
                () ->
                    new InputException(
                        "The labels have too little scalp under the electrode at "
                            + electrode
                            + " mm. Paint scalp (1) there, or check ‘transform’."));
    faces.forEach(face -> block[SparseRows.WIDTH * face.row + column] -= 1f / faces.size());
    for (int k = 0; k < stencil.elements().length; k++) {
      block[SparseRows.WIDTH * network.row(elements.centre(stencil.elements()[k])) + column] +=
          (float) stencil.weights()[4 * k];
    }
  }
}
