package sulcus.geometry;

import sulcus.core.InputException;

/** The three fiducials that define the head frame. */
public record Landmarks(Frame frame, Vec3 nasion, Vec3 leftEar, Vec3 rightEar) {
  public Landmarks {
    if (!(rightEar.minus(leftEar).unit().cross(nasion.minus(leftEar).unit()).norm() > 1e-3)) {
      throw new InputException(
          "The nasion and the two ear points lie on one line. Correct or remove them.");
    }
  }

  /** The rigid map into the head frame. */
  public Transform toHead() {
    Vec3 right = rightEar.minus(leftEar).unit();
    Vec3 origin = leftEar.plus(right.times(nasion.minus(leftEar).dot(right)));
    Vec3 front = nasion.minus(origin).unit();
    return new Transform(Frame.HEAD, frame, right, front, right.cross(front), origin).inverse();
  }

  public Landmarks transformed(Transform transform) {
    transform.from().require(frame);
    return new Landmarks(
        transform.to(),
        transform.apply(nasion),
        transform.apply(leftEar),
        transform.apply(rightEar));
  }
}
