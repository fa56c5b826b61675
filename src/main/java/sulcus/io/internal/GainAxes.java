package sulcus.io.internal;

import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** Takes the gain of free sources from one frame's axes to another's. */
public final class GainAxes {
  private GainAxes() {}

  /** Each channel's three gains for a source turn as a direction does. */
  public static Matrix turned(Matrix gain, Transform rigid) {
    double[] turned = new double[gain.data().length];
    for (int at = 0; at < turned.length; at += 3) {
      System.arraycopy(rigid.turn(Vec3.of(gain.data(), at)).toArray(), 0, turned, at, 3);
    }
    return Matrix.wrap(gain.rows(), gain.columns(), turned);
  }
}
