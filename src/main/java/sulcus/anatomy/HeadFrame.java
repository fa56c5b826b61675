package sulcus.anatomy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;

/**
 * How a head model's frame lies in the anatomy, as far as that is known.
 *
 * @param centre of a head of spheres
 * @param surfaceOffset what is added to FreeSurfer's surface frame to give the model's
 * @param floating whether the model is in that frame for want of the offset to its scan
 */
public record HeadFrame(
    @Nullable Transform toMni,
    @Nullable Landmarks landmarks,
    @Nullable Vec3 centre,
    Vec3 surfaceOffset,
    boolean floating) {
  public static final HeadFrame UNKNOWN = new HeadFrame(null, null, null, Vec3.ZERO);

  /** A head whose place in its scan is known, or that has no scan. */
  public HeadFrame(
      @Nullable Transform toMni,
      @Nullable Landmarks landmarks,
      @Nullable Vec3 centre,
      Vec3 surfaceOffset) {
    this(toMni, landmarks, centre, surfaceOffset, false);
  }

  public static HeadFrame of(HeadModel head) {
    return head instanceof SurfaceHead real
        ? new HeadFrame(real.toMni(), real.landmarks(), null, head.surfaceOffset())
        : new HeadFrame(
            Optional.ofNullable(head.cortex()).map(Cortex::warp).map(Warp::affine).orElse(null),
            null,
            ((SphericalHead) head).centre(),
            head.surfaceOffset());
  }

  /**
   * The map from a frame to one that has the plane between the hemispheres at x = 0: MNI space, the
   * fiducials' frame, or the spheres' centre.
   */
  public Optional<Transform> midline(Frame frame) {
    return Optional.ofNullable(toMni)
        .or(() -> Optional.ofNullable(landmarks).map(Landmarks::toHead))
        .or(
            () ->
                Optional.ofNullable(centre)
                    .map(middle -> Transform.translation(frame, frame, middle.times(-1))))
        .filter(centring -> centring.from() == frame);
  }
}
