package sulcus.command.internal.fmri;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.fmri.Activation;
import sulcus.fmri.Clusters;
import sulcus.fmri.Motion;
import sulcus.fmri.Threshold;
import sulcus.geometry.Volume;
import sulcus.io.result.ActivationFiles;
import sulcus.render.MapFigure;
import sulcus.render.RunFigures;

/** The tables, pictures and warnings of a run's motion and of a t-map. */
public final class ActivationReport {
  /** What the picture and the table of clusters show. */
  private static final Threshold SHOWN = new Threshold(Threshold.Kind.P, 0.001);

  /** A jerk beyond this leaves traces that realignment does not remove. */
  private static final double JERK_MM = 1;

  private ActivationReport() {}

  public static void motion(List<Motion> motions, boolean regressed, Path folder, Job job) {
    job.result("motion_corrected", !motions.isEmpty());
    if (motions.isEmpty()) {
      return;
    }
    ActivationFiles.writeMotion(folder, motions);
    RunFigures.motion(motions).save(folder.resolve("motion.png"));
    double shift =
        motions.stream()
            .mapToDouble(m -> m.parameters().columnRange(0, 3).maxAbs())
            .max()
            .orElseThrow();
    double turn =
        motions.stream()
            .mapToDouble(m -> m.parameters().columnRange(3, 6).maxAbs())
            .max()
            .orElseThrow();
    job.results(Map.of("greatest_shift_mm", shift, "greatest_turn_deg", turn));
    job.note(
        "The head moved by up to "
            + Text.number(shift, 2)
            + " mm and "
            + Text.number(turn, 2)
            + "°.");
    long jerks =
        motions.stream()
            .flatMapToDouble(m -> Arrays.stream(m.displacements()))
            .filter(mm -> mm > JERK_MM)
            .count();
    if (jerks > 0) {
      job.warn(
          "The head jerks by over "
              + Text.number(JERK_MM)
              + " mm in "
              + Text.count(jerks, "volume")
              + ". See motion.png"
              + (regressed ? "." : ", and consider --motion regress."));
    }
  }

  public static void map(
      Activation activation, Volume background, String title, Path folder, Job job) {
    Volume t = activation.t();
    double level = SHOWN.value(t, Threshold.Sign.INCREASE, activation.degreesOfFreedom());
    Clusters clusters = Clusters.of(t, Threshold.Sign.BOTH, level, 1);
    ActivationFiles.writeClusters(folder, clusters);
    Clusters.of(t, Threshold.Sign.INCREASE, 0, 1).list().stream()
        .findFirst()
        .ifPresent(
            top -> {
              job.results(Map.of("peak_t", top.value(), "peak_position_mm", top.peak().toArray()));
              job.note(
                  "The highest t is "
                      + Text.number(top.value(), 3)
                      + ", at "
                      + top.peak()
                      + " mm, with "
                      + activation.degreesOfFreedom()
                      + " degrees of freedom.");
            });
    if (t.space() == Volume.Space.UNKNOWN) {
      job.warn(
          "--bold does not say which way its axes point, so left and right are unknown in the maps."
              + " State them, as in --read axes=LAS.");
    }
    MapFigure.draw(
            background,
            clusters,
            List.of(),
            title + ": t beyond ±" + Text.number(level, 3) + " (p < 0.001 each way, uncorrected)")
        .save(folder.resolve("activation.png"));
  }
}
