package sulcus.fmri;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;
import sulcus.linalg.Matrix;

/**
 * Runs of one person, brought onto the first one's voxels. Only the voxels in the head are kept, so
 * a run's image can be let go once it has been added.
 */
public final class Session {
  /** Fewer volumes say nothing about their noise. */
  private static final int LEAST_VOLUMES = 8;

  /**
   * What is done to each run.
   *
   * @param skipped how many volumes at the start are left out
   * @param smoothingMm the Gaussian's full width at half its height; 0 for none
   * @param mask is non-zero at the voxels to keep; absent for all that are brighter than air
   */
  public record Settings(int skipped, boolean realign, double smoothingMm, @Nullable Volume mask) {}

  private final Settings settings;
  private final Volume mean;
  private final boolean hasBaseline;
  private final @Nullable Realignment realignment;
  private final List<Motion> motions = new ArrayList<>();

  /** For each run and volume, a value per voxel. */
  private final List<float[][]> runs = new ArrayList<>();

  private int[] voxels;

  /** Starts with the run that the others are aligned to; {@code name} is for messages. */
  public Session(String name, Volume bold, Settings settings, Monitor monitor) {
    this.settings = settings;
    Coverage coverage = coverage(name, bold, settings.skipped());
    mean = coverage.mean();
    hasBaseline = coverage.hasBaseline();
    Volume mask = settings.mask();
    if (mask == null) {
      voxels = coverage.tissue();
    } else {
      float[] inside = mask.resampled(bold.grid(), true).values();
      voxels =
          IntStream.range(0, inside.length)
              .filter(v -> Math.abs(inside[v]) > 0 && coverage.varying()[v])
              .toArray();
      if (voxels.length == 0) {
        throw new InputException(
            "‘mask’ covers none of the data in " + name + ". Give a mask in the run's own space.");
      }
    }
    Realignment tried =
        settings.realign() ? new Realignment(bold, settings.skipped(), coverage, monitor) : null;
    realignment = tried != null && tried.isPossible() ? tried : null;
    add(name, bold, coverage, monitor);
  }

  /** Adds a further run, which may lie on another grid. */
  public void add(String name, Volume bold, Monitor monitor) {
    add(name, bold, coverage(name, bold, settings.skipped()), monitor);
  }

  private void add(String name, Volume bold, Coverage coverage, Monitor monitor) {
    int skipped = settings.skipped();
    float[][] volumes = new float[bold.frames() - skipped][];
    Memory.require(
        (double) Float.BYTES * volumes.length * voxels.length,
        "Keeping " + name + " beside the runs before it",
        "Use fewer runs or a ‘mask’");
    if (realignment != null) {
      motions.add(realignment.estimate(bold, skipped, coverage, monitor));
    }
    Reslicing reslicing = new Reslicing(bold, coverage, mean.grid(), voxels);
    Parallel.loop(
        "Reading the volumes",
        volumes.length,
        monitor,
        t ->
            volumes[t] =
                reslicing.volume(
                    skipped + t,
                    motions.isEmpty()
                        ? Transform.identity(Frame.MRI, Frame.MRI)
                        : motions.get(runs.size()).poses().get(t)));
    runs.add(volumes);
    int before = voxels.length;
    keepUsable(volumes);
    if (voxels.length == 0) {
      throw new InputException(
          name
              + ": no voxel stays in view through all volumes. Give runs of one person in one"
              + " space, or try ‘motion’ none.");
    }
    if (voxels.length < 0.8 * before) {
      monitor.warn(
          name
              + ": "
              + (before - voxels.length)
              + " of "
              + before
              + " voxels are out of view in some volume, and are left out.");
    }
    if (runs.size() == 1 && realignment != null) {
      sharpenMean(volumes);
    }
    if (settings.smoothingMm() > 0) {
      Smoothing smoothing = new Smoothing(mean.grid(), voxels, settings.smoothingMm());
      Parallel.loop(
          "Smoothing", volumes.length, monitor, t -> volumes[t] = smoothing.apply(volumes[t]));
    }
  }

