package sulcus.fmri;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;

class SliceTimingTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aWaveThatEachSliceSawAtItsOwnTimeIsAligned(int axis) {
    Grid grid = new Grid(4, 4, 4, Transform.identity(Frame.VOXEL, Frame.MRI));
    double[] shares = {0, 0.5, 0.25, 0.75};
    float[] values = new float[64 * 40];
    // Two dummy volumes are far brighter.
    IntStream.range(0, values.length)
        .forEach(
            k ->
                values[k] =
                    k < 128
                        ? 1e4f
                        : (float) (100 + Math.sin(k / 64 + shares[(k >> (2 * axis)) % 4])));
    float[] aligned =
        new SliceTiming(axis, shares)
            .align(Volume.of(grid, values), 0.5, 2, Monitor.SILENT)
            .values();
    assertThat(
            IntStream.range(6 * 64, 36 * 64)
                .mapToDouble(k -> Math.abs(aligned[k] - 100 - Math.sin(k / 64 + 0.5)))
                .max()
                .orElseThrow())
        .isLessThan(0.01);
    assertThat(IntStream.range(128, aligned.length)).allMatch(k -> aligned[k] < 102);
  }
}
