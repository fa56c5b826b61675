package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;
import sulcus.analysis.Selection;
import sulcus.analysis.SensorKinds;
import sulcus.analysis.Trials;
import sulcus.command.internal.scijava.ResultImage;
import sulcus.core.Text;
import sulcus.inverse.Measure;
import sulcus.io.result.Staging;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.TimeSpan;

/** The options that every imaging method shares, and the reading of its data and noise. */
public abstract class InverseCommand extends WritingCommand {

  @Parameter(
      label = "Data",
      description = "An epoch result, or a file of trials or averages.",
      persist = false)
  Input data = Input.NONE;

  @Parameter(
      label = "Condition",
      description = "The condition to image. Empty for the first.",
      required = false,
      persist = false)
  String condition = "";

  @Parameter(
      label = "Versus",
      description =
          "A condition to set against it, or baseline for its own time before 0. Amplitude gives"
              + " the difference, and power and log-power the ratio in dB. Empty for none, or with"
              + " log-power for the baseline.",
      required = false,
      persist = false)
  String versus = "";

  @Parameter(
      label = "Time (s)",
      description =
          "An instant, or a range such as 0.5,4. Empty for every sample, or with log-power for"
              + " those from the event on.",
      required = false,
      persist = false)
  TimeRange time = TimeRange.NONE;

  @Parameter(
      label = "Measure",
      description =
          "The amplitude of the average; or for a rhythm log-power, the mean of each trial's power"
              + " in dB, with a test over trials. power is the plain mean, which a few trials can"
              + " rule; power-difference is the contrast in which an fMRI prior acts.",
      required = false,
      persist = false)
  Measure measure = Measure.AMPLITUDE;

  @Parameter(
      label = "Noise covariance",
      description =
          "A covariance file, or a result that has one. Empty for the one beside the data, or else"
              + " the data's part before 0. log-power needs none.",
      required = false,
      persist = false)
  Input noise = Input.NONE;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Parameter(
      type = ItemIO.OUTPUT,
      label = "Image",
      description = "The values, as sources × times; for a dipole fit, the dipoles' moments.")
  @Nullable RandomAccessibleInterval<? extends RealType<?>> outputImage;

  @Override
  final void publish(Path written) {
    super.publish(written);
    outputImage = ResultImage.ofValues(written);
  }

  /** Reads the data and the noise, and gives what the options ask to image. */
  protected Selection selection(Job job) {
    Optional<TimeSpan> span = time.instantOrSpan();
    Trials trials =
        Trials.of(job.path(data.text()).toString(), job.read(data.text(), Evoked.class));
    Optional<Path> beside =
        noise.isEmpty() && !trials.hasNoise() && !measure.isPerTrial()
            ? Trials.noiseBeside(job.path(data.text()))
            : Optional.empty();
    beside.ifPresent(
        found -> {
          job.note("The noise covariance is " + found + ".");
          job.resolved("noise", Staging.finalPath(found).toString());
        });
    String covariance = beside.map(Path::toString).orElse(noise.text());
    Selection all = trials.select(measure, condition).versus(versus);
    Selection chosen = span.map(own -> all.during(own.from(), own.to())).orElse(all);
    return covariance.isBlank()
        ? chosen
        : chosen.noise(job.require("--noise", covariance, Covariance.class, "a noise covariance"));
  }

  static Selection narrowed(Selection data, SensorKinds channels, String bad, String rank) {
    return data.channels(channels).without(Text.split(bad, ",").toArray(String[]::new)).rank(rank);
  }
}
