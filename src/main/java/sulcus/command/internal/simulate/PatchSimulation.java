package sulcus.command.internal.simulate;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sulcus.analysis.SensorKinds;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.command.Job;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.options.Values;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Vec3;
import sulcus.io.nifti.Nifti;
import sulcus.io.table.EventTable;
import sulcus.io.table.TableWriter;
import sulcus.signal.Event;
import sulcus.simulate.BoldResponse;
import sulcus.simulate.CorticalPatches;
import sulcus.simulate.Patch;
import sulcus.simulate.PatchResponse;
import sulcus.simulate.TrueHead;

/** Writes the trials of cortical patches with their truth, and a BOLD run if asked. */
public record PatchSimulation(
    String head,
    String sensors,
    SensorKinds channels,
    Layout layout,
    double noiseLevel,
    boolean bold,
    int seed)
    implements Study {
  /** Where and when the patches are active; they lie at random if there are no places. */
  public record Layout(List<Vec3> places, double radiusMm, double[] latencies) {
    public static Layout of(
        int count, double[] numbers, double radiusMm, double[] latencies, boolean synchronous) {

      if (numbers.length % 3 != 0) {
        throw new UsageException(
            "--places needs x,y,z for each patch, such as -38,-22,56,38,-22,56, but has "
                + Text.count(numbers.length, "number")
                + ".");
      }
      int patches = numbers.length == 0 ? count : numbers.length / 3;
      double[] peaks =
          latencies.length == 0
              ? PatchResponse.staggered(patches)
              : Arrays.stream(latencies)
                  .map(time -> Values.number("--latencies", Text.number(time, 17), 0.05, 0.3))
                  .toArray();
      if (peaks.length != patches && peaks.length != 1) {
        throw new UsageException(
            "--latencies has "
                + peaks.length
                + " times for "
                + patches
                + " patches. Give one for each, or one for all.");
      }
      return new Layout(
          IntStream.range(0, numbers.length / 3).mapToObj(p -> Vec3.of(numbers, 3 * p)).toList(),
          radiusMm,
          IntStream.range(0, patches)
              .mapToDouble(p -> peaks[synchronous ? 0 : p % peaks.length])
              .toArray());
    }
  }

  @Override
  public String kind() {
    return "epochs";
  }

  @Override
  public void run(Job job, Path folder) {
    SimulatedSensors placed = SimulatedSensors.read(job, head, sensors, channels);
    HeadModel model = placed.setup().head();
    Cortex cortex = model.cortex();
    if (bold && cortex == null) {
      throw new UsageException(
          "--bold needs a --head with a cortex. Give template, or a head-model result.");
    }
    if (cortex == null
        && model instanceof SphericalHead
        && Arrays.stream(placed.rows())
            .anyMatch(c -> placed.setup().sensors().get(c).type().isMeg())) {
      throw new UsageException(
          "Patches in spheres without a cortex are radial, which MEG cannot see. Give a --head with"
              + " a cortex, or --channels eeg.");
    }
    // Given places are checked before the conductor, which takes seconds.
    List<Patch> patches = List.of();
    if (!layout.places.isEmpty()) {
      CorticalPatches sheet = new CorticalPatches(model);
      patches = layout.places.stream().map(place -> sheet.at(place, layout.radiusMm)).toList();
    }
    SensorReport.draw(placed.setup(), folder);
    TrueHead truth = placed.trueHead(seed, job);
    SplittableRandom random = new SplittableRandom(seed);
    if (patches.isEmpty()) {
      patches =
          truth
              .cortex()
              .scattered(truth.visible(), layout.latencies.length, layout.radiusMm, random);
    }
    PatchResponse response = new PatchResponse(patches, layout.latencies);
    TwoDipoleSimulation.write(
        response.trials(truth, noiseLevel, random, job),
        response.truth(truth.cortex()),
        job,
        folder);
    TableWriter.write(
        folder.resolve("patches.tsv"),
        List.of("x", "y", "z", "area_mm2", "latency"),
        patches.size(),
        p -> {
          Patch patch = response.patches().get(p);
          return List.of(
              patch.centre().x(),
              patch.centre().y(),
              patch.centre().z(),
              patch.areaMm2(),
              layout.latencies[p]);
        });
    job.note(
        "The patches lie at "
            + Text.list(patches.stream().map(p -> p.centre().toString()).toList())
            + " mm.");
    if (bold && cortex != null) {
      Nifti.write(
          folder.resolve("bold.nii"),
          new BoldResponse(patches, random).run(cortex.mesh(), random, job));
      EventTable.write(
          folder.resolve("bold_events.tsv"),
          BoldResponse.TIMING.stimuli().stream()
              .map(s -> new Event(s.onset(), s.duration(), s.condition()))
              .toList());
    }
  }
}
