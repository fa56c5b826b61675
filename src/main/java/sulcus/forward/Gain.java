package sulcus.forward;

import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;

/**
 * A conductor prepared for a set of sensors, so that further sources are cheap. Any thread may ask.
 */
public interface Gain {
  int channels();

  /** Channels × sources (× 3 when free), laid out and scaled as in {@link LeadField}. */
  Matrix of(SourceSpace sources, Orientation orientation, Monitor monitor);
}
