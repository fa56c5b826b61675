package sulcus.group;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.Folds;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.fold.FoldLookup;
import sulcus.core.InputException;
import sulcus.geometry.Geodesics;
import sulcus.geometry.Vec3;

/** Gaussian weights along a cortex, around any place of fsaverage. Any thread may ask. */
final class SurfaceKernels {
  /** On a finer mesh than this, the nearest vertex is near enough. */
  private static final int DENSE_VERTICES = 30_000;

  private final Folds folds;
  private final double fwhmMm;
  private final FoldLookup lookup;
  private final Geodesics geodesics;
  private final Map<Integer, Map<Integer, Double>> known = new ConcurrentHashMap<>();

  /** The rows of the sources that are at each vertex, or on its triangles. */
  private final Map<Integer, List<Integer>> rowsAt = new HashMap<>();

  SurfaceKernels(SourceSpace sources, double fwhmMm) {
    this.fwhmMm = fwhmMm;
    folds = Objects.requireNonNull(sources.folds());
    lookup = FoldLookup.of(folds);
    geodesics = new Geodesics(Objects.requireNonNull(sources.surface()));
    IntStream.range(0, sources.size())
        .filter(s -> !folds.onWall(sources, s))
        .forEach(
            s ->
                Arrays.stream(sources.corners(s))
                    .forEach(v -> rowsAt.computeIfAbsent(v, key -> new ArrayList<>()).add(s)));
  }

  Morph.Row around(boolean left, Vec3 place) {
    FoldLookup.Blend blend = lookup.at(left, place);
    Map<Integer, Double> weights = new TreeMap<>();
    for (int k = 0; k < 3; k++) {
      int vertex = blend.vertices()[k];
      double share =
          folds.left().length > DENSE_VERTICES && fwhmMm > 0
              ? (vertex == blend.nearest() ? 1 : 0)
              : blend.weights()[k];
      if (share > 1e-4) {
        known
            .computeIfAbsent(vertex, this::kernel)
            .forEach((row, weight) -> weights.merge(row, share * weight, Double::sum));
      }
    }
    return weights.isEmpty() ? nearest(left, place) : normalised(weights);
  }

  private Map<Integer, Double> kernel(int vertex) {
    Geodesics.Reach reach = geodesics.within(vertex, Morph.REACH * fwhmMm);
    Map<Integer, Double> weights = new HashMap<>();
    for (int k = 0; k < reach.vertices().length; k++) {
      double weight = k == 0 ? 1 : Math.pow(2, -4 * Math.pow(reach.distancesMm()[k] / fwhmMm, 2));
      rowsAt
          .getOrDefault(reach.vertices()[k], List.of())
          .forEach(row -> weights.merge(row, weight, Double::sum));
    }
    double sum = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    weights.replaceAll((row, weight) -> weight / sum);
    return weights;
  }

  private static Morph.Row normalised(Map<Integer, Double> weights) {
    double sum = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    return new Morph.Row(
        weights.keySet().stream().mapToInt(Integer::intValue).toArray(),
        weights.values().stream().mapToDouble(weight -> weight / sum).toArray(),
        0);
  }

  /** For a place with no source in reach, as where two walls differ. */
  private Morph.Row nearest(boolean left, Vec3 place) {
    ToDoubleFunction<Integer> away = v -> folds.sphere().vertices().get(v).distance(place);
    int vertex =
        rowsAt.keySet().stream()
            .filter(v -> folds.left()[v] == left)
            .min(Comparator.comparingDouble(away))
            .orElseThrow(
                () ->
                    new InputException(
                        "The sources do not cover both hemispheres. Image the whole cortex."));
    return new Morph.Row(
        new int[] {Objects.requireNonNull(rowsAt.get(vertex)).get(0)},
        new double[] {1},
        away.applyAsDouble(vertex));
  }
}
