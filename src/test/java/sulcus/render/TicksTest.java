package sulcus.render;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import sulcus.core.Text;

/** Ticks' labels never collide. */
class TicksTest {
  @Property(tries = 300, seed = "1")
  void eachLabelHasRoomForItsDigits(
      @ForAll @DoubleRange(min = -6, max = 6) double decades,
      @ForAll boolean signed,
      @ForAll @IntRange(min = 60, max = 400) int length) {
    double high = Math.pow(10, decades);
    double low = signed ? -high : 0;
    double[] ticks = Canvas.ticks(low, high, length, 1);
    assertThat(ticks).isNotEmpty();
    for (int k = 1; k < ticks.length; k++) {
      // A digit of 11 points is at most 7 wide.
      assertThat(length * (ticks[k] - ticks[k - 1]) / (high - low))
          .isGreaterThan(
              3.5 * (Text.number(ticks[k]).length() + Text.number(ticks[k - 1]).length()));
    }
  }
}
