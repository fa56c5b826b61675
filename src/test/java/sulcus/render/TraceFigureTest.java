package sulcus.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.Marks;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;
import sulcus.testing.Fixtures;

class TraceFigureTest {
  private static BufferedImage draw(TraceFigure figure, TraceLayout layout, Marks marks) {
    Canvas canvas = new Canvas(layout.width(), layout.height(), 1);
    figure.draw(canvas, layout, marks);
    return canvas.image();
  }

  private static TraceLayout opening(Recording recording) {
    return new TraceLayout(new TraceFigure(recording).opening(), 800, 500);
  }

  private static Recording recording(Matrix values) {
    return new Recording(
        Fixtures.electrodes(Fixtures.TEN_TWENTY.subList(0, values.rows())),
        1000,
        Samples.of(values),
        List.of(),
        Band.ALL);
  }

  /** Whether a good channel's blue is within a point of a place. */
  private static boolean hasTrace(BufferedImage image, double x, double y) {
    return Arrays.stream(image.getRGB((int) x - 1, (int) y - 1, 3, 3, null, 0, 3))
        .mapToObj(Color::new)
        .anyMatch(colour -> colour.getBlue() > colour.getRed() + 15);
  }

  @Test
  void ofAnHourOnlyTheSamplesInViewAreReadAndOnlyOnce() {
    List<TimeAxis.Range> reads = new ArrayList<>();
    Samples hour =
        Samples.of(
            128,
            3_600_000,
            (start, count) -> {
              reads.add(new TimeAxis.Range(start, start + count));
              return Matrix.zeros(128, count);
            });
    Recording recording =
        new Recording(
            Fixtures.electrodes(IntStream.range(0, 128).mapToObj(c -> "E" + c).toList()),
            1000,
            hour,
            List.of(),
            Band.ALL);
    TraceFigure figure = new TraceFigure(recording);
    TraceView end = new TraceFigure(recording).opening().withSamples(s -> s.at(Long.MAX_VALUE));
    draw(figure, new TraceLayout(end, 800, 500), Marks.NONE);
    draw(
        figure,
        new TraceLayout(end.amplified(2).withChannels(c -> c.paged(1)), 800, 500),
        Marks.NONE.toggled("E40"));
    assertThat(reads).containsExactly(new TimeAxis.Range(3_590_000, 3_600_000));
  }

  @Test
  void anOffsetIsRemovedOneSamplesSpikePointsUpAndMissingSamplesLeaveAGap() {
    Matrix values = Fixtures.noise(8, 10_000, 1).times(1e-5);
    values.set(
        4,
        0,
        Matrix.of(1, 10_000, (c, i) -> i > 7000 && i < 8000 ? Double.NaN : i == 3333 ? 0.31 : 0.3));
    values.set(3, 0, Matrix.of(1, 10_000, (c, i) -> Double.NaN));
    values.set(5, 0, Matrix.zeros(1, 10_000));
    Recording recording = recording(values);
    TraceLayout layout = opening(recording);
    BufferedImage image = draw(new TraceFigure(recording), layout, Marks.NONE);
    assertThat(hasTrace(image, layout.x(1500), layout.y(4))).as("the level").isTrue();
    assertThat(hasTrace(image, layout.x(3333), layout.y(3))).as("the spike").isTrue();
    assertThat(hasTrace(image, layout.x(1500), layout.y(3))).as("the missing channel").isFalse();
    assertThat(hasTrace(image, layout.x(7500), layout.y(4))).as("the gap").isFalse();
  }

  @Test
  void aMarkedChannelIsGreyAndAMarkedSpanShaded() {
    Recording recording = recording(Matrix.zeros(4, 10_000));
    TraceLayout layout = opening(recording);
    BufferedImage image =
        draw(
            new TraceFigure(recording),
            layout,
            Marks.NONE.toggled("Fp2").with(new TimeSpan(4.2, 4.8)));
    assertThat(hasTrace(image, layout.x(1500), layout.y(0))).isTrue();
    assertThat(hasTrace(image, layout.x(1500), layout.y(1))).isFalse();
    assertThat(
            IntStream.of(4100, 4500, 4900)
                .mapToObj(
                    sample ->
                        new Color(image.getRGB((int) layout.x(sample), (int) layout.y(0) + 20)))
                .toList())
        .containsExactly(Color.WHITE, TraceFigure.BAD_SPAN, Color.WHITE);
  }

  @Test
  void spansThatTouchBecomeOneAndEveryMarkCanBeTakenBack() {
    Marks marks =
        Marks.NONE
            .with(new TimeSpan(5, 6))
            .with(new TimeSpan(1, 2))
            .with(new TimeSpan(3, 4))
            .with(new TimeSpan(1.5, 3))
            .toggled("Cz");
    assertThat(marks.spans()).containsExactly(new TimeSpan(1, 4), new TimeSpan(5, 6));
    assertThat(marks.withoutSpanAt(2.5).withoutSpanAt(5).toggled("Cz")).isEqualTo(Marks.NONE);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void trialsOfAFewSamplesAreDrawn(int count) {
    Trial trial = new Trial("a", 0, () -> Matrix.zeros(1, count));
    TraceFigure figure =
        new TraceFigure(
            new Epochs(
                Fixtures.electrodes(List.of("Cz")),
                new TimeAxis(-0.1, 100, count),
                List.of(trial, trial, trial),
                Band.ALL));
    TraceLayout layout = opening(figure.recording());
    assertThat(hasTrace(draw(figure, layout, Marks.NONE), layout.x(0.5), layout.y(0))).isTrue();
  }
}
