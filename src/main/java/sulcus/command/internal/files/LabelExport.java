package sulcus.command.internal.files;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.analysis.Atlas;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Surface;
import sulcus.io.internal.VertexNumbers;
import sulcus.io.surface.LabelWriter;
import sulcus.io.surface.VertexSet;

/**
 * Writes regions, patches or the strong part of a map as FreeSurfer's labels.
 *
 * @param atlas as {@link Atlas} takes it; empty for none
 * @param threshold a share of the map's peak
 * @param clusters whether each connected piece is a label of its own
 */
public record LabelExport(String atlas, double threshold, boolean clusters) {
  public static final LabelExport PLAIN = new LabelExport("", 0, false);

  /** With a result's own table of regions, if it has one and no atlas is given. */
  LabelExport or(Path table) {
    return atlas.isEmpty() && Files.exists(table)
        ? new LabelExport(table.toString(), threshold, clusters)
        : this;
  }

  /** The estimate's values at its peak's time go with the vertices. */
  void write(Job job, Path file, SourceEstimate map, Numbering numbering) {
    SourceSpace sources = map.sources();
    Mesh mesh = sources.surface();
    if (mesh == null) {
      throw new InputException(
          "A label lists a cortex's vertices, but these sources lie on no surface. Export NIfTI or"
              + " a table.");
    }
    double[] values = map.values().column(map.peak().sample());
    Map<String, int[]> regions = regions(job, new Sources(sources, numbering.head()), values);
    VertexNumbers numbers = numbering.of(mesh);
    Set<String> taken = new HashSet<>();
    for (boolean left : new boolean[] {true, false}) {
      Surface whole = numbers.hemisphere(left);
      int[] owners = owners(whole.mesh(), numbers, left);
      List<Vec3> places = new ArrayList<>(whole.mesh().vertices().list());
      Arrays.stream(numbers.vertices(left))
          .forEach(v -> places.set(numbers.number(v), mesh.vertices().get(v)));
      regions.forEach(
          (name, rows) -> {
            double[] at = atVertices(sources, rows, values, mesh.vertices().size());
            int[] vertices =
                IntStream.range(0, owners.length)
                    .filter(v -> owners[v] >= 0 && !Double.isNaN(at[owners[v]]))
                    .toArray();
            if (vertices.length > 0) {
              LabelWriter.write(
                  named(file, regions.size() > 1 ? name : "", left, taken),
                  new VertexSet(
                      Numbering.subject(sources),
                      vertices,
                      Arrays.stream(vertices)
                          .mapToObj(v -> places.get(v).minus(whole.surfaceOffset()))
                          .toList()),
                  Arrays.stream(vertices).mapToDouble(v -> at[owners[v]]).toArray());
            }
          });
    }
    job.note(
        "Wrote "
            + Text.count(taken.size(), "label")
            + ": "
            + Text.list(new TreeSet<>(taken))
            + ".");
  }

  private Map<String, int[]> regions(Job job, Sources sources, double[] values) {
    Map<String, int[]> regions =
        new LinkedHashMap<>(
            atlas.isEmpty()
                ? Map.of("", IntStream.range(0, values.length).toArray())
                : new Atlas(atlas, job).regions(sources));
    if (atlas.isEmpty() || threshold > 0) {
      double least = threshold * Arrays.stream(values).map(Math::abs).max().orElseThrow();
      regions.replaceAll(
          (name, rows) ->
              Arrays.stream(rows)
                  .filter(s -> values[s] != 0 && Math.abs(values[s]) >= least)
                  .toArray());
      regions.values().removeIf(rows -> rows.length == 0);
    }
    if (regions.isEmpty()) {
      throw new InputException(
          "No source passes, so there is no label to write. Lower --threshold, or choose another"
              + " --time.");
    }
    if (atlas.isEmpty() && threshold == 0 && Arrays.stream(values).allMatch(value -> value != 0)) {
      throw new UsageException(
          "A label of this map would be the whole cortex. Give --threshold, such as 0.5, or"
              + " --atlas.");
    }
    return clusters ? pieces(regions, sources, values) : regions;
  }

  /** Neighbours of one sign, numbered from the strongest on. */
  private static Map<String, int[]> pieces(
      Map<String, int[]> regions, Sources sources, double[] values) {
    Map<String, int[]> pieces = new LinkedHashMap<>();
    regions.forEach(
        (name, rows) -> {
          Set<Integer> open =
              Arrays.stream(rows)
                  .boxed()
                  .sorted(Comparator.comparingDouble(s -> -Math.abs(values[s])))
                  .collect(Collectors.toCollection(LinkedHashSet::new));
          for (int count = 1; !open.isEmpty(); count++) {
            List<Integer> piece = new ArrayList<>(List.of(open.iterator().next()));
            open.remove(piece.get(0));
            for (int k = 0; k < piece.size(); k++) {
              for (int other : sources.neighbours(piece.get(k))) {
                if (values[other] * values[piece.get(0)] >= 0 && open.remove(other)) {
                  piece.add(other);
                }
              }
            }
            pieces.put(
                (name.isEmpty() ? "" : name + "-") + count,
                piece.stream().mapToInt(Integer::intValue).toArray());
          }
        });
    return pieces;
  }

  /** Not a number outside the region. A vertex takes the strongest of its triangles. */
  private static double[] atVertices(SourceSpace sources, int[] rows, double[] values, int count) {
    double[] at = new double[count];
    Arrays.fill(at, Double.NaN);
    for (int row : rows) {
      for (int v : sources.corners(row)) {
        at[v] = Math.abs(at[v]) > Math.abs(values[row]) ? at[v] : values[row];
      }
    }
    return at;
  }

  /** For each vertex of a whole hemisphere, the sources' vertex that is the fewest edges away. */
  private static int[] owners(Mesh whole, VertexNumbers numbers, boolean left) {
    int[] owners = new int[whole.vertices().size()];
    Arrays.fill(owners, -1);
    Deque<Integer> reached = new ArrayDeque<>();
    for (int v : numbers.vertices(left)) {
      owners[numbers.number(v)] = v;
      reached.add(numbers.number(v));
    }
    int[][] neighbours = whole.neighbours();
    while (!reached.isEmpty()) {
      int from = reached.remove();
      for (int next : neighbours[from]) {
        if (owners[next] < 0) {
          owners[next] = owners[from];
          reached.add(next);
        }
      }
    }
    return owners;
  }

  /** The side stands where the output's name has it: first as in FreeSurfer, or else last. */
  private static Path named(Path file, String region, boolean left, Set<String> taken) {
    String given = String.valueOf(file.getFileName());
    String side = left ? "lh" : "rh";
    boolean first = given.matches("(?s)[lr]h\\..+\\..+");
    String own = region.replaceFirst("-[lr]h$", "").replaceAll("[^\\p{L}\\p{N}_+-]+", "_");
    String stem =
        given.substring(first ? 3 : 0).replaceFirst("(?i)(-[lr]h)?\\.label$", "")
            + (own.isEmpty() ? "" : "-" + own.substring(0, Math.min(own.length(), 60)));
    for (int count = 1; ; count++) {
      String unique = stem + (count > 1 ? "_" + count : "");
      String name = (first ? side + "." + unique : unique + "-" + side) + ".label";
      if (taken.stream().noneMatch(name::equalsIgnoreCase)) {
        taken.add(name);
        return file.resolveSibling(name);
      }
    }
  }
}
