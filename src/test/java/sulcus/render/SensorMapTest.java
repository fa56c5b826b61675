package sulcus.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.Color;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.ChannelType;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;

class SensorMapTest {
  private static Sensors neuromag() {
    return Fixtures.read(Needs.data("meg-eeg-sample/test-ave.fif.gz")).sensors().orElseThrow();
  }

  @Test
  void aPositiveC3IsRedOnTheLeftAlthoughAnotherChannelIsMissing() {
    int c3 = Fixtures.TEN_TWENTY.indexOf("C3");
    Matrix data = Matrix.of(19, 30, (c, i) -> c == 0 ? Double.NaN : c == c3 && i == 20 ? 1e-5 : 0);
    Evoked average =
        new Evoked(
            "a",
            Fixtures.electrodes(Fixtures.TEN_TWENTY),
            new TimeAxis(-0.1, 100, 30),
            data,
            1,
            Band.ALL);
    assertThat(ButterflyMap.peak(average, ChannelType.EEG)).isEqualTo(20);
    Canvas canvas = new Canvas(ButterflyMap.WIDTH, ButterflyMap.HEIGHT, 1);
    new ButterflyMap(average, ChannelType.EEG).draw(canvas, 20);
    Color left = new Color(canvas.image().getRGB(785, 228));
    Color right = new Color(canvas.image().getRGB(915, 228));
    assertThat(left.getRed() - left.getBlue()).isGreaterThan(60);
    assertThat(right.getRed() - right.getBlue()).isLessThan(20);
  }

  @Test
  void planarGradiometersPairUpAsTheirNamesSayAndABadOneDropsItsPair() {
    Sensors sensors = neuromag();
    SensorMap map =
        SensorMap.of(
            sensors.withChannels(
                sensors.channels().stream()
                    .map(c -> c.withBad(c.name().equals("MEG 0113")))
                    .toList()),
            ChannelType.GRAD);
    assertThat(map.rows())
        .hasSize(101)
        .allSatisfy(
            pair ->
                assertThat(sensors.get(pair[1]).name())
                    .startsWith(sensors.get(pair[0]).name().substring(0, 7)));
    double[] values = new double[sensors.size()];
    values[map.rows().get(0)[0]] = 3;
    values[map.rows().get(0)[1]] = -4;
    assertThat(map.values(values)[0]).isEqualTo(5);
  }

  @Test
  void theLeftTemporalMagnetometerLiesOnTheLeft() {
    Sensors sensors = neuromag();
    SensorMap map = SensorMap.of(sensors, ChannelType.MAG);
    int place =
        sensors.names(map.rows().stream().mapToInt(rows -> rows[0]).toArray()).indexOf("MEG 0131");
    assertThat(TopView.around(map.sphere(), map.places(), 100).project(map.places().get(place)).x())
        .isLessThan(20);
  }

  @Test
  void numberedBanksAreNotTakenForTenFiveLabels() {
    List<String> names =
        Stream.of("A", "B", "C")
            .flatMap(bank -> IntStream.rangeClosed(1, 32).mapToObj(n -> bank + n))
            .toList();
    assertThatThrownBy(() -> SensorMap.of(Fixtures.electrodes(names), ChannelType.EEG))
        .hasMessageContaining("no electrode positions");
  }

  @Test
  void nothingIsPaintedWhereThereIsNoElectrode() {
    Sphere sphere = new Sphere(Frame.HEAD, Vec3.ZERO, 90);
    Points back =
        new Points(
            Frame.HEAD,
            sphere.mesh(2).vertices().list().stream().filter(p -> p.z() > 0 && p.y() < 1).toList());
    Canvas canvas = new Canvas(300, 300);
    int ground = canvas.image().getRGB(0, 0);
    new ScalpMap(TopView.around(sphere, back, 200 * Canvas.SCALE), back)
        .draw(
            canvas,
            50,
            50,
            back.list().stream().mapToDouble(p -> 1).toArray(),
            ColourScale.upTo(1, true));
    assertThat(canvas.image().getRGB(150 * Canvas.SCALE, 80 * Canvas.SCALE)).isEqualTo(ground);
    assertThat(canvas.image().getRGB(158 * Canvas.SCALE, 196 * Canvas.SCALE)).isNotEqualTo(ground);
  }
}
