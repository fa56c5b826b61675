package sulcus.example;

import java.nio.file.Path;
import java.util.Arrays;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import sulcus.core.Monitor;
import sulcus.forward.LeadField;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Regularisation;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Results;
import sulcus.render.CorticalImage;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;

/** A script on the core classes: from trials and a lead field to an sLORETA map, and its pixels. */
public final class CoreClasses {
  private CoreClasses() {}

  /** Takes the folders of {@code epoch} and of {@code lead-field}, and a condition's name. */
  public static void main(String[] arguments) {
    SourceEstimate estimate = sloreta(Path.of(arguments[0]), Path.of(arguments[1]), arguments[2]);
    Vec3 peak = estimate.sources().positions().get(estimate.peak().source());
    RandomAccessibleInterval<FloatType> views = new CorticalImage(estimate).image();
    System.out.println(
        "The peak is at "
            + peak
            + " mm, in an image of "
            + Arrays.toString(views.dimensionsAsLongArray()));
  }

  static SourceEstimate sloreta(Path epochFolder, Path leadFieldFolder, String condition) {
    Monitor monitor = Monitor.SILENT;
    Contents data = Results.read(epochFolder, Reading.anything(monitor));
    Epochs trials = data.first(Epochs.class).orElseThrow().of(condition);
    Covariance noise = data.first(Covariance.class).orElseThrow();
    LeadField leadField = LeadFieldFiles.read(leadFieldFolder);

    InverseProblem problem =
        InverseProblem.of(Contrast.of(Condition.of(trials, monitor)), leadField, noise, monitor);
    Regularisation lambda = Regularisation.fixed(1.0 / 9);
    return LinearInverse.of(problem, LinearInverse.Method.SLORETA, 0, lambda, monitor)
        .solve(1, lambda)
        .estimate(monitor);
  }
}
