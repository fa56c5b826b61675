package sulcus.forward;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class AnglesTest {
  @Test
  void theArctangentIsJavasInEveryQuadrantAndOnTheAxes() {
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(0, -0.0, 1, -1, 1e-300, 1e30),
                new SplittableRandom(1).doubles(300, -3, 3))
            .toArray();
    for (double y : values) {
      assertThat(
              Arrays.stream(values)
                  .map(x -> Math.abs(Angles.atan2(y, x) - Math.atan2(y, x)))
                  .max()
                  .orElseThrow())
          .isLessThan(1e-15);
    }
  }
}
