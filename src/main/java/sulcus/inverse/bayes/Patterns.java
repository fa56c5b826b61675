package sulcus.inverse.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;
import sulcus.linalg.RowForms;

/**
 * The columns of the whitened gain G, in groups that share a variance: a source's components, or
 * one moment of an artefact.
 */
final class Patterns {
  private static final int USUAL_PASSES = 50;

  private final Matrix rows;
  private final int sources;
  private final int components;
  private final RowForms forms;

  /** {@code rows} is Gᵀ, with the artefacts after the sources. */
  Patterns(Matrix rows, int sources, int components) {
    this.rows = rows;
    this.sources = sources;
    this.components = components;
    forms = new RowForms(rows, USUAL_PASSES);
  }

  int rank() {
    return rows.columns();
  }

  int sources() {
    return sources;
  }

  int groups() {
    return rows.rows() - sources * (components - 1);
  }

  int size(int group) {
    return group < sources ? components : 1;
  }

  int[] all() {
    return IntStream.range(0, groups()).toArray();
  }

  RowForms forms() {
    return forms;
  }

  /** The columns of G that belong to some groups. */
  int[] columns(int[] groups) {
    if (components == 1) {
      return groups;
    }
    return Arrays.stream(groups)
        .flatMap(
            g ->
                g < sources
                    ? IntStream.range(g * components, (g + 1) * components)
                    : IntStream.of(g + sources * (components - 1)))
        .toArray();
  }

  /** Some groups' rows of Gᵀ. */
  Matrix rows(int[] groups) {
    return rows.selectRows(columns(groups));
  }

  /** For each of the {@link #columns}, its group's value. */
  double[] spread(int[] groups, double[] values) {
    double[] spread = new double[groups.length * components];
    int at = 0;
    for (int group : groups) {
      for (int k = 0; k < size(group); k++) {
        spread[at++] = values[group];
      }
    }
    return Arrays.copyOf(spread, at);
  }

  /** For each of the groups, the sum over its columns. */
  double[] gather(int[] groups, double[] perColumn) {
    double[] sums = new double[groups.length];
    for (int i = 0, at = 0; i < groups.length; i++) {
      for (int k = 0; k < size(groups[i]); k++) {
        sums[i] += perColumn[at++];
      }
    }
    return sums;
  }

  /** Each group's ‖g‖². */
  double[] powers() {
    return gather(all(), rows.rowDots(rows));
  }

  /** Some groups' part of G V Gᵀ. */
  Matrix scatter(int[] groups, double[] variances) {
    return forms.scatter(columns(groups), spread(groups, variances));
  }

  /** Σ = G V Gᵀ + I. */
  Matrix covariance(double[] variances) {
    return scatter(all(), variances).plus(Matrix.identity(rank()));
  }
}
