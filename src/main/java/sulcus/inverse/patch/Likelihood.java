package sulcus.inverse.patch;

import java.util.BitSet;
import java.util.stream.IntStream;
import sulcus.forward.LeadField;
import sulcus.linalg.Matrix;

/**
 * How well patches explain an observation, with their densities integrated out. Each patch's unit
 * field ĝ has a normal amplitude whose variance τ² is the data's energy, so no density is favoured:
 *
 * <pre>R = ‖Y‖² − ‖(ĜᵀĜ + I/τ²)^−½ ĜᵀY‖²,   ln L = −R/2σ² − n ln σ − (m/2) ln det(I + τ² ĜᵀĜ)</pre>
 *
 * for m maps of n numbers in all. The noise's variance σ² is R/n, but at least 1: a misfit counts
 * as more noise.
 */
final class Likelihood {
  private static final int BLOCK = 4096;

  private final Observation observation;
  private final float[][] gain;
  private final double[][] maps;
  private final double energy;

  Likelihood(Observation observation, Sheet sheet, LeadField leadField) {
    this.observation = observation;
    maps =
        IntStream.range(0, observation.maps().rows())
            .mapToObj(observation.maps()::row)
            .toArray(double[][]::new);
    energy = observation.energy();
    gain = new float[sheet.size()][rank()];
    for (int from = 0; from < gain.length; from += BLOCK) {
      int[] rows =
          IntStream.range(from, Math.min(gain.length, from + BLOCK)).map(sheet::row).toArray();
      Matrix block = observation.whitener().times(leadField.gain().selectColumns(rows));
      for (int i = 0; i < rows.length; i++) {
        for (int c = 0; c < block.rows(); c++) {
          // Per nA·m/mm², which keeps the squares within single precision.
          gain[from + i][c] = (float) (1e-9 * block.get(c, i) * sheet.areaMm2(from + i));
        }
      }
    }
  }

  Observation observation() {
    return observation;
  }

  int rank() {
    return observation.maps().columns();
  }

  /** Adds a share of a triangle's field. */
  void add(float[] field, int triangle, float share) {
    float[] own = gain[triangle];
    for (int c = 0; c < field.length; c++) {
      field[c] += share * own[c];
    }
  }

  float[] field(BitSet patch) {
    float[] field = new float[rank()];
    patch.stream().forEach(t -> add(field, t, 1));
    return field;
  }

  float[] field(RippledEllipse outline, ChartCover atlas) {
    return plus(new float[rank()], new Footprint().of(outline, atlas));
  }

  float[] plus(float[] field, Footprint footprint) {
    float[] sum = field.clone();
    footprint.addTo(sum, gain);
    return sum;
  }

  /** Rank × triangles, per nA·m/mm². */
  Matrix columns(int[] triangles) {
    return Matrix.of(rank(), triangles.length, (c, i) -> gain[triangles[i]][c]);
  }

  /** Rank × patches. */
  Matrix columns(float[][] fields) {
    return Matrix.of(rank(), fields.length, (c, k) -> fields[k][c]);
  }

  /** ln L, with σ² at least {@code floor}. */
  double log(float[][] fields, double floor) {
    int count = fields.length;
    double spread = Math.max(energy, observation.count());
    double[] lower = new double[count * count];
    double[] parts = new double[count * maps.length];
    double residual = energy;
    double determinant = 1;
    for (int k = 0; k < count; k++) {
      double square = dot(fields[k], fields[k]);
      if (!(square > 0)) {
        return Double.NEGATIVE_INFINITY;
      }
      // A row of the Cholesky factor, and of the forward substitution for each map.
      for (int l = 0; l <= k; l++) {
        double sum = l == k ? square * (1 + 1 / spread) : dot(fields[k], fields[l]);
        for (int i = 0; i < l; i++) {
          sum -= lower[k * count + i] * lower[l * count + i];
        }
        lower[k * count + l] =
            l == k ? Math.sqrt(Math.max(sum, square / spread)) : sum / lower[l * count + l];
      }
      double pivot = lower[k * count + k];
      determinant *= spread * pivot * pivot / square;
      for (int j = 0; j < maps.length; j++) {
        double sum = 0;
        for (int c = 0; c < maps[j].length; c++) {
          sum += fields[k][c] * maps[j][c];
        }
        for (int i = 0; i < k; i++) {
          sum -= lower[k * count + i] * parts[j * count + i];
        }
        parts[j * count + k] = sum / pivot;
        residual -= sum * sum / (pivot * pivot);
      }
    }
    double variance = Math.max(floor, residual / observation.count());
    return -(residual / variance
            + observation.count() * Math.log(variance)
            + maps.length * Math.log(determinant))
        / 2;
  }

  private static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int c = 0; c < a.length; c++) {
      sum += (double) a[c] * b[c];
    }
    return sum;
  }
}
