package sulcus.anatomy.segment;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import sulcus.anatomy.Tissue;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Checks and mends labels that come from a user. */
final class PaintedLabels {
  private static final String TASK = "Checking the labels";
  private static final String KEY =
      " Give ‘labels’ an image with 0 for air, 1 scalp, 2 skull, 3 CSF, 4 grey matter and 5 white"
          + " matter.";

  /** A slip of the brush spoils less than this share of a head. */
  private static final double SLIP = 0.05;

  /** A smaller repair moves no surface, and gets a note in place of a warning. */
  private static final double TRIFLE_ML = 0.05;

  private static final double LEAST_ML = 200;
  private static final double GREATEST_ML = 3500;
  private static final List<String> COMPARTMENTS = List.of("the head", "the skull", "the brain");

  private final Grid grid;
  private final float[] labels;
  private final Monitor monitor;

  private PaintedLabels(Volume volume, Monitor monitor) {
    grid = volume.grid();
    labels = volume.values().clone();
    this.monitor = monitor;
  }

  static Segmentation check(Volume volume, Monitor monitor) {
    if (volume.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          "The labels do not say which way their axes point, so left and right are unknown. Give"
              + " ‘labels’ an image that was painted on the labels that segment wrote, or a NIfTI"
              + " file with a qform or sform.");
    }
    if (volume.frames() > 1) {
      throw new InputException(
          "The labels have " + volume.frames() + " frames, where one is needed." + KEY);
    }
    PaintedLabels painted = new PaintedLabels(volume, monitor);
    painted.replaceStrays();
    boolean brainOnly = painted.checkLayers();
    for (int label = brainOnly ? Tissue.CSF.label() : Tissue.SCALP.label();
        label <= Tissue.CSF.label();
        label++) {
      monitor.step(TASK, label, 4);
      painted.makeSolid(label, brainOnly ? 0 : label - 1);
    }
    if (!brainOnly) {
      painted.closeGaps(Tissue.SCALP);
      painted.closeGaps(Tissue.SKULL);
    }
    Volume mended = volume.with(volume.grid(), painted.labels);
    return new Segmentation(mended, mended, brainOnly);
  }

  private boolean isStray(int voxel) {
    float value = labels[voxel];
    return !(value >= 0 && value <= Tissue.WHITE_MATTER.label() && value == (int) value);
  }

  /** Fills each patch of stray values from its rim inwards, with the commonest label around. */
  private void replaceStrays() {
    int[] strays = Mask.of(grid, this::isStray).voxels().toArray();
    if (strays.length == 0) {
      return;
    }
    String example =
        "such as " + (Float.isFinite(labels[strays[0]]) ? Text.number(labels[strays[0]]) : "NaN");
    if (strays.length > SLIP * Mask.of(grid, i -> labels[i] != 0).count()) {
      throw new InputException(
          "The labels have "
              + strays.length
              + " voxels with values that are no label, "
              + example
              + ". A scan belongs in ‘T1 scan’, and labels must be resampled without interpolation."
              + KEY);
    }
    monitor.warn(
        "The labels have "
            + strays.length
            + " voxels with values that are no label, "
            + example
            + " "
            + place(strays[0])
            + ". They were given the labels around them. Paint with whole numbers from 0 to 5.");
    while (strays.length > 0) {
      monitor.step(TASK, 0, 4);
      int[] found = Arrays.stream(strays).map(this::commonestNeighbour).toArray();
      for (int k = 0; k < strays.length; k++) {
        labels[strays[k]] = found[k];
      }
      strays = Arrays.stream(strays).filter(this::isStray).toArray();
    }
  }

  /** -1 if no neighbour has a label. */
  private int commonestNeighbour(int voxel) {
    int[] votes = new int[Tissue.values().length];
    int best = -1;
    for (int step : Mask.neighbours(grid)) {
      int other = voxel + step;
      if (other >= 0 && other < labels.length && !isStray(other)) {
        int label = (int) labels[other];
        votes[label]++;
        best = best < 0 || votes[label] > votes[best] ? label : best;
      }
    }
    return best;
  }

  /** Refuses what is not nested as a head is, and tells whether there is only a brain. */
  private boolean checkLayers() {
    double[] ml = new double[Tissue.values().length];
    long[] exposed = new long[ml.length];
    double voxelMl = grid.voxelMm3() / 1000;
    for (int i = 0; i < labels.length; i++) {
      ml[(int) labels[i]] += voxelMl;
      if (labels[i] > 0 && i > 0 && labels[i - 1] == 0) {
        exposed[(int) labels[i]]++;
      }
    }
    double brainMl = Arrays.stream(ml, Tissue.CSF.label(), ml.length).sum();
    boolean scalp = ml[Tissue.SCALP.label()] > SLIP * brainMl;
    boolean skull = ml[Tissue.SKULL.label()] > SLIP * brainMl;
    if (scalp
        && 2 * exposed[Tissue.SCALP.label()] < Arrays.stream(exposed).sum()
        && brainMl > LEAST_ML) {
      throw new InputException(
          "The outermost label is not 1, so the tissues are numbered in another order." + KEY);
    }
    if (brainMl < LEAST_ML || brainMl > GREATEST_ML) {
      throw new InputException(
          "The labels from 3 up fill "
              + Math.round(brainMl)
              + " mL, which is not the size of a brain. Check the voxel size."
              + KEY);
    }
    if (scalp != skull) {
      throw new InputException(
          "The labels have "
              + (scalp ? "a scalp but next to no skull" : "a skull but next to no scalp")
              + ". Paint both, or neither for a brain alone."
              + KEY);
    }
    if (!scalp) {
      int[] specks =
          Mask.of(grid, i -> labels[i] > 0 && labels[i] < Tissue.CSF.label()).voxels().toArray();
      repaint(specks, 0, "Specks of scalp or skull were removed from around a bare brain");
    }
    return !scalp;
  }

  /** Leaves the voxels from a label up as one body without cavities. */
  private void makeSolid(int label, int outside) {
    // Only neighbours matter here, so the voxels count as unit cubes, in a box with a margin.
    Grid cubes = Grid.covering(Vec3.ZERO, new Vec3(grid.nx() - 1, grid.ny() - 1, grid.nz() - 1), 1);
    Grid box = Mask.of(cubes, i -> labels[i] >= label).box(1, 1);
    Mask given =
        new Field(box, Volume.of(cubes, labels).resampled(box, true).values()).above(label - 0.5);
    Mask body = given.largestPart().filled();
    IntUnaryOperator voxel =
        i -> {
          Vec3 at = box.position(i);
          return grid.index(
              (int) Math.round(at.x()), (int) Math.round(at.y()), (int) Math.round(at.z()));
        };
    String name = COMPARTMENTS.get(label - 1);
    int[] islands = given.and(i -> !body.has(i)).voxels().map(voxel).toArray();
    if (islands.length > SLIP * given.count()) {
      throw new InputException(
          "In ‘labels’, "
              + name
              + " falls into large pieces, one of them "
              + place(islands[islands.length / 2])
              + ". Join them, or erase all but one.");
    }
    repaint(islands, outside, "Islands apart from " + name + " were removed");
    repaint(
        body.and(i -> !given.has(i)).voxels().map(voxel).toArray(),
        label,
        "Holes within " + name + " were filled");
  }

  private void closeGaps(Tissue layer) {
    repaint(
        Layers.gaps(grid, labels, layer),
        layer.label(),
        "Gaps in the " + Text.id(layer) + " were closed from within");
  }

  private void repaint(int[] voxels, int label, String what) {
    if (voxels.length == 0) {
      return;
    }
    for (int voxel : voxels) {
      labels[voxel] = label;
    }
    double ml = voxels.length * grid.voxelMm3() / 1000;
    String message =
        what + ": " + Text.number(ml, 2) + " mL, such as " + place(voxels[voxels.length / 2]) + ".";
    if (ml < TRIFLE_ML) {
      monitor.note(message);
    } else {
      monitor.warn(message + " Check the labels there.");
    }
  }

  private String place(int voxel) {
    Vec3 at = grid.position(voxel);
    return "at ("
        + Math.round(at.x())
        + ", "
        + Math.round(at.y())
        + ", "
        + Math.round(at.z())
        + ") mm in slice "
        + (voxel / grid.nx() / grid.ny() + 1);
  }
}
