package sulcus.command;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Optional;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.result.HeadFiles;

/** Finds the plane between the hemispheres in what a result records of its head. */
final class Midline {
  private Midline() {}

  /**
   * The map to a frame that has it at x = 0: MNI space, the fiducials' frame, or the spheres'
   * centre.
   */
  static Optional<Transform> of(JsonObject head, Frame frame) {
    return HeadFiles.toMni(head)
        .or(
            () ->
                Optional.ofNullable(head.getAsJsonArray("nasion_left_right_mm"))
                    .map(
                        points ->
                            new Landmarks(
                                    frame,
                                    point(points.get(0)),
                                    point(points.get(1)),
                                    point(points.get(2)))
                                .toHead()))
        .or(
            () ->
                Optional.ofNullable(head.get("centre_mm"))
                    .map(centre -> Transform.translation(frame, frame, point(centre).times(-1))))
        .filter(centring -> centring.from() == frame);
  }

  private static Vec3 point(JsonElement numbers) {
    return Vec3.of(
        numbers.getAsJsonArray().asList().stream().mapToDouble(JsonElement::getAsDouble).toArray(),
        0);
  }
}
