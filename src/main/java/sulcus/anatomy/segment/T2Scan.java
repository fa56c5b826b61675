package sulcus.anatomy.segment;

import java.util.function.ToDoubleFunction;
import sulcus.core.InputException;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** A T2-weighted scan beside the T1, in which CSF is bright and so stands out from the bone. */
final class T2Scan {
  private T2Scan() {}

  /** The scan at any place, as a share of the grey matter nearby. */
  static ToDoubleFunction<Vec3> levelled(Volume t2, Brain brain, Mask envelope) {
    Grid grid = envelope.grid();
    Field image = new Field(grid, t2.resampled(grid, false).values());
    Mask white = brain.whiteness().on(grid).above(0.1);
    Mask tissue = brain.mask().on(grid);
    Mask seen = envelope.and(i -> image.at(i) > 0);
    if (seen.count() < 0.9 * envelope.count()) {
      throw new InputException(
          "‘T2 scan’ covers only "
              + Math.round(100.0 * seen.count() / envelope.count())
              + " % of the brain. Give a scan of the whole head, or leave it out.");
    }
    if (!(seen.and(i -> !tissue.has(i)).quantile(image::at, 0.5)
        > 1.2 * seen.and(white::has).quantile(image::at, 0.5))) {
      throw new InputException(
          "‘T2 scan’ shows CSF no brighter than white matter, as a T1 or a FLAIR does. Give a"
              + " T2-weighted scan, or leave it out.");
    }
    Mask grey = seen.and(i -> tissue.has(i) && !white.has(i));
    ToDoubleFunction<Vec3> level =
        Field.localMean(Field.of(grid, i -> grey.has(i) ? image.at(i) : 0), grey.field(), 12, 1e-9)
            .volume()
            .sampler();
    ToDoubleFunction<Vec3> values = t2.sampler();
    return at -> {
      double share = values.applyAsDouble(at) / level.applyAsDouble(at);
      return Double.isFinite(share) ? share : 0;
    };
  }
}
