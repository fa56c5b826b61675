package sulcus.anatomy.segment;

import java.util.List;
import sulcus.anatomy.Tissue;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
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
    monitor.step(TASK, 0, 6);
    Scan scan = Scan.of(t1);
    if (t1.frames() > 1) {
      monitor.note("The image has " + t1.frames() + " frames; the first is segmented.");
    }
    monitor.step(TASK, 1, 6);
    Head shaded = Head.find(scan.coarse(), scan.seen());
    Mask cranium = shaded.cranium();
    Field rough = Shading.rough(scan.coarse(), cranium);
    Mask firstCore = Brain.core(scan.coarse().over(rough), shaded);
    Field first =
        Shading.refined(scan.coarse(), rough, firstCore.dilated(10).and(shaded.mask()::has));
    Field even = scan.coarse().over(first);
    Head head = Head.find(even, scan.seen());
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
    Doubts.ofCover(envelope, core, scan.seen(), head, brainOnly, monitor);
    monitor.step(TASK, 4, 6);
    Layers layers = Layers.find(scan.coarse().over(gain), head, envelope, brain.intensities());
    monitor.step(TASK, 5, 6);
    if (brainOnly) {
      monitor.note("The scan holds only a brain, so no scalp or skull is labelled.");
    }
    Grid grid = t1.grid();
    float[] labels = labels(grid, brain, layers, brainOnly);

    float[] corrected = gain.on(grid).values();
    for (int i = 0; i < corrected.length; i++) {
      float value = t1.values()[i];
      corrected[i] =
          Float.isFinite(value)
              ? (float)
                  Math.rint(
                      Math.max(
                          0,
                          Math.min(Short.MAX_VALUE, (value - scan.zero()) * WHITE / corrected[i])))
              : 0;
    }
    return new Segmentation(t1.with(grid, labels), t1.with(grid, corrected), brainOnly);
  }

  private static float[] labels(Grid grid, Brain brain, Layers layers, boolean brainOnly) {
    Transform toCoarse = grid.toWorld().then(layers.scalp().grid().toWorld().inverse());
    Transform toFine = grid.toWorld().then(brain.mask().grid().toWorld().inverse());
    Volume scalp = layers.scalp().volume();
    Volume outer = layers.outerSkull().volume();
    Volume inner = layers.innerSkull().volume();
    Volume tissue = brain.mask().field().volume();
    Volume white = brain.whiteness().volume();
    float[] labels = new float[grid.size()];
    Parallel.loop(
        grid.nz(),
        z -> {
          for (int y = 0; y < grid.ny(); y++) {
            for (int x = 0; x < grid.nx(); x++) {
              Vec3 voxel = new Vec3(x, y, z);
              Vec3 coarse = toCoarse.apply(voxel);
              Tissue found;
              if (at(scalp, coarse) >= 0) {
                found = Tissue.AIR;
              } else if (at(inner, coarse) >= 0) {
                found =
                    brainOnly ? Tissue.AIR : at(outer, coarse) < 0 ? Tissue.SKULL : Tissue.SCALP;
              } else {
                Vec3 fine = toFine.apply(voxel);
                found =
                    at(tissue, fine) < 0.499
                        ? Tissue.CSF
                        : at(white, fine) > 0 ? Tissue.WHITE_MATTER : Tissue.GREY_MATTER;
              }
              labels[grid.index(x, y, z)] = found.label();
            }
          }
        });
    if (!brainOnly) {
      // Thick slices or the image's edge may leave a gap.
      for (Tissue layer : List.of(Tissue.SCALP, Tissue.SKULL)) {
        for (int voxel : Layers.gaps(grid, labels, layer)) {
          labels[voxel] = layer.label();
        }
      }
    }
    return labels;
  }

  private static float at(Volume volume, Vec3 voxel) {
    return volume.interpolate(voxel.x(), voxel.y(), voxel.z());
  }
}
