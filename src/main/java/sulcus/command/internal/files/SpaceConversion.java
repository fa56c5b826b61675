package sulcus.command.internal.files;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.analysis.Head;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.io.nifti.Nifti;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;

/** Carries an image, or a table of places, between a head and MNI space. */
public record SpaceConversion(Head head, boolean toMni, boolean labels) {
  private static final Vec3 LOW = new Vec3(-90, -126, -72);
  private static final Vec3 HIGH = new Vec3(90, 90, 108);

  public void write(Job job, String input, Path file) {
    String name = Text.lower(file.toString());
    Warp warp = head.warp();
    if (warp.isAffine()) {
      job.note("This head's way to MNI space is affine.");
    }
    if (name.matches("(?s).*\\.nii(\\.gz)?")) {
      Nifti.write(
          file,
          image(job.path(input), job.require("--input", input, Volume.class, "an image"), warp));
    } else if (name.matches("(?s).*\\.[ct]sv")) {
      places(job.table(input), toMni ? warp::apply : warp.inverse(), file);
    } else {
      throw new UsageException(
          "--to-mni and --from-mni write an image or a table of places. End --output in .nii,"
              + " .nii.gz, .tsv or .csv.");
    }
  }

  private Volume image(Path source, Volume image, Warp warp) {
    if (image.frames() > 1 || image.space() == Volume.Space.UNKNOWN) {
      throw InputException.in(
          source,
          "only one volume whose axes are known can be warped. Give a 3-D image with its"
              + " geometry.");
    }
    Grid box = Grid.covering(LOW, HIGH, Math.max(1, Math.rint(Math.cbrt(image.grid().voxelMm3()))));
    List<Volume> scans = toMni ? List.of() : head.scans();
    Grid target =
        toMni
            ? box
            : !scans.isEmpty()
                ? scans.get(0).grid()
                : new Grid(
                    box.nx(),
                    box.ny(),
                    box.nz(),
                    box.toWorld()
                        .then(Transform.identity(Frame.MRI, Frame.MNI))
                        .then(warp.affine().inverse()));
    return new Volume(
        target,
        (toMni ? warp.toMni(image, target, labels) : warp.toHead(image, target, labels)).values(),
        toMni ? Volume.Space.MNI : Volume.Space.SCANNER,
        Vec3.ZERO,
        0);
  }

  /** The other columns stay as they are. */
  private static void places(Table table, UnaryOperator<Vec3> move, Path file) {
    List<Integer> columns = Stream.of("x", "y", "z").map(table::require).toList();
    if (columns.stream()
        .map(table::unit)
        .anyMatch(unit -> !unit.isEmpty() && !unit.equalsIgnoreCase("mm"))) {
      throw InputException.in(table.path(), "its places are not in mm. Convert them first.");
    }
    List<String> header =
        table.columns().stream()
            .map(
                column ->
                    column.name() + (column.unit().isEmpty() ? "" : " (" + column.unit() + ")"))
            .toList();
    TableWriter.write(
        file,
        header,
        table.rows(),
        row -> {
          Vec3 moved = move.apply(Vec3.of(columns.stream().mapToDouble(row::number).toArray(), 0));
          return IntStream.range(0, header.size())
              .<Object>mapToObj(
                  c -> columns.contains(c) ? (Object) moved.get(columns.indexOf(c)) : row.text(c))
              .toList();
        });
  }
}
