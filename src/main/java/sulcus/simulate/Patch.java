package sulcus.simulate;

import java.util.Arrays;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.forward.Gain;
import sulcus.forward.Orientation;
import sulcus.geometry.Vec3;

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
  public double[] field(Gain gain, Monitor monitor) {
    return gain.of(sources, Orientation.NORMAL, monitor).times(areasMm2);
  }
}
