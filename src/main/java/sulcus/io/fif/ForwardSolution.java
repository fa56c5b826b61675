package sulcus.io.fif;

import java.util.List;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.linalg.Matrix;
import sulcus.signal.Sensors;

/**
 * A lead field as MNE-Python keeps it.
 *
 * @param sensors a channel for each row
 * @param parts the left hemisphere first, if there is a cortex
 * @param gain channels × the parts' sources (× 3, along the head frame's axes, when free)
 */
public record ForwardSolution(
    Sensors sensors,
    Transform surfaceToHead,
    List<SourcePart> parts,
    Orientation orientation,
    Matrix gain) {
  public ForwardSolution {
    Frame.SURFACE.require(surfaceToHead.from());
    Frame.HEAD.require(surfaceToHead.to());
    parts = List.copyOf(parts);
    int sources = parts.stream().mapToInt(part -> part.used().length).sum();
    if (sources == 0
        || gain.rows() != sensors.size()
        || gain.columns() != sources * orientation.components()) {
      throw new IllegalArgumentException("The gain does not fit the channels and sources");
    }
  }
}
