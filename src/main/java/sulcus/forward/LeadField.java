package sulcus.forward;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;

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

  /** The row of each named channel, or -1. */
  public int[] rowsOf(List<String> names) {
    return new ChannelNames(channels.stream().map(Channel::name).toList()).indicesOf(names);
  }

  public LeadField select(int... rows) {
    if (Arrays.equals(rows, IntStream.range(0, channels.size()).toArray())) {
      return this;
    }
    return new LeadField(
        Arrays.stream(rows).mapToObj(channels::get).toList(),
        sources,
        orientation,
        gain.selectRows(rows));
  }
}
