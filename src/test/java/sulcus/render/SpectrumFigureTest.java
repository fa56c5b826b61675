package sulcus.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.Spectrum;
import sulcus.testing.Fixtures;

class SpectrumFigureTest {
  @ParameterizedTest
  @CsvSource({"EEG,1e-5,µV²/Hz", "MAG,1e-14,fT²/Hz", "GRAD,1e-12,(fT/cm)²/Hz"})
  void whiteNoiseOfTenUnitsOverAHundredHertzLiesAtZeroDecibels(
      ChannelType type, double deviation, String unit) {
    Sensors sensors =
        Sensors.of(
            List.of(
                Channel.of("noise", type),
                Channel.of("flat", type),
                Channel.of("bad", type).withBad(true)));
    Matrix values = Fixtures.noise(3, 100_000, 1).scaleRows(new double[] {deviation, 0, 1});
    LinePlot panel =
        SpectrumFigure.panel(
            Spectrum.welch(
                new Recording(sensors, 200, Samples.of(values), List.of(), Band.ALL),
                2,
                Monitor.SILENT),
            type);
    assertThat(panel.vertical()).contains(unit);
    assertThat(panel.curves())
        .hasSize(2)
        .allSatisfy(curve -> assertThat(Statistics.median(curve.y())).isCloseTo(0, within(0.1)));
  }
}
