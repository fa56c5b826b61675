package sulcus.anatomy.segment;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** Checks a brain that was found against what is known of brains. */
final class Doubts {
  private static final String LOOK =
      " Check the outlines, and correct the labels or give another ‘T1 scan’.";

  /** From a small child to a large head that is scaled to MNI space. */
  private static final double LEAST_ML = 750;

  private static final double GREATEST_ML = 2050;

  /** The brain stem may leave the image; its section is under half of this. */
  private static final double CUT_CM2 = 12;

  /** The brain's long axis rises by 15 to 30° in a head that lies as usual. */
  private static final double GREATEST_PITCH = Math.toRadians(55);

  /** Brains taper by 0.2 to 0.3 each way, and not at all from side to side. */
  private static final double LEAST_TAPER = 0.08;

  private static final double MOST_GUESSED = 0.4;

  private Doubts() {}

  /** Refuses what cannot be a brain, and warns of what is unlikely in one. */
  static void ofTissues(Brain brain, Mask envelope, Monitor monitor) {
    Mask white = brain.whiteness().above(0);
    double brainMl = brain.mask().millilitres();
    double whiteMl = white.millilitres();
    double share = whiteMl / brainMl;
    Intensities usual = brain.intensities();
    if (!(share > 0.05 && share < 0.8) || usual.grey() > 0.95 * usual.white()) {
      throw Scan.notAHead("it shows no grey and white matter");
    }
    monitor.note(
        "The brain has "
            + Math.round(brainMl - whiteMl)
            + " mL of grey and "
            + Math.round(whiteMl)
            + " mL of white matter.");
    if (brainMl < LEAST_ML || brainMl > GREATEST_ML) {
      monitor.warn(
          "A brain of "
              + Math.round(brainMl)
              + " mL is unlikely: the voxel size may be wrong, or the brain was not parted from the"
              + " rest."
              + LOOK);
    }
    if (share < 0.25 || share > 0.62) {
      monitor.warn(
          "White matter makes up "
              + Math.round(100 * share)
              + " % of the brain, where about 40 % is usual."
              + LOOK);
    }
    if (usual.grey() > 0.87 * usual.white() || usual.white() - usual.grey() < 3 * brain.noise()) {
      monitor.warn(
          "The contrast between grey and white matter is poor, so the cortex will be rough."
              + LOOK);
    }
    Field depth = envelope.not().distance().on(white.grid());
    if (white.quantile(depth::at, 0.5)
        < brain.mask().and(i -> !white.has(i)).quantile(depth::at, 0.5)) {
      monitor.warn(
          "The brain's brighter tissue lies outside its darker tissue, so the scan is probably not"
              + " T1-weighted."
              + LOOK);
    }
  }

  /**
   * Warns if the brain's shape does not lie as the header's axes say. A brain is longest from front
   * to back, and tapers forwards and downwards, which gives its third moments their signs. Left and
   * right cannot be told apart.
   */
  static void ofAxes(Mask envelope, Monitor monitor) {
    List<Vec3> places =
        envelope.voxels().filter(i -> i % 7 == 0).mapToObj(envelope.grid()::position).toList();
    Matrix points = Matrix.of(3, places.size(), (axis, k) -> places.get(k).get(axis));
    Matrix centred = points.minusPerRow(points.rowMeans());
    Matrix axes = centred.timesTransposed(centred).svd().u();
    Vec3 longest = new Vec3(axes.get(0, 0), axes.get(1, 0), axes.get(2, 0));
    Vec3 front = longest.times(longest.y() < 0 ? -1 : 1);
    String fault = "is not longest from front to back";
    if (front.angle(Vec3.Y) < GREATEST_PITCH) {
      double[] u = scores(centred, front);
      double[] v = scores(centred, Vec3.X.cross(front));
      double forwards = 0;
      double upwards = 0;
      for (int k = 0; k < u.length; k++) {
        forwards += u[k] * (u[k] * u[k] - v[k] * v[k]) / u.length;
        upwards += v[k] * (v[k] * v[k] - u[k] * u[k]) / u.length;
      }
      if (Math.min(forwards, upwards) > LEAST_TAPER) {
        return;
      }
      fault = upwards > LEAST_TAPER ? "seems to face backwards" : "does not seem to be upright";
    }
    monitor.warn(
        "The brain "
            + fault
            + ", so the axes in the image's header are probably wrong, and left and right may be"
            + " swapped too. Check the picture's sides, and convert ‘T1 scan’ again from the"
            + " scanner's files.");
  }

  /** Centred points along a direction, in standard deviations. */
  private static double[] scores(Matrix centred, Vec3 direction) {
    double[] along =
        IntStream.range(0, centred.columns())
            .mapToDouble(
                k ->
                    direction.dot(
                        new Vec3(centred.get(0, k), centred.get(1, k), centred.get(2, k))))
            .toArray();
    double deviation = Math.sqrt(Arrays.stream(along).map(x -> x * x).average().orElseThrow());
    return Arrays.stream(along).map(x -> x / deviation).toArray();
  }

  /**
   * Warns if the brain reaches the edge of the field of view, or air where a skull should be; true
   * if it is whole.
   */
  static boolean ofCover(
      Mask envelope, Mask core, Mask seen, HeadMask head, boolean brainOnly, Monitor monitor) {
    Mask within = seen.eroded(2);
    Mask bare =
        envelope
            .and(i -> !within.has(i))
            .or(i -> !brainOnly && core.has(i) && head.depth().at(i) < 5);
    // A layer of 2 mm holds 1 mL in 5 cm².
    double areaCm2 = 5 * bare.millilitres();
    if (areaCm2 > CUT_CM2) {
      monitor.warn(
          "The brain is cut off over about "
              + Math.round(areaCm2)
              + " cm², so the skull and cortex are wrong there. Give ‘T1 scan’ a scan of the whole"
              + " head.");
    }
    return areaCm2 <= CUT_CM2;
  }

  /** Tells how much of the vault was measured, and warns if that is little. */
  static void ofSkull(Skull skull, Monitor monitor) {
    String found =
        "The skull's vault is "
            + Text.number(skull.medianMm(), 2)
            + " mm thick in the median; "
            + Math.round(100 * skull.guessedShare())
            + " % of it, and the base, are guessed.";
    if (skull.guessedShare() > MOST_GUESSED) {
      monitor.warn(
          found
              + " The scan shows the bone poorly, which matters for EEG. Check the outlines, and"
              + " paint the skull or add ‘T2 scan’.");
    } else {
      monitor.note(found);
    }
  }
}
