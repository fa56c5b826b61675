package sulcus.io.result;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.Text;
import sulcus.fmri.Activation;
import sulcus.fmri.Clusters;
import sulcus.fmri.Design;
import sulcus.fmri.Motion;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.io.nifti.Nifti;
import sulcus.io.nifti.Statistic;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;

/** An activation's folder. */
public final class ActivationFiles {
  public static final String KIND = "activation";

  private static final String T = "t.nii.gz";
  private static final String PERCENT = "percent-change.nii.gz";
  private static final String MEAN = "mean.nii.gz";

  private ActivationFiles() {}

  /** The images that a reader of the folder gets: the t-map, and then the mean volume. */
  static List<Path> images(Path folder) {
    return List.of(folder.resolve(T), folder.resolve(MEAN));
  }

  /** Writes the images, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, Activation activation, Volume mean) {
    Nifti.write(
        folder.resolve(T),
        activation.t(),
        new Statistic(Statistic.Kind.T, activation.degreesOfFreedom()));
    if (activation.percentChange() != null) {
      Nifti.write(folder.resolve(PERCENT), activation.percentChange());
    }
    Nifti.write(folder.resolve(MEAN), mean);
    return new TreeMap<>(
        Map.of(
            "degrees_of_freedom",
            activation.degreesOfFreedom(),
            "autocorrelation",
            activation.autocorrelation()));
  }

  /**
   * A row per volume. Of several runs, each has its own nuisance columns, so that this is the whole
   * model.
   */
  public static void writeDesign(Path folder, List<Design> designs) {
    Design whole = Design.joined(designs);
    Matrix matrix = whole.matrix();
    TableWriter.write(
        folder.resolve("design.tsv"),
        whole.names(),
        matrix.rows(),
        t -> Arrays.stream(matrix.row(t)).boxed().toList());
  }

  public static void writeMotion(Path folder, List<Motion> motions) {
    try (TableWriter table =
        new TableWriter(
            folder.resolve("motion.tsv"),
            Stream.of(Motion.NAMES, List.of("displacement_mm", "run"))
                .flatMap(List::stream)
                .toList())) {
      for (int run = 0; run < motions.size(); run++) {
        Matrix parameters = motions.get(run).parameters();
        double[] displacements = motions.get(run).displacements();
        for (int t = 0; t < displacements.length; t++) {
          table.row(
              DoubleStream.concat(
                      Arrays.stream(parameters.row(t)), DoubleStream.of(displacements[t], run + 1))
                  .mapToObj(v -> Math.round(v * 1e4) / 1e4)
                  .toList());
        }
      }
    }
  }

  public static void writeClusters(Path folder, Clusters clusters) {
    writeClusters(
        folder,
        clusters,
        clusters.map().space() == Volume.Space.MNI
            ? Warp.of(Transform.identity(Frame.MRI, Frame.MNI))
            : null);
  }

  /** With a way to MNI space, each peak gets its anatomical name. */
  public static void writeClusters(Path folder, Clusters clusters, @Nullable Warp toMni) {
    TableWriter.write(
        folder.resolve("clusters.tsv"),
        Text.split("x y z peak voxels volume_mm3" + (toMni == null ? "" : " region"), " "),
        clusters.list(),
        c ->
            Stream.<Object>concat(
                    DoubleStream.of(
                            c.peak().x(),
                            c.peak().y(),
                            c.peak().z(),
                            c.value(),
                            c.voxels().length,
                            c.voxels().length * clusters.map().grid().voxelMm3())
                        .mapToObj(v -> Math.round(v * 100) / 100.0),
                    Stream.ofNullable(toMni)
                        .map(warp -> BuiltInAtlas.nameOf(c.peak(), warp).orElse("")))
                .toList());
  }
}
