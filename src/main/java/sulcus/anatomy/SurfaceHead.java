package sulcus.anatomy;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * A head of nested closed surfaces, wound outwards, in the MRI's world frame.
 *
 * @param surfaces inner skull, outer skull and scalp; or the inner skull alone, which serves only
 *     MEG
 * @param surfaceOffset what is added to FreeSurfer's surface frame to give the world frame
 * @param landmarks the fiducials, given or estimated
 * @param toMni the affine map from the world frame to MNI space
 */
public record SurfaceHead(
    List<Mesh> surfaces,
    double[] conductivities,
    @Nullable Cortex cortex,
    Vec3 surfaceOffset,
    @Nullable Landmarks landmarks,
    @Nullable Transform toMni)
    implements HeadModel {
  public SurfaceHead {
    surfaces = List.copyOf(surfaces);
    surfaces.forEach(surface -> Frame.MRI.require(surface.vertices().frame()));
    if (conductivities.length != surfaces.size()
        || Arrays.stream(conductivities).anyMatch(sigma -> !(sigma > 0))) {
      throw new UsageException(
          "‘conductivities’ needs "
              + Text.count(surfaces.size(), "positive value")
              + ". Give them in S/m, innermost first.");
    }
  }

  @Override
  public Frame frame() {
    return Frame.MRI;
  }

  public Mesh innerSkull() {
    return surfaces.get(0);
  }

  /** The outermost surface. */
  public Mesh scalp() {
    return surfaces.get(surfaces.size() - 1);
  }

  /** The same head with other fiducials and another way to MNI space. */
  public SurfaceHead with(@Nullable Landmarks newLandmarks, @Nullable Transform newToMni) {
    return new SurfaceHead(surfaces, conductivities, cortex, surfaceOffset, newLandmarks, newToMni);
  }
}
