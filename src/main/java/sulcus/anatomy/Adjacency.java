package sulcus.anatomy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/** Finds which sources touch. */
final class Adjacency {
  /** The share of a step by which a table's rounding may move a point of a grid. */
  private static final double SLACK = 0.05;

  private static final int ASKED = 7;

  private Adjacency() {}

  /** For each source, the rows of its neighbours. */
  static int[][] of(SourceSpace sources) {
    Mesh mesh = sources.surface();
    if (mesh == null) {
      return onGrid(sources.positions());
    }
    int[][] all =
        sources.placement() == SourceSpace.Placement.VERTICES
            ? mesh.neighbours()
            : acrossSides(mesh);
    int[] rowOf = new int[all.length];
    Arrays.fill(rowOf, -1);
    IntStream.range(0, sources.size()).forEach(s -> rowOf[sources.indices()[s]] = s);
    return Arrays.stream(sources.indices())
        .mapToObj(
            index ->
                Arrays.stream(all[index])
                    .map(other -> rowOf[other])
                    .filter(row -> row >= 0)
                    .distinct()
                    .sorted()
                    .toArray())
        .toArray(int[][]::new);
  }

  private static int[][] acrossSides(Mesh mesh) {
    int[] corners = mesh.triangles();
    IntFunction<List<Integer>> side =
        k -> Stream.of(corners[k], corners[k - k % 3 + (k + 1) % 3]).sorted().toList();
    Map<List<Integer>, List<Integer>> sharing =
        IntStream.range(0, corners.length).boxed().collect(Collectors.groupingBy(side::apply));
    return IntStream.range(0, mesh.triangleCount())
        .mapToObj(
            t ->
                IntStream.range(3 * t, 3 * t + 3)
                    .flatMap(
                        k ->
                            sharing.getOrDefault(side.apply(k), List.of()).stream()
                                .mapToInt(other -> other / 3))
                    .filter(other -> other != t)
                    .toArray())
        .toArray(int[][]::new);
  }

  /** The grid may be turned, have three different steps, lack points, or be a plane or a line. */
  private static int[][] onGrid(Points points) {
    Vec3 origin = points.get(points.nearest(points.centroid()));
    Map<List<Long>, Integer> rowAt = new LinkedHashMap<>();
    cells(points, origin, steps(points))
        .orElseThrow(
            () ->
                new InputException(
                    "The sources lie neither on a surface nor on a regular grid, so they have no"
                        + " neighbours. Put them on a cortex, or give a grid."))
        .forEach(cell -> rowAt.put(cell, rowAt.size()));
    return rowAt.keySet().stream()
        .map(
            cell ->
                IntStream.range(0, 2 * cell.size())
                    .map(
                        k -> {
                          List<Long> next = new ArrayList<>(cell);
                          next.set(k / 2, cell.get(k / 2) + (k % 2 == 0 ? -1 : 1));
                          return rowAt.getOrDefault(next, -1);
                        })
                    .filter(row -> row >= 0)
                    .sorted()
                    .toArray())
        .toArray(int[][]::new);
  }

  /** How many of each step lead to each point; empty if one lies between steps, or on another. */
  static Optional<List<List<Long>>> cells(Points points, Vec3 origin, List<Vec3> steps) {
    Set<List<Long>> cells = new LinkedHashSet<>();
    for (Vec3 point : points.list()) {
      Vec3 offset = point.minus(origin);
      Vec3 rest = offset;
      List<Long> cell = new ArrayList<>();
      for (Vec3 step : steps) {
        long count = Math.round(offset.dot(step) / step.dot(step));
        cell.add(count);
        rest = rest.minus(step.times((double) count));
      }
      if ((!steps.isEmpty() && rest.norm() > SLACK * steps.get(0).norm() + 1e-3 * offset.norm())
          || !cells.add(cell)) {
        return Optional.empty();
      }
    }
    return Optional.of(List.copyOf(cells));
  }

  /** A grid's steps. A single point may lack a neighbour, so several are asked. */
  static List<Vec3> steps(Points points) {
    return shortest(
        IntStream.iterate(0, s -> s < points.size(), s -> s + 1 + points.size() / ASKED)
            .boxed()
            .flatMap(
                s ->
                    shortest(points.list().stream().map(point -> point.minus(points.get(s))))
                        .stream()));
  }

  /** The shortest ways that are at right angles to each other. */
  private static List<Vec3> shortest(Stream<Vec3> ways) {
    List<Vec3> steps = new ArrayList<>();
    ways.filter(way -> way.norm() > 0)
        .sorted(Comparator.comparingDouble(Vec3::norm))
        .forEachOrdered(
            way -> {
              if (steps.size() < 3
                  && steps.stream()
                      .allMatch(step -> Math.abs(step.unit().dot(way.unit())) < SLACK)) {
                steps.add(way);
              }
            });
    return steps;
  }
}
