package sulcus.anatomy.segment;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Tissue;
import sulcus.core.Monitor;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Labels scalp, skull, CSF, grey and white matter in a raw T1; docs/segmentation.md gives the
 * method.
 */
public final class Segmenter {
  private static final String TASK = "Segmenting the head";

  /** White matter's value in the corrected scan, which is rounded so that its file stays small. */
  private static final double WHITE = 1000;

  private Segmenter() {}

  /**
   * Segments the first frame.
   *
   * @throws InputException if the orientation is unknown, or the image is not of a head
   */
  public static Segmentation segment(Volume t1, Monitor monitor) {
    return segment(t1, null, monitor);
  }

  /** The same, with the inner skull from a T2 scan, which must lie in the T1's world frame. */
  public static Segmentation segment(Volume t1, @Nullable Volume t2, Monitor monitor) {
    monitor.step(TASK, 0, 6);
    Scan scan = Scan.of(t1, monitor);
    if (t1.frames() > 1) {
      monitor.note("The image has " + t1.frames() + " frames; the first is segmented.");
    }
    monitor.step(TASK, 1, 6);
    HeadMask shaded = HeadMask.find(scan.coarse(), scan.seen());
    Mask cranium = shaded.cranium();
    Field rough = Shading.rough(scan.coarse(), cranium);
    Mask firstCore = Brain.core(scan.coarse().over(rough), shaded);
    Field first =
        Shading.refined(scan.coarse(), rough, firstCore.dilated(10).and(shaded.mask()::has));
    Field even = scan.coarse().over(first);
    HeadMask head = HeadMask.find(even, scan.seen());
    Mask core = Brain.core(even, head);
    boolean brainOnly = head.isBare(core);
    monitor.step(TASK, 2, 6);
    Mask envelope = Brain.envelope(scan, first, head, core, brainOnly);
    if (envelope.millilitres() < 200) {
      throw Scan.notAHead("no brain is found in it");
    }
    monitor.step(TASK, 3, 6);
    Field gain = Shading.refined(scan.coarse(), first, envelope);
    Brain brain = Brain.find(scan, gain, envelope);
    Doubts.ofTissues(brain, envelope, monitor);
    if (Doubts.ofCover(envelope, core, scan.seen(), head, brainOnly, monitor)) {
      Doubts.ofAxes(envelope, monitor);
    }
    monitor.step(TASK, 4, 6);
    Layers layers = Layers.find(scan.coarse().over(gain), head, envelope, brain.intensities());
    monitor.step(TASK, 5, 6);
    Skull skull = null;
    if (brainOnly) {
      monitor.note("The scan holds only a brain, so no scalp or skull is labelled.");
      if (t2 != null) {
        monitor.warn("‘T2 scan’ serves only to find the skull, so it is not used.");
      }
    } else {
      Rays rays = new Rays(layers.innerSkull(), head.skin());
      ToDoubleFunction<Vec3> image = scan.fine().volume().sampler();
      ToDoubleFunction<Vec3> shading = gain.volume().sampler();
      Vault vault =
          Vault.find(
              rays,
              at -> image.applyAsDouble(at) / Math.max(Float.MIN_NORMAL, shading.applyAsDouble(at)),
              t2 == null ? null : T2Scan.levelled(t2, brain, envelope));
      layers = layers.with(rays, vault, head, envelope);
      skull = vault.figures();
      Doubts.ofSkull(skull, monitor);
    }
    Volume labels = restored(labels(t1.grid().canonical(), brain, layers, brainOnly), t1);
    return new Segmentation(labels, corrected(t1, scan, gain), brainOnly, skull);
  }

  /** Voxels on a scan's canonical grid, put back into the order of the scan. */
  private static Volume restored(Field canonical, Volume t1) {
    Volume volume = t1.with(canonical.grid(), canonical.values());
    return canonical.grid().equals(t1.grid()) ? volume : volume.resampled(t1.grid(), true);
  }

  private static Volume corrected(Volume t1, Scan scan, Field gain) {
    Volume result = restored(gain.on(t1.grid().canonical()), t1);
    float[] values = result.values();
    for (int i = 0; i < values.length; i++) {
      double value = (t1.values()[i] - scan.zero()) * WHITE / values[i];
      values[i] =
          value > 0 && Double.isFinite(value)
              ? (float) Math.rint(Math.min(Short.MAX_VALUE, value))
              : 0;
    }
    return result;
  }

  private static Field labels(Grid grid, Brain brain, Layers layers, boolean brainOnly) {
    float[] labels = new float[grid.size()];
    deepen(labels, layers.scalp().on(grid), -1, Tissue.SCALP);
    deepen(labels, layers.outerSkull().on(grid), -1, Tissue.SKULL);
    deepen(labels, layers.innerSkull().on(grid), -1, Tissue.CSF);
    Mask tissue = brain.mask();
    deepen(
        labels,
        Field.of(tissue.grid(), i -> tissue.has(i) ? 0.501 : -0.499).on(grid),
        1,
        Tissue.GREY_MATTER);
    deepen(labels, brain.whiteness().on(grid), 1, Tissue.WHITE_MATTER);
    if (brainOnly) {
      return Field.of(grid, i -> labels[i] < Tissue.CSF.label() ? 0 : labels[i]);
    }
    // Thick slices or the image's edge may leave a gap.
    for (Tissue layer : List.of(Tissue.SCALP, Tissue.SKULL)) {
      for (int voxel : Layers.gaps(grid, labels, layer)) {
        labels[voxel] = layer.label();
      }
    }
    return new Field(grid, labels);
  }

  /** Gives a tissue those voxels of the tissue around it at which a field has a sign. */
  private static void deepen(float[] labels, Field field, int sign, Tissue tissue) {
    int label = tissue.label();
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] == label - 1 && sign * field.at(i) > 0) {
        labels[i] = label;
      }
    }
  }
}
