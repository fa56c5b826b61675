package sulcus.anatomy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;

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

  /** Its way to MNI space, as far as that has been found. */
  default Optional<Warp> warp() {
    Transform toMni = HeadFrame.of(this).toMni();
    return Optional.ofNullable(cortex())
        .map(Cortex::warp)
        .filter(warp -> toMni == null || warp.affine().equals(toMni))
        .or(() -> Optional.ofNullable(toMni).map(Warp::of));
  }
}
