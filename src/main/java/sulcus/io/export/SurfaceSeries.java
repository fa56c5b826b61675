package sulcus.io.export;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Surface;
import sulcus.io.fif.SourcePart;
import sulcus.io.internal.VertexNumbers;
import sulcus.io.surface.Gifti;
import sulcus.io.surface.SurfaceFiles;

/** An estimate on its vertices, as GIFTI or as MNE's STC. */
public final class SurfaceSeries {
  private SurfaceSeries() {}

  /** Each vertex's row; it takes the strongest of its triangles, and -1 if it has no source. */
  private static int[] rows(SourceEstimate estimate, Mesh mesh) {
    SourceSpace sources = estimate.sources();
    double[] power = estimate.values().rowDots(estimate.values());
    int[] rows = new int[mesh.vertices().size()];
    Arrays.fill(rows, -1);
    boolean onVertices = sources.placement() == SourceSpace.Placement.VERTICES;
    for (int s = 0; s < sources.size(); s++) {
      for (int c = 0; c < (onVertices ? 1 : 3); c++) {
        int vertex =
            onVertices ? sources.indices()[s] : mesh.triangles()[3 * sources.indices()[s] + c];
        rows[vertex] = rows[vertex] < 0 || power[s] > power[rows[vertex]] ? s : rows[vertex];
      }
    }
    return rows;
  }

  /** An array per time, and the surface beside it as {@code .surf.gii}. */
  public static void gifti(Path file, SourceEstimate estimate, Mesh surface) {
    int[] rows = rows(estimate, surface);
    Gifti.write(
        file,
        estimate.times(),
        t ->
            Arrays.stream(rows)
                .mapToDouble(s -> s < 0 ? 0 : estimate.values().get(s, t))
                .toArray());
    Gifti.write(beside(file, "(\\.(func|time|shape))?\\.gii", ".surf.gii"), surface);
  }

  /**
   * {@code -lh.stc} and {@code -rh.stc}, with the hemispheres that number their vertices beside
   * them; or {@code -vl.stc} for sources on no surface.
   *
   * @param numbering a cortex that has the estimate's vertices among its own
   */
  public static void stc(Path file, SourceEstimate estimate, @Nullable Surface numbering) {
    stc(file, estimate, numbering, null);
  }

  /** The same, with a map that takes the head's midline to x = 0, if one is known. */
  public static void stc(
      Path file,
      SourceEstimate estimate,
      @Nullable Surface numbering,
      @Nullable Transform centring) {
    String ending = "(-[lrv][hl])?\\.stc";
    Mesh mesh = estimate.sources().surface();
    if (mesh == null || numbering == null) {
      Map<Integer, Integer> rows = new TreeMap<>();
      IntStream.range(0, estimate.sources().size())
          .forEach(s -> rows.put(estimate.sources().indices()[s], s));
      write(beside(file, ending, "-vl.stc"), estimate, rows);
      return;
    }
    int[] rows = rows(estimate, mesh);
    VertexNumbers numbers = new VertexNumbers(mesh, numbering, centring);
    for (boolean side : new boolean[] {true, false}) {
      Map<Integer, Integer> held = new TreeMap<>();
      Arrays.stream(numbers.vertices(side))
          .filter(v -> rows[v] >= 0)
          .forEach(v -> held.put(numbers.number(v), rows[v]));
      String name = side ? "-lh" : "-rh";
      write(beside(file, ending, name + ".stc"), estimate, held);
      SurfaceFiles.write(beside(file, ending, name + ".white"), numbers.hemisphere(side));
    }
  }

  /**
   * An estimate on all sources of a forward solution, with a file for each of its parts: {@code
   * -lh.stc} and {@code -rh.stc}, or {@code -vl.stc}, which is numbered if there are several parts.
   */
  public static void stcOfParts(Path file, SourceEstimate estimate, List<SourcePart> parts) {
    int row = 0;
    int volumes = 0;
    for (int k = 0; k < parts.size(); k++) {
      Map<Integer, Integer> rows = new TreeMap<>();
      for (int vertex : parts.get(k).used()) {
        rows.put(vertex, row++);
      }
      String name =
          parts.get(k).isSurface()
              ? (k == 0 ? "-lh" : "-rh")
              : parts.size() == 1 ? "-vl" : "-" + ++volumes + "-vl";
      write(beside(file, "(-[lrv][hl])?\\.stc", name + ".stc"), estimate, rows);
    }
  }

  /**
   * An estimate at all of fsaverage5's vertices, as {@code -lh} and {@code -rh} files of STC or
   * GIFTI. GIFTI also gets both in one, with their surface.
   */
  public static void fsaverage(Path file, SourceEstimate estimate) {
    boolean stc = Text.lower(file.toString()).endsWith(".stc");
    int half = estimate.sources().size() / 2;
    for (int first : new int[] {0, half}) {
      String side = first == 0 ? "-lh" : "-rh";
      if (stc) {
        Map<Integer, Integer> rows = new TreeMap<>();
        IntStream.range(0, half).forEach(v -> rows.put(v, first + v));
        write(beside(file, "(-[lrv][hl])?\\.stc", side + ".stc"), estimate, rows);
      } else {
        Gifti.write(
            beside(file, "(\\.(func|time|shape))?\\.gii", side + ".func.gii"),
            estimate.times(),
            t -> Arrays.copyOfRange(estimate.values().column(t), first, first + half));
      }
    }
    if (!stc) {
      gifti(file, estimate, Objects.requireNonNull(estimate.sources().surface()));
    }
  }

  private static Path beside(Path file, String ending, String other) {
    return file.resolveSibling(
        String.valueOf(file.getFileName()).replaceFirst("(?i)" + ending + "$", other));
  }

  private static void write(Path file, SourceEstimate estimate, Map<Integer, Integer> rowOfVertex) {
    double[] times = estimate.times();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeFloat((float) (1000 * times[0]));
      out.writeFloat((float) (times.length > 1 ? 1000 * estimate.stepSeconds() : 1));
      out.writeInt(rowOfVertex.size());
      for (int vertex : rowOfVertex.keySet()) {
        out.writeInt(vertex);
      }
      out.writeInt(times.length);
      for (int t = 0; t < times.length; t++) {
        for (int row : rowOfVertex.values()) {
          out.writeFloat((float) estimate.values().get(row, t));
        }
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
