package sulcus.inverse.patch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sulcus.geometry.Vec3;

/**
 * The posterior's draws, with their patches numbered alike: each one's areas, and its probability
 * per triangle.
 */
final class Draws {
  private final ChartCover atlas;
  private final List<RippledEllipse[]> outlines;
  private final double[][] areas;
  private final double[][] probabilities;

  Draws(ChartCover atlas, List<Sampler.State> states) {
    this.atlas = atlas;
    Sheet sheet = atlas.sheet();
    Vec3[] references =
        centres(
            Collections.max(states, Comparator.comparingDouble(Sampler.State::logLikelihood))
                .outlines());
    outlines = states.stream().map(state -> matched(state.outlines(), references)).toList();
    areas = new double[references.length][states.size()];
    probabilities = new double[references.length][sheet.size()];
    for (int k = 0; k < references.length; k++) {
      double[] probability = probabilities[k];
      double[] area = areas[k];
      for (int d = 0; d < area.length; d++) {
        int draw = d;
        outlines.get(d)[k].cover(
            atlas,
            (t, share) -> {
              probability[t] += share / (double) area.length;
              area[draw] += share * sheet.areaMm2(t);
            });
      }
    }
  }

  private Vec3[] centres(RippledEllipse[] patches) {
    return Arrays.stream(patches)
        .map(outline -> atlas.sheet().centroid(atlas.chart(outline.anchor(), 0).triangles()[0]))
        .toArray(Vec3[]::new);
  }

  /** Swaps patches while that brings them nearer to their references. */
  private RippledEllipse[] matched(RippledEllipse[] patches, Vec3[] references) {
    RippledEllipse[] sorted = patches.clone();
    Vec3[] centres = centres(patches);
    for (int pass = 0; pass < sorted.length; pass++) {
      for (int k = 0; k < sorted.length; k++) {
        for (int l = 0; l < k; l++) {
          if (centres[k].minus(centres[l]).dot(references[k].minus(references[l])) < 0) {
            Collections.swap(Arrays.asList(sorted), k, l);
            Collections.swap(Arrays.asList(centres), k, l);
          }
        }
      }
    }
    return sorted;
  }

  List<RippledEllipse[]> outlines() {
    return outlines;
  }

  double[] areasMm2(int patch) {
    return areas[patch];
  }

  double[] probability(int patch) {
    return probabilities[patch];
  }

  /** The Dice coefficient that one draw's patch is expected to have with the true one. */
  double overlap(int draw, int patch) {
    double[] shared = {0};
    outlines.get(draw)[patch].cover(
        atlas,
        (t, share) -> shared[0] += share * probabilities[patch][t] * atlas.sheet().areaMm2(t));
    return 2
        * shared[0]
        / (areas[patch][draw] + Arrays.stream(areas[patch]).average().orElseThrow());
  }

  /** The draw that is most like all the others. */
  int typical() {
    double[] scores =
        IntStream.range(0, outlines.size())
            .mapToDouble(
                d -> IntStream.range(0, areas.length).mapToDouble(k -> overlap(d, k)).sum())
            .toArray();
    return IntStream.range(0, scores.length)
        .boxed()
        .max(Comparator.comparingDouble(d -> scores[d]))
        .orElseThrow();
  }

  /** A draw's patch as whole triangles, in one piece around its likeliest one. */
  BitSet triangles(int draw, int patch, BitSet taken) {
    Map<Integer, Float> shares = new TreeMap<>();
    outlines.get(draw)[patch].cover(atlas, shares::put);
    int start =
        IntStream.range(0, atlas.sheet().size())
            .filter(t -> !taken.get(t))
            .boxed()
            .max(
                Comparator.comparingDouble(
                    t -> shares.getOrDefault(t, 1e-3f) * probabilities[patch][t]))
            .orElseThrow();
    return atlas
        .sheet()
        .piece(start, t -> !taken.get(t) && shares.getOrDefault(t, 0f) >= 0.5, shares.size() + 1);
  }
}
