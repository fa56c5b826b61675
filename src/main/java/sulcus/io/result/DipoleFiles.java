package sulcus.io.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.Text;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;
import sulcus.inverse.Dipole;
import sulcus.inverse.DipoleFit;
import sulcus.io.table.TableWriter;
import sulcus.signal.TimeAxis;

/** The tables of a dipole fit. */
public final class DipoleFiles {
  public static final String KIND = "dipoles";

  private DipoleFiles() {}

  /**
   * Writes a row for each dipole of each fit, and one for each sample.
   *
   * @param toHead from the head model's frame to the sensors' head frame
   * @param toMni from there to MNI space, if that is known
   */
  public static void write(
      Path folder,
      List<DipoleFit.Solution> fits,
      TimeAxis axis,
      Transform toHead,
      @Nullable Transform toMni) {
    writeWarped(folder, fits, axis, toHead, toMni == null ? null : Warp.of(toMni));
  }

  /** The same with any way to MNI space. */
  public static void writeWarped(
      Path folder,
      List<DipoleFit.Solution> fits,
      TimeAxis axis,
      Transform toHead,
      @Nullable Warp toMni) {
    List<String> header =
        Text.split(
            "dipole time x y z nx ny nz moment goodness limit_x limit_y limit_z volume at_boundary"
                + " head_x head_y head_z"
                + (toMni == null ? "" : " mni_x mni_y mni_z region"),
            " ");
    List<String> courses = new ArrayList<>(List.of("time", "goodness"));
    IntStream.rangeClosed(1, fits.get(0).dipoles().size()).forEach(k -> courses.add("moment_" + k));
    try (TableWriter dipoles = new TableWriter(folder.resolve("dipoles.tsv"), header);
        TableWriter samples = new TableWriter(folder.resolve("time-courses.tsv"), courses)) {
      for (DipoleFit.Solution fit : fits) {
        for (int k = 0; k < fit.dipoles().size(); k++) {
          Dipole dipole = fit.dipoles().get(k);
          int peak =
              IntStream.range(0, fit.range().count())
                  .boxed()
                  .max(Comparator.comparingDouble(t -> dipole.moments()[t]))
                  .orElseThrow();
          List<Object> row = new ArrayList<>(List.of(k + 1, axis.time(fit.range().from() + peak)));
          add(row, dipole.position());
          add(row, dipole.orientation());
          row.addAll(List.of(dipole.moments()[peak], fit.goodness()));
          add(row, dipole.limitsMm());
          row.addAll(List.of(dipole.confidenceVolumeMm3(), dipole.atBoundary() ? 1 : 0));
          add(row, toHead.apply(dipole.position()));
          if (toMni != null) {
            add(row, toMni.apply(dipole.position()));
            row.add(BuiltInAtlas.nameOf(dipole.position(), toMni).orElse(""));
          }
          dipoles.row(row);
        }
        for (int t = 0; t < fit.range().count(); t++) {
          List<Object> row =
              new ArrayList<>(
                  List.of(axis.time(fit.range().from() + t), fit.goodnessBySample()[t]));
          for (Dipole dipole : fit.dipoles()) {
            row.add(dipole.moments()[t]);
          }
          samples.row(row);
        }
      }
    }
  }

  private static void add(List<Object> row, Vec3 vector) {
    row.addAll(List.of(vector.x(), vector.y(), vector.z()));
  }
}