  /** Refuses an image that is no run. */
  public static void requireRun(String name, Volume bold, int skipped) {
    if (bold.frames() - skipped < LEAST_VOLUMES) {
      throw new InputException(
          name
              + ": it has "
              + Text.count(bold.frames(), "volume")
              + (skipped > 0 ? ", of which ‘skip’ leaves out " + skipped : "")
              + ", but ‘BOLD runs’ needs a 4-D run of at least "
              + LEAST_VOLUMES
              + ". A finished map goes to fmri-prior as ‘map’.");
    }
  }

  private static Coverage coverage(String name, Volume bold, int skipped) {
    requireRun(name, bold, skipped);
    Coverage coverage = Coverage.of(bold, skipped);
    if (coverage.tissue().length == 0) {
      throw new InputException(
          name + ": no voxel changes from volume to volume. Give a BOLD run as ‘BOLD runs’.");
    }
    return coverage;
  }

  /**
   * Drops from all runs the voxels that this one lacks, or whose mean in it cannot be a baseline.
   */
  private void keepUsable(float[][] volumes) {
    double[] sums = new double[voxels.length];
    for (float[] volume : volumes) {
      for (int v = 0; v < sums.length; v++) {
        sums[v] += volume[v];
      }
    }
    int[] kept =
        IntStream.range(0, sums.length)
            .filter(v -> hasBaseline ? sums[v] > 0 : Double.isFinite(sums[v]))
            .toArray();
    if (kept.length == voxels.length) {
      return;
    }
    int[] all = voxels;
    voxels = Arrays.stream(kept).map(v -> all[v]).toArray();
    for (float[][] run : runs) {
      for (int t = 0; t < run.length; t++) {
        float[] fewer = new float[kept.length];
        for (int v = 0; v < kept.length; v++) {
          fewer[v] = run[t][kept[v]];
        }
        run[t] = fewer;
      }
    }
  }

  /** The first run's mean, which shows the anatomy. */
  public Volume mean() {
    return mean;
  }

  /** One per run; empty if motion was not corrected. */
  public List<Motion> motions() {
    return List.copyOf(motions);
  }

  public int voxelCount() {
    return voxels.length;
  }

  boolean hasBaseline() {
    return hasBaseline;
  }

  /** The kept voxels' places on the grid, in rising order. */
  int[] voxels() {
    return voxels;
  }

  /**
   * A row for each of some kept voxels: its change from the run's mean, in percent if there is a
   * baseline.
   */
  Matrix series(int run, int... which) {
    float[][] volumes = runs.get(run);
    Matrix rows = Matrix.zeros(which.length, volumes.length);
    for (int t = 0; t < volumes.length; t++) {
      for (int v = 0; v < which.length; v++) {
        rows.set(v, t, volumes[t][which[v]]);
      }
    }
    double[] means = rows.rowMeans();
    Matrix changes = rows.minusPerRow(means);
    return hasBaseline
        ? changes.scaleRows(Arrays.stream(means).map(m -> 100 / m).toArray())
        : changes;
  }

  /** An image of a value per kept voxel, which is 0 elsewhere. */
  Volume image(float[] values) {
    float[] all = new float[mean.grid().size()];
    for (int v = 0; v < voxels.length; v++) {
      all[voxels[v]] = values[v];
    }
    return mean.with(mean.grid(), all);
  }

  /**
   * Puts the realigned volumes' mean in the place of the raw one, which motion has blurred and
   * shifted.
   */
  private void sharpenMean(float[][] volumes) {
    Arrays.stream(voxels).forEach(voxel -> mean.values()[voxel] = 0);
    for (float[] volume : volumes) {
      for (int v = 0; v < voxels.length; v++) {
        mean.values()[voxels[v]] += volume[v] / volumes.length;
      }
    }
  }
}
