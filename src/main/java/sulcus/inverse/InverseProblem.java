package sulcus.inverse;

import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.linalg.Matrix;
import sulcus.signal.Covariance;
import sulcus.signal.Sensors;

/**
 * Data, noise and lead field over the same channels, with one whitener that holds their reference
 * and projectors.
 *
 * @param leadField with a row for each of the data's channels in use, in their order
 * @param noise a single trial's covariance over those channels
 * @param whitener rank × channels
 */
public record InverseProblem(Contrast data, LeadField leadField, Matrix noise, Matrix whitener) {
  /** Matches the channels by name; the lead field and the noise may hold more. */
  public static InverseProblem of(
      Contrast data, LeadField leadField, Covariance noise, Monitor monitor) {
    Sensors sensors = data.sensors();
    int[] rows = leadField.rowsOf(sensors.names());
    List<String> missing =
        IntStream.range(0, rows.length)
            .filter(
                i ->
                    rows[i] < 0
                        || leadField.channels().get(rows[i]).type() != sensors.get(i).type())
            .mapToObj(i -> sensors.get(i).name())
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "‘lead field’ lacks the channels "
              + Text.list(missing)
              + ". Compute it with ‘sensors’ from this recording.");
    }
    Matrix covariance = noise.of(sensors.names());
    Matrix whitener =
        Conditioning.of(sensors)
            .whiten(covariance, data.imagedMoment(data.range(), monitor).matrix())
            .whitener();
    return new InverseProblem(data, leadField.select(rows), covariance, whitener);
  }

  /** Other data over the same channels and with the same noise. */
  public InverseProblem with(Contrast other) {
    return new InverseProblem(other, leadField, noise, whitener);
  }

  public int rank() {
    return whitener.rows();
  }

  /** The lead field's columns per source. */
  public int components() {
    return leadField.orientation().components();
  }

  /** Rank × the lead field's columns. */
  public Matrix whitenedGain() {
    return whitener.times(leadField.gain());
  }

  /**
   * The data through filters whose rows are the lead field's columns; {@code unit} is that of their
   * output.
   */
  public SourceEstimate estimate(
      List<InverseFilter> filters, String quantity, String unit, Monitor monitor) {
    return data.estimate(
        leadField.sources(),
        data.image(filters, components(), monitor),
        Quantity.ofFilter(quantity, unit, components()));
  }
}
