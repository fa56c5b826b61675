package sulcus.forward;

import java.util.List;
import sulcus.anatomy.SourceSpace;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;

/**
 * What each channel sees of each source.
 *
 * @param gain channels × sources (× 3, with x, y and z adjacent, when free), in the channel's unit
 *     per A·m, before any reference or projector
 */
public record LeadField(
    List<Channel> channels, SourceSpace sources, Orientation orientation, Matrix gain) {
  public LeadField {
    channels = List.copyOf(channels);
    if (gain.rows() != channels.size()
        || gain.columns() != sources.size() * orientation.components()) {
      throw new IllegalArgumentException("The gain does not fit the channels and sources");
    }
  }
}
