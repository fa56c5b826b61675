package sulcus.command.internal.anatomy;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import sulcus.analysis.SensorsOnHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.command.Job;
import sulcus.core.Statistics;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.render.HeadFigure;
import sulcus.render.MontageFigure;
import sulcus.signal.Sensors;

/** The figures and the picture of sensors on a head. */
public final class SensorReport {
  public static final String PICTURE = "sensors.png";

  private SensorReport() {}

  /** Keeps the head and the sensors' place on it for {@code sulcus.json}. */
  public static void record(SensorsOnHead setup, Job job) {
    setup.fiducialErrorMm().ifPresent(error -> job.result("fiducial_error_mm", error));
    job.result("head", HeadFiles.describe(setup.head()));
    job.result(LeadFieldFiles.TO_MODEL, HeadFiles.rows(setup.toModel()));
    double[] distances = setup.distancesMm();
    if (distances.length > 0) {
      job.result("median_distance_mm", Statistics.median(distances));
      job.result("greatest_distance_mm", Statistics.quantile(distances, 1));
    }
  }

  /** Repeats what another result says of the head, and of the sensors' place on it. */
  public static void copy(Manifest from, Job job) {
    Stream.of("head", LeadFieldFiles.TO_MODEL)
        .forEach(key -> from.figureValue(key).ifPresent(value -> job.result(key, value)));
  }

  public static void write(SensorsOnHead setup, Job job, Path folder) {
    record(setup, job);
    draw(setup, folder);
  }

  /** Draws the sensors on a head of surfaces, or the electrodes of spheres by themselves. */
  public static void draw(SensorsOnHead setup, Path folder) {
    Sensors sensors = setup.sensors();
    if (setup.head() instanceof SurfaceHead real) {
      Transform helmet = sensors.deviceToHead();
      HeadFigure.sensors(
              real,
              setup.montage(),
              helmet == null
                  ? List.of()
                  : sensors.channels().stream()
                      .filter(c -> c.type().isMeg())
                      .map(c -> Objects.requireNonNull(c.coil()).origin())
                      .map(helmet.then(setup.toModel())::apply)
                      .toList())
          .save(folder.resolve(PICTURE));
    } else if (Sphere.fit(sensors.montage().positions()).isPresent()) {
      MontageFigure.draw(sensors.montage()).save(folder.resolve(PICTURE));
    }
  }
}
