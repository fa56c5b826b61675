package sulcus.signal;

import java.util.List;
import sulcus.linalg.Matrix;

/** Weights by which an MEG system's reference sensors are taken from its channels, at one grade. */
public record Compensation(
    int grade, List<String> channels, List<String> references, Matrix weights) {
  public Compensation {
    channels = List.copyOf(channels);
    references = List.copyOf(references);
  }
}
