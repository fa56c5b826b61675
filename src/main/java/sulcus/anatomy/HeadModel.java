package sulcus.anatomy;

import org.jspecify.annotations.Nullable;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/** A head as a conductor. */
public sealed interface HeadModel permits SphericalHead, SurfaceHead {
  /** The frame of its surfaces and sources. */
  Frame frame();

  /** Each compartment's conductivity in S/m, innermost first. */
  double[] conductivities();

  @Nullable Cortex cortex();

  /** What is added to FreeSurfer's surface frame to give this head's. */
  Vec3 surfaceOffset();

  /** From FreeSurfer's surface frame, which FIF transforms use, to this head's. */
  default Transform fromSurfaceFrame() {
    return Transform.translation(Frame.SURFACE, frame(), surfaceOffset());
  }
}
