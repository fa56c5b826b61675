package sulcus.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/** Sources as a table with the columns {@code index x y z nx ny nz}, in mm. */
public final class SourceTable {
  private static final Map<String, Double> MILLIMETRES =
      Map.of("", 1.0, "mm", 1.0, "cm", 10.0, "m", 1000.0);

  private SourceTable() {}

  /**
   * A user's table, whose rows are numbered from 0. Normals may be left out if they are not needed.
   */
  public static SourceSpace read(Table table, Frame frame, boolean needsNormals) {
    return read(table, frame, needsNormals, row -> {});
  }

  private static SourceSpace read(
      Table table, Frame frame, boolean needsNormals, Consumer<Table.Row> also) {
    int[] place = {table.require("x"), table.require("y"), table.require("z")};
    int[] normal =
        needsNormals || table.find("nx") >= 0
            ? new int[] {table.require("nx"), table.require("ny"), table.require("nz")}
            : new int[0];
    double[] scales =
        Arrays.stream(place)
            .mapToDouble(
                c ->
                    Optional.ofNullable(MILLIMETRES.get(Text.lower(table.unit(c))))
                        .orElseThrow(
                            () ->
                                InputException.in(
                                    table.path(),
                                    "\"" + table.unit(c) + "\" is not a unit of length. Use mm.")))
            .toArray();
    List<Vec3> positions = new ArrayList<>();
    List<Vec3> normals = new ArrayList<>();
    table.forEachRow(
        row -> {
          positions.add(
              new Vec3(
                  row.number(place[0]) * scales[0],
                  row.number(place[1]) * scales[1],
                  row.number(place[2]) * scales[2]));
          Vec3 direction =
              normal.length == 0
                  ? Vec3.ZERO
                  : new Vec3(row.number(normal[0]), row.number(normal[1]), row.number(normal[2]));
          if (needsNormals && direction.norm() == 0) {
            throw row.fault(
                "nx, ny and nz are all 0. Give the source a direction, or use ‘orientation’ free.");
          }
          normals.add(direction.unit());
          also.accept(row);
        });
    if (positions.isEmpty()) {
      throw InputException.in(table.path(), "it has no row of data. Give one source a row.");
    }
    return SourceSpace.of(new Points(frame, positions), normals);
  }

  /** A result's {@code positions.tsv}, which keeps its indices. */
  public static SourceSpace read(
      Path file, Frame frame, SourceSpace.Placement placement, @Nullable Mesh surface) {
    Table table = Table.read(file);
    int index = table.require("index");
    IntStream.Builder indices = IntStream.builder();
    SourceSpace rows = read(table, frame, false, row -> indices.add((int) row.number(index)));
    return new SourceSpace(
        rows.positions(), rows.normals(), indices.build().toArray(), placement, surface);
  }

  public static void write(Path file, SourceSpace sources) {
    TableWriter.write(
        file,
        List.of("index", "x", "y", "z", "nx", "ny", "nz"),
        sources.size(),
        s -> {
          Vec3 at = sources.positions().get(s);
          Vec3 normal = sources.normals().get(s);
          return List.of(
              sources.indices()[s], at.x(), at.y(), at.z(), normal.x(), normal.y(), normal.z());
        });
  }
}
