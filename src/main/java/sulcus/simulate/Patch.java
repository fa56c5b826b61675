package sulcus.simulate;

import java.util.Arrays;
import java.util.List;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.forward.Gain;
import sulcus.forward.Orientation;
import sulcus.geometry.Vec3;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

/**
 * A piece of cortex with one current density, along its normals.
 *
 * @param areasMm2 the area that each source stands for
 */
public record Patch(Vec3 centre, SourceSpace sources, double[] areasMm2) {
  public Patch {
    if (sources.size() == 0 || areasMm2.length != sources.size()) {
      throw new IllegalArgumentException("A patch needs sources, and an area for each");
    }
  }

  public double areaMm2() {
    return Arrays.stream(areasMm2).sum();
  }

  /** What each channel sees of a density of 1 A·m per mm². */
  double[] field(Gain gain, Monitor monitor) {
    return gain.of(sources, Orientation.NORMAL, monitor).times(areasMm2);
  }

  /**
   * The moments of some patches' sources, for densities of patches × times; the rest of their
   * cortex is left out.
   */
  static SourceEstimate currents(
      List<Patch> patches, SourceSpace cortex, Matrix densities, TimeAxis times, String title) {
    int[] vertices =
        patches.stream()
            .flatMapToInt(p -> Arrays.stream(p.sources().indices()))
            .distinct()
            .sorted()
            .toArray();
    Matrix areas = Matrix.zeros(vertices.length, patches.size());
    for (int p = 0; p < patches.size(); p++) {
      Patch patch = patches.get(p);
      for (int s = 0; s < patch.sources().size(); s++) {
        areas.set(
            Arrays.binarySearch(vertices, patch.sources().indices()[s]), p, patch.areasMm2()[s]);
      }
    }
    return new SourceEstimate(
        cortex.select(vertices),
        times.times(),
        areas.times(densities),
        new Quantity(Quantity.Kind.CURRENT, "True current", "A·m"),
        title);
  }
}
