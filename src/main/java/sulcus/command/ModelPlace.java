package sulcus.command;

import java.util.List;
import java.util.OptionalDouble;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.signal.Channel;
import sulcus.signal.Sensors;
import sulcus.signal.internal.SensorMatch;

/** Checks that data were measured where a lead field or a filter has its sensors. */
final class ModelPlace {
  private ModelPlace() {}

  /**
   * Refuses another cap, and warns of a head that has moved and of channels at one place.
   *
   * @param model the data's channels as the model has them, in the frame of its sources
   * @param origin the result that says how the sensors were brought to that frame
   */
  static void check(
      Job job,
      Sensors data,
      List<Channel> model,
      Frame frame,
      Manifest origin,
      String what,
      String remedy) {
    SensorMatch.checkCap(data, model, what, remedy, job);
    SensorMatch.checkDistinct(data, model, job);
    HeadFiles.transform(origin.results(), LeadFieldFiles.TO_MODEL, Frame.HEAD, frame)
        .map(toModel -> SensorMatch.headMovementMm(data, model, toModel))
        .orElse(OptionalDouble.empty())
        .ifPresent(
            moved -> {
              job.result("head_moved_mm", moved);
              if (moved > SensorMatch.MOVED_MM) {
                job.warn(
                    "The MEG sensors lie up to "
                        + Text.number(moved, 2)
                        + " mm from where "
                        + what
                        + " has them, so the head has moved. "
                        + remedy);
              }
            });
  }
}
