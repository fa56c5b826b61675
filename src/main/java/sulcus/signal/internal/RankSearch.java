package sulcus.signal.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;

/**
 * The one step that finds how many independent signals the EEG and the MEG hold, and in which
 * directions they hold none.
 *
 * <p>ICA, interpolation and signal space separation (SSS) empty some directions. Rounding to a
 * file's steps then fills them with a little noise, which a whitener would blow up. They show as a
 * cliff in the eigenvalues of the covariance. A few strong sources over white noise make a cliff
 * too, so a second covariance without those sources must confirm it.
 *
 * @param sensors the channels in use
 * @param baseline the data's samples before the event; there may be none
 * @param noise a noise covariance over the channels, if there is one
 * @param given the ranks that the user has set
 */
public record RankSearch(
    Sensors sensors,
    SampleSet data,
    SampleSet baseline,
    @Nullable Matrix noise,
    Map<Modality, Integer> given) {
  /** With fewer samples a channel, the least eigenvalues fall for that reason alone. */
  private static final int AMPLE = 4;

  /** Below this share of the largest variance lies only the rounding of single precision. */
  private static final double PRECISION = 1e-12;

  /** Electrodes that gel has bridged make drops of up to about 20 in real recordings. */
  private static final double CLIFF = 25;

  /** Cleaning seldom takes over half of the rank, so it takes more to believe that. */
  private static final double EARLY_CLIFF = 200;

  /**
   * Bridges can break a cliff into steps; one of them counts if it ends this far below the middle.
   */
  private static final double STEP = 5;

  private static final double DEPTH = 1000;

  /** How much weaker the directions beyond a cliff must be in the second covariance. */
  private static final double CONFIRMED = 10;

  /** What settled a rank. */
  public enum Reason {
    FULL("all that the channels, reference and projectors allow"),
    EMPTY_DIRECTIONS("the other directions hold only rounding, as after ICA, interpolation or SSS"),
    SSS_RECORD("the file's record of SSS"),
    GIVEN("as it was given");

    private final String words;

    Reason(String words) {
      this.words = words;
    }
  }

  /**
   * One modality's rank.
   *
   * @param most the rank that its channels, reference and projectors allow
   * @param empty orthonormal rows over all channels in use, which span the difference
   */
  public record Finding(Modality modality, int rank, int most, Reason reason, Matrix empty) {
    @Override
    public String toString() {
      return modality + " " + rank + (rank < most ? " of " + most : "") + " (" + reason.words + ")";
    }
  }

  /** From the data alone. */
  public static RankSearch of(Sensors sensors, SampleSet data, Map<Modality, Integer> given) {
    return new RankSearch(
        sensors, data, new SampleSet(Matrix.zeros(sensors.size(), 0), 0), null, given);
  }

  /** A finding for each modality that has channels. */
  public List<Finding> run() {
    return Arrays.stream(Modality.values())
        .filter(modality -> modality.rows(sensors).length > 0)
        .map(this::find)
        .toList();
  }

  /** The sensors' own projectors, and those of the findings. */
  public List<Projector> withProjectors(List<Finding> findings) {
    return Stream.concat(sensors.projectors().stream(), projectors(findings).stream()).toList();
  }

  /** A projector for each finding with empty directions, which every method then leaves out. */
  public List<Projector> projectors(List<Finding> findings) {
    return findings.stream()
        .filter(finding -> finding.empty().rows() > 0)
        .map(
            finding ->
                new Projector(
                    "empty directions of the " + finding.modality(),
                    sensors.names(),
                    finding.empty(),
                    true))
        .toList();
  }

  private Finding find(Modality modality) {
    int[] rows = modality.rows(sensors);
    Sensors own = sensors.select(rows);
    Matrix projection = Projector.projection(Modality.projectors(own), own.names());
    int most = (int) Math.round(projection.trace());
    int wanted = given.getOrDefault(modality, 0);
    if (wanted > most) {
      throw new InputException(
          "‘rank’ is "
              + wanted
              + " for the "
              + modality
              + ", but its "
              + Text.count(rows.length, "channel")
              + " allow at most "
              + most
              + " after the reference and projectors. Give a lower one, or auto.");
    }
    int recorded = modality == Modality.MEG && sensors.sssRank() < most ? sensors.sssRank() : 0;
    int limit = wanted > 0 ? wanted : recorded > 0 ? recorded : most;
    Matrix signal = projection.sandwich(data.select(rows).covariance());
    Matrix quiet = noise == null ? signal.times(0) : projection.sandwich(noise.select(rows));
    boolean ample = data.degreesOfFreedom() >= AMPLE * limit && signal.trace() > 0;
    boolean judged = ample || quiet.trace() > 0;
    if (!judged && wanted > 0 && wanted < most && data.degreesOfFreedom() < wanted) {
      throw new InputException(
          "‘rank’ is "
              + wanted
              + " for the "
              + modality
              + ", but the data have too few samples to show which directions to keep. Give"
              + " ‘noise’, or longer data.");
    }
    if (!quiet.isFinite() || (!judged && (limit == most || data.degreesOfFreedom() < limit))) {
      return new Finding(modality, most, most, Reason.FULL, Matrix.zeros(0, sensors.size()));
    }
    boolean fromData = ample || !judged;
    double[] sizes =
        Arrays.stream(Modality.typicalVariances(own, fromData ? signal : quiet))
            .map(Math::sqrt)
            .toArray();
    double[] inverse = Arrays.stream(sizes).map(size -> 1 / size).toArray();
    Eigen eigen = (fromData ? signal : quiet).scaleRows(inverse).scaleColumns(inverse).eigen();
    Matrix directions =
        eigen.leading(limit).vectors().transpose().scaleColumns(inverse).times(projection);
    int rank =
        wanted > 0 || !judged
            ? limit
            : fromData
                ? cliff(eigen.values(), directions, baseline.select(rows).covariance(), quiet)
                : cliff(eigen.values(), directions, signal, signal);
    Reason reason =
        wanted > 0
            ? Reason.GIVEN
            : rank < limit
                ? Reason.EMPTY_DIRECTIONS
                : rank < most ? Reason.SSS_RECORD : Reason.FULL;
    Matrix empty = Matrix.zeros(most - rank, sensors.size());
    if (rank < most) {
      Matrix kept = eigen.leading(rank).vectors().scaleRows(sizes).svd().u();
      Matrix rest = projection.minus(kept.gram()).eigen().leading(most - rank).vectors();
      for (int c = 0; c < rows.length; c++) {
        empty.set(0, rows[c], rest.selectRows(c).transpose());
      }
    }
    return new Finding(modality, rank, most, reason, empty);
  }

  /**
   * How many eigenvalues precede the first cliff.
   *
   * @param directions the rows that take the channels to each eigenvalue's component
   * @param witness must confirm any cliff
   * @param earlyWitness must also confirm one in the first half
   */
  private static int cliff(
      double[] values, Matrix directions, Matrix witness, Matrix earlyWitness) {
    int count = directions.rows();
    for (int rank = count / 8 + 1; rank < count; rank++) {
      boolean early = 2 * rank < count;
      double drop = values[rank - 1] / Math.max(values[rank], PRECISION * PRECISION * values[0]);
      boolean falls =
          drop > (early ? EARLY_CLIFF : CLIFF)
              || (!early && drop > STEP && values[rank / 2] > DEPTH * values[rank]);
      if (values[rank - 1] > PRECISION * values[0]
          && falls
          && confirms(witness, directions, rank)
          && (!early || confirms(earlyWitness, directions, rank))) {
        return rank;
      }
    }
    return count;
  }

  /** A covariance of zeros has no say. */
  private static boolean confirms(Matrix covariance, Matrix directions, int rank) {
    double[] variances = directions.times(covariance).rowDots(directions);
    return CONFIRMED * Arrays.stream(variances, rank, variances.length).average().orElseThrow()
        <= Statistics.median(Arrays.copyOf(variances, rank));
  }
}
