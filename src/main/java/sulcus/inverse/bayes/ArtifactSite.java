package sulcus.inverse.bayes;

import java.util.List;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * Where artefacts come from in an adult who sits or lies straight, with the forearm held forward.
 * Places are in the head frame, in mm; the eyes follow the nasion. They are rough, which a far
 * source's smooth field and a free moment forgive.
 */
public enum ArtifactSite {
  HEART(-25, 30, -320),
  LEFT_EYE(-32, -25, -5),
  RIGHT_EYE(32, -25, -5),
  LEFT_CAROTID(-30, 5, -80),
  RIGHT_CAROTID(30, 5, -80),
  LEFT_SHOULDER(-180, -10, -220),
  RIGHT_SHOULDER(180, -10, -220),
  LEFT_WRIST(-200, 330, -400),
  RIGHT_WRIST(200, 330, -400);

  public static final List<ArtifactSite> EYES = List.of(LEFT_EYE, RIGHT_EYE);

  /** The paper's, for a moving right arm. */
  public static final List<ArtifactSite> STANDARD =
      List.of(HEART, LEFT_EYE, RIGHT_EYE, LEFT_CAROTID, RIGHT_CAROTID, RIGHT_SHOULDER, RIGHT_WRIST);

  private final double right;
  private final double front;
  private final double up;

  ArtifactSite(double right, double front, double up) {
    this.right = right;
    this.front = front;
    this.up = up;
  }

  /** The place in the landmarks' frame. */
  public Vec3 place(Landmarks landmarks) {
    Transform toHead = landmarks.toHead();
    Vec3 origin = EYES.contains(this) ? toHead.apply(landmarks.nasion()) : Vec3.ZERO;
    return toHead.inverse().apply(origin.plus(new Vec3(right, front, up)));
  }
}
