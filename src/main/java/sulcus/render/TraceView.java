package sulcus.render;

import java.util.function.UnaryOperator;
import sulcus.signal.Recording;

/**
 * The part of a recording that is in view. Every step keeps it inside the recording.
 *
 * @param samples the samples in view, among all
 * @param channels the channels in view, among all
 * @param gain 1 fits usual traces between their neighbours
 */
public record TraceView(Extent samples, Extent channels, double gain) {
  /** 64 MB of samples, which is a minute of 128 channels at 1 kHz. */
  private static final int MOST_VALUES = 1 << 23;

  private static final int MOST_CHANNELS = 128;

  /**
   * A run of {@code count} from {@code first}, among {@code total}; it is never longer than {@code
   * most}.
   */
  public record Extent(int first, int count, int most, int total) {
    public Extent {
      count = Math.min(Math.max(2, count), Math.min(most, total));
      first = Math.max(0, Math.min(first, total - count));
    }

    public Extent at(long place) {
      return new Extent((int) Math.max(0, Math.min(total, place)), count, most, total);
    }

    /** Moved by a share of its length, and by one at least. */
    public Extent paged(double share) {
      return at(first + (long) Math.copySign(Math.ceil(Math.abs(share) * count), share));
    }

    public Extent times(double factor) {
      return new Extent(first, (int) Math.round(count * factor), most, total);
    }
  }

  /** The first samples of the first channels. */
  static TraceView opening(Recording recording, long count) {
    int channels = recording.sensors().size();
    int most = Math.max(2, MOST_VALUES / Math.max(1, channels));
    return new TraceView(
        new Extent(0, (int) Math.min(most, count), most, recording.samples().length()),
        new Extent(0, 32, MOST_CHANNELS, channels),
        1);
  }

  public TraceView withSamples(UnaryOperator<Extent> step) {
    return new TraceView(step.apply(samples), channels, gain);
  }

  public TraceView withChannels(UnaryOperator<Extent> step) {
    return new TraceView(samples, step.apply(channels), gain);
  }

  public TraceView amplified(double factor) {
    return new TraceView(samples, channels, Math.max(0x1p-20, Math.min(0x1p20, gain * factor)));
  }
}
