package sulcus.anatomy.segment;

import sulcus.core.Monitor;

/** Checks a brain that was found against what is known of brains. */
final class Doubts {
  private static final String LOOK =
      " Check the outlines, and correct the labels or give another --t1.";

  /** From a small child to a large head that is scaled to MNI space. */
  private static final double LEAST_ML = 750;

  private static final double GREATEST_ML = 2050;

  /** The brain stem may leave the image; its section is under half of this. */
  private static final double CUT_CM2 = 12;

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

  /** Warns if the brain reaches the edge of the field of view, or air where a skull should be. */
  static void ofCover(
      Mask envelope, Mask core, Mask seen, Head head, boolean brainOnly, Monitor monitor) {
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
              + " cm², so the skull and cortex are wrong there. Give --t1 a scan of the whole"
              + " head.");
    }
  }
}
