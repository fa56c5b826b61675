package sulcus.command.internal.simulate;

import java.nio.file.Path;
import java.util.List;
import sulcus.analysis.Head;
import sulcus.anatomy.HeadModel;
import sulcus.command.Job;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.fif.FifWriter;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Results;
import sulcus.io.table.TableWriter;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;
import sulcus.simulate.Reaching;

/** Writes the trials of Toda's reaching study, with an fMRI map and the truth. */
public record ReachingSimulation(String head, int trials, double noiseLevel, int seed)
    implements Study {
  /** The option is on the scale of an average's noise; a single trial has this many times that. */
  private static final double PER_TRIAL = 30;

  @Override
  public String kind() {
    return "epochs";
  }

  @Override
  public void run(Job job, Path folder) {
    HeadModel model = Head.read(head, job).model();
    Reaching study = new Reaching(model, seed, job);
    Reaching.Data data = study.simulate(trials, PER_TRIAL * noiseLevel, job);
    Epochs epochs = data.epochs();
    FifWriter.write(folder.resolve(Results.TRIALS), epochs, job);
    FifWriter.write(folder.resolve(Results.AVERAGES), List.of(epochs.average(job)));
    FifWriter.write(
        folder.resolve(Results.NOISE),
        new NoiseEstimator(List.of(epochs), job)
            .fromBaseline(epochs.times().range(Reaching.BASELINE, "The baseline")));
    FifAnatomy.write(
        folder.resolve(Results.TRANSFORM),
        study.toModel().then(model.fromSurfaceFrame().inverse()));
    Nifti.write(folder.resolve("fmri.nii.gz"), study.fmri());
    TableWriter.write(
        folder.resolve("directions.tsv"),
        List.of("trial", "degrees"),
        trials,
        i -> List.of(i, data.degrees()[i]));
    TableWriter.write(
        folder.resolve("patches.tsv"),
        List.of("name", "x", "y", "z"),
        List.copyOf(study.centres().entrySet()),
        patch ->
            List.of(
                patch.getKey(), patch.getValue().x(), patch.getValue().y(), patch.getValue().z()));
    job.result("head", HeadFiles.describe(model));
    job.result("trials", trials);
    job.nested("truth", EstimateFiles.KIND, truth -> EstimateFiles.write(truth, data.truth()));
    job.note(
        "The channels x and y hold the fingertip's position in mm, and fmri.nii.gz is a t-map.");
  }
}
