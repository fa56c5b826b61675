package sulcus.anatomy.boundary;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Vec3;

/** Checks that given surfaces can bound a conductor. No vertex is moved. */
public final class Nesting {
  /**
   * The radii of spheres with the volumes of a newborn's brain and of a large head with its neck.
   */
  private static final double LEAST_RADIUS_MM = 25;

  private static final double MOST_RADIUS_MM = 200;
  private static final String REMEDY =
      " Mend the surface, or build the head from its scan with ‘T1 scan’.";

  private Nesting() {}

  /**
   * The surfaces, innermost first, wound outwards.
   *
   * @param names what to call each in a message
   * @throws InputException if one is open, of the wrong size or out of order, or if any cross
   */
  public static List<Mesh> checked(List<Mesh> surfaces, List<String> names, Monitor monitor) {
    List<MeshIndex> indices =
        Parallel.map(
            "Checking the surfaces",
            surfaces.size(),
            monitor,
            i -> new MeshIndex(closed(surfaces.get(i), names.get(i), monitor)));
    for (int i = 0; i < indices.size(); i++) {
      monitor.step("Checking the surfaces", i, indices.size());
      requireApart(indices.get(i).mesh(), indices.get(i), names.get(i) + " crosses itself");
      if (i == 0) {
        continue;
      }
      MeshIndex inner = indices.get(i - 1);
      MeshIndex outer = indices.get(i);
      String crossing = names.get(i - 1) + " touches or crosses " + names.get(i);
      requireApart(inner.mesh(), outer, crossing);
      requireApart(outer.mesh(), inner, crossing);
      if (!outer.contains(inner.mesh().vertices().get(0))) {
        throw new InputException(
            names.get(i - 1)
                + " does not lie inside "
                + names.get(i)
                + ". Check that they are not swapped, and that they share one frame.");
      }
    }
    return indices.stream().map(MeshIndex::mesh).toList();
  }

  private static Mesh closed(Mesh mesh, String name, Monitor monitor) {
    int[] corners = mesh.triangles();
    Map<Long, List<Integer>> edges = new LinkedHashMap<>();
    for (int k = 0; k < corners.length; k++) {
      edges.computeIfAbsent(key(corners, k), key -> new ArrayList<>()).add(k);
      if (!(mesh.areaVector(k / 3).norm() > 0)) {
        throw new InputException(
            name + " has a triangle with no area at " + mesh.centroid(k / 3) + " mm." + REMEDY);
      }
    }
    List<List<Integer>> faulty = edges.values().stream().filter(uses -> uses.size() != 2).toList();
    if (!faulty.isEmpty()) {
      throw new InputException(
          name
              + " is not closed: "
              + Text.count(faulty.size(), "edge")
              + " of it, the first at "
              + mesh.vertices().get(corners[faulty.get(0).get(0)])
              + " mm, do not join two triangles."
              + REMEDY);
    }
    int[] pieces = mesh.pieces();
    IntStream.range(0, pieces.length)
        .filter(v -> pieces[v] > 0)
        .findFirst()
        .ifPresent(
            v -> {
              throw new InputException(
                  name
                      + " is in several pieces; a second begins at "
                      + mesh.vertices().get(v)
                      + " mm."
                      + REMEDY);
            });
    Mesh wound = woundAlike(mesh, edges);
    if (!Arrays.equals(wound.triangles(), corners)) {
      monitor.note(name + " had triangles wound either way. They were turned outwards.");
    }
    double radius = Math.cbrt(Math.abs(wound.volume()) * 3 / 4 / Math.PI);
    if (radius < LEAST_RADIUS_MM || radius > MOST_RADIUS_MM) {
      throw new InputException(
          name
              + " has a radius of "
              + Text.number(radius, 2)
              + " mm, which is no head's. Save its coordinates in mm.");
    }
    return wound.volume() < 0 ? wound.reversed() : wound;
  }

  private static int next(int corner) {
    return corner - corner % 3 + (corner + 1) % 3;
  }

  private static long key(int[] corners, int k) {
    return (long) Math.min(corners[k], corners[next(k)]) * corners.length
        + Math.max(corners[k], corners[next(k)]);
  }

  /** Triangles that are wound alike run along their shared edge in opposite directions. */
  private static Mesh woundAlike(Mesh mesh, Map<Long, List<Integer>> edges) {
    int[] corners = mesh.triangles();
    int[] signs = new int[mesh.triangleCount()];
    signs[0] = 1;
    for (Deque<Integer> open = new ArrayDeque<>(List.of(0)); !open.isEmpty(); ) {
      int triangle = open.pop();
      for (int k = 3 * triangle; k < 3 * triangle + 3; k++) {
        for (int other : edges.getOrDefault(key(corners, k), List.of())) {
          if (signs[other / 3] == 0) {
            signs[other / 3] = corners[other] == corners[k] ? -signs[triangle] : signs[triangle];
            open.push(other / 3);
          }
        }
      }
    }
    int[] reversed = mesh.reversed().triangles();
    return new Mesh(
        mesh.vertices(),
        IntStream.range(0, corners.length)
            .map(k -> signs[k / 3] < 0 ? reversed[k] : corners[k])
            .toArray());
  }

  /** Refuses any edge of a mesh that meets a surface, other than its own triangles at its ends. */
  private static void requireApart(Mesh mesh, MeshIndex surface, String fault) {
    int[] corners = mesh.triangles();
    boolean itself = surface.mesh().equals(mesh);
    int[] edges =
        IntStream.range(0, corners.length).filter(k -> corners[k] < corners[next(k)]).toArray();
    IntFunction<List<Vec3>> crossings =
        e -> {
          int start = corners[edges[e]];
          int end = corners[next(edges[e])];
          Vec3 from = mesh.vertices().get(start);
          Vec3 edge = mesh.vertices().get(end).minus(from);
          List<Vec3> found = new ArrayList<>();
          for (MeshIndex.Hit hit : surface.crossings(from, edge.unit(), edge.norm())) {
            boolean own = false;
            for (int k = 3 * hit.triangle(); itself && k < 3 * hit.triangle() + 3; k++) {
              own |= corners[k] == start || corners[k] == end;
            }
            if (!own) {
              found.add(hit.point());
            }
          }
          return found;
        };
    double[] counts = Parallel.values(edges.length, e -> crossings.apply(e).size());
    List<Vec3> places =
        IntStream.range(0, edges.length)
            .filter(e -> counts[e] > 0)
            .mapToObj(crossings)
            .flatMap(List::stream)
            .toList();
    if (!places.isEmpty()) {
      throw new InputException(
          fault
              + " in "
              + Text.count(places.size(), "place")
              + ", the first at "
              + places.get(0)
              + " mm."
              + REMEDY);
    }
  }
}
