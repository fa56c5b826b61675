package sulcus.command.internal.options;

import java.nio.file.Files;
import java.util.function.Supplier;
import sulcus.analysis.Head;
import sulcus.analysis.SensorPositions;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.UsageException;
import sulcus.geometry.Transform;

/** Reads the options {@code head}, {@code sensors} and {@code transform}. */
public final class HeadOptions {
  public static final String FITTED = "fitted";

  private HeadOptions() {}

  public static Head read(Job job, String head, String sensors, String transform) {
    return read(job, head, sensors, transform, () -> Head.read(head, job));
  }

  /** The same with another way to the head. */
  public static Head read(
      Job job, String head, String sensors, String transform, Supplier<Head> reader) {
    boolean given = !transform.matches("(?i)fitted|identity");
    if (given && head.equalsIgnoreCase(Head.SPHERE)) {
      throw new UsageException(
          "--transform is \""
              + transform
              + "\", but for --head sphere it must be fitted or identity.");
    }
    SensorPositions positions = SensorPositions.read(sensors, job);
    Head model = reader.get().positions(positions);
    return given
        ? model.transform(transform(job, transform))
        : transform.equalsIgnoreCase(FITTED) ? model : model.withoutFitting();
  }

  private static Transform transform(Job job, String option) {
    if (!Files.exists(job.path(option))) {
      throw new InputException(
          "--transform is \""
              + option
              + "\", but must be fitted, identity, or a file or result that exists.");
    }
    return job.read(option, Transform.class).all(Transform.class).stream()
        .filter(Head::isPlacing)
        .findFirst()
        .orElseThrow(
            () ->
                InputException.in(
                    job.path(option),
                    "it holds no transform between the head frame and the MRI, which --transform"
                        + " needs. Give a -trans.fif file, or run coregister."));
  }
}
