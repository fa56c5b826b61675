package sulcus.command.internal.simulate;

import java.nio.file.Path;
import java.util.List;
import sulcus.command.Job;
import sulcus.inverse.SourceEstimate;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Results;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;
import sulcus.simulate.TwoDipoles;

/** Writes the trials of two radial dipoles, and their true cortical potential. */
public record TwoDipoleSimulation(TwoDipoles setting) implements Study {
  @Override
  public String kind() {
    return "epochs";
  }

  @Override
  public void run(Job job, Path folder) {
    TwoDipoles.Data data = setting.simulate(job);
    job.result("head", HeadFiles.describe(TwoDipoles.HEAD));
    write(data.epochs(), data.truth(), job, folder);
  }

  /** Writes what epoch would, and the truth in a folder of that name. */
  static void write(Epochs epochs, SourceEstimate known, Job job, Path folder) {
    FifWriter.write(folder.resolve(Results.TRIALS), epochs, job);
    FifWriter.write(folder.resolve(Results.AVERAGES), List.of(epochs.average(job)));
    FifWriter.write(
        folder.resolve(Results.NOISE),
        new NoiseEstimator(List.of(epochs), job).fromBaseline(epochs.times().beforeZero()));
    job.nested("truth", EstimateFiles.KIND, truth -> EstimateFiles.write(truth, known));
  }
}
