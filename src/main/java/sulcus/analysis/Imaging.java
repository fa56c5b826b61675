package sulcus.analysis;

import sulcus.inverse.Estimate;
import sulcus.signal.Evoked;

/** A method that gives a map. Its own {@code fit} gives what it found beside the map too. */
public interface Imaging {
  Estimate apply(Selection data);

  /** For an average with no trials behind it. */
  default Estimate apply(Evoked average) {
    return apply(Selection.of(average));
  }
}
