package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import sulcus.analysis.Head;
import sulcus.analysis.SensorsOnHead;
import sulcus.analysis.internal.SensorPlaces;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.command.Job;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.options.HeadOptions;
import sulcus.command.internal.simulate.Study;
import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.forward.ForwardModel;
import sulcus.forward.Gain;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Vec3;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.inverse.patch.Interval;
import sulcus.inverse.patch.ModelError;
import sulcus.io.table.TableWriter;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.simulate.PatchScene;
import sulcus.simulate.PatchStudy;

/**
 * Scores both searches on random patches: on the paper's sulcus, in random sulci, or on a head's
 * cortex with data from another forward model.
 *
 * @param head empty for the paper's sulcus
 */
public record PatchEvaluation(
    String head, String sensors, boolean randomFolds, double noiseLevel, int count, int seed)
    implements Study {
  /** How far the model that makes a head's data is from the fitted one. */
  private static final ModelError WRONG = new ModelError(1.5, 3);

  private static final String CAP =
      "Fp1 Fpz Fp2 AF7 AF3 AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8"
          + " T7 C5 C3 C1 Cz C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P7 P5 P3 P1 Pz P2 P4"
          + " P6 P8 PO7 PO3 POz PO4 PO8 O1 Oz O2";

  @Override
  public void run(Job job, Path folder) {
    List<PatchStudy.Run> runs =
        randomFolds
            ? PatchStudy.randomFolds(count, noiseLevel, seed, job)
            : head.isBlank()
                ? new PatchStudy(PatchScene.paper(job), seed)
                    .randomPatches(
                        count,
                        new Interval(50, 400),
                        noiseLevel,
                        PatchScene.paperGain(),
                        ModelError.NONE,
                        job)
                : onHead(job, folder);
    try (TableWriter table =
        new TableWriter(
            folder.resolve("patches.tsv"),
            List.of(
                "patch",
                "search",
                "true_area_mm2",
                "cancelled",
                "dice",
                "distance_mm",
                "area_mm2",
                "low_mm2",
                "high_mm2",
                "residual_variance",
                "verdict"))) {
      for (CorticalPatch.Search search : CorticalPatch.Search.values()) {
        List<PatchScene.Score> scores = runs.stream().map(run -> run.of(search)).toList();
        for (int i = 0; i < scores.size(); i++) {
          PatchScene.Score score = scores.get(i);
          table.row(
              List.of(
                  i + 1,
                  Text.id(search),
                  score.trueAreaMm2(),
                  score.cancelled(),
                  score.dice(),
                  score.distanceMm(),
                  score.areaMm2(),
                  score.intervalMm2().low(),
                  score.intervalMm2().high(),
                  score.residualVariance(),
                  Text.id(score.verdict())));
        }
        job.result(Text.id(search), figures(scores));
        job.note(Text.id(search) + ": " + summary(scores));
      }
    }
  }

  private List<PatchStudy.Run> onHead(Job job, Path folder) {
    Head chosen =
        HeadOptions.read(job, head, sensors.isBlank() ? "10-05" : sensors, HeadOptions.FITTED);
    Sensors placed =
        sensors.isBlank()
            ? chosen.positioned(
                Sensors.of(
                    Text.split(CAP, " ").stream()
                        .map(name -> Channel.of(name, ChannelType.EEG))
                        .toList()))
            : chosen.positioned();
    SensorsOnHead setup = chosen.place(placed);
    SensorReport.write(setup, job, folder);
    int[] rows = SensorPlaces.withPlaces(job, placed, placed.good(ChannelType.EEG));
    HeadModel model = setup.head();
    Cortex cortex = model.cortex();
    double[] conductivities = model.conductivities().clone();
    if (cortex == null || conductivities.length < 3 || rows.length < 10) {
      throw new InputException(
          "This study needs a --head with a cortex and a skull, and --sensors with at least 10"
              + " electrodes.");
    }
    conductivities[conductivities.length - 2] *= WRONG.skullFactor();
    HeadModel other =
        model instanceof SurfaceHead real
            ? new SurfaceHead(real.surfaces(), conductivities, null, Vec3.ZERO, null, null)
            : new SphericalHead(
                model.frame(),
                ((SphericalHead) model).centre(),
                ((SphericalHead) model).radiiMm(),
                conductivities);
    Montage moved =
        new Montage(
            setup.montage().names(),
            PatchScene.misplaced(
                setup.montage().positions(), WRONG.electrodesMm(), new SplittableRandom(seed)),
            List.of());
    Gain truth =
        ForwardModel.of(
                other,
                setup.sensors(),
                rows,
                moved,
                setup.toModel(),
                ForwardModel.MegModel.SPHERE,
                job)
            .gain();
    LeadField field =
        setup
            .forward(rows, ForwardModel.MegModel.SPHERE, job)
            .leadField(
                cortex.usualSources(SourceSpace.Placement.TRIANGLES), Orientation.NORMAL, job);
    return new PatchStudy(new PatchScene(field), seed)
        .randomPatches(count, new Interval(100, 1000), noiseLevel, truth, WRONG, job);
  }

  private static Map<String, Double> figures(List<PatchScene.Score> scores) {
    ToDoubleFunction<ToDoubleFunction<PatchScene.Score>> median =
        figure -> Statistics.median(scores.stream().mapToDouble(figure).toArray());
    return new TreeMap<>(
        Map.of(
            "mean_dice",
            scores.stream().mapToDouble(PatchScene.Score::dice).average().orElseThrow(),
            "median_dice",
            median.applyAsDouble(PatchScene.Score::dice),
            "median_distance_mm",
            median.applyAsDouble(PatchScene.Score::distanceMm),
            "median_interval_ratio",
            median.applyAsDouble(score -> score.intervalMm2().high() / score.intervalMm2().low()),
            "coverage",
            (double) scores.stream().filter(PatchScene.Score::covered).count() / scores.size()));
  }

  static String summary(List<PatchScene.Score> scores) {
    return figures(scores).entrySet().stream()
        .map(entry -> entry.getKey().replace('_', ' ') + " " + Text.number(entry.getValue(), 2))
        .collect(Collectors.joining(", ", "", "."));
  }
}
