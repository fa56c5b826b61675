package sulcus.render;

import java.awt.Rectangle;
import java.util.OptionalInt;

/** Where the samples and channels in view lie on a page of so many points. */
public record TraceLayout(TraceView view, int width, int height) {
  private static final int LABELS = 96;
  private static final int SCALE_BARS = 92;
  private static final int EVENTS = 34;
  private static final int AXIS = 38;

  /** The traces' own area. */
  public Rectangle area() {
    return new Rectangle(
        LABELS,
        EVENTS,
        Math.max(1, width - LABELS - SCALE_BARS),
        Math.max(1, height - EVENTS - AXIS));
  }

  double rowHeight() {
    return area().getHeight() / Math.max(1, view.channels().count());
  }

  /** The middle of a channel's row. */
  double y(int channel) {
    return EVENTS + (channel - view.channels().first() + 0.5) * rowHeight();
  }

  double x(double sample) {
    return LABELS
        + (sample - view.samples().first()) * area().width / Math.max(1, view.samples().count());
  }

  /** The nearest sample in view, or the one after the last at the right edge. */
  public int sampleAt(int x) {
    double share = Math.max(0, Math.min(1, (x - LABELS) / area().getWidth()));
    return view.samples().first() + (int) Math.round(share * view.samples().count());
  }

  /** The channel whose label is at a point. */
  public OptionalInt labelAt(int x, int y) {
    int row = (int) Math.floor((y - EVENTS) / rowHeight());
    return x < LABELS && row >= 0 && row < view.channels().count()
        ? OptionalInt.of(view.channels().first() + row)
        : OptionalInt.empty();
  }
}
