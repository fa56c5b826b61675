package sulcus.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Peer;

class MontageTest {
  private static final Montage NOMINAL = TenFive.nominal();
  private static final Sphere SCALP = SphericalHead.fitScalp(NOMINAL.positions());

  private static Vec3 direction(String name) {
    return SCALP.direction(NOMINAL.positions().get(NOMINAL.names().indexOf(name)));
  }

  private static Montage remapped(UnaryOperator<Vec3> move) {
    return new Montage(
        NOMINAL.names(),
        new Points(Frame.UNKNOWN, NOMINAL.positions().map(move).list()),
        List.of());
  }

  @ParameterizedTest
  @CsvSource({
    "C3..,C3",
    "EEG C3-REF,C3",
    "eeg fp1-le,Fp1",
    "FCZ.,FCz",
    "T3,T7",
    "T4,T8",
    "EEG T5-Ref,P7",
    "t6,P8",
    "C4-A1,C4",
    "' Cz ',Cz"
  })
  void labelsMatchWhateverTheirDress(String label, String standard) {
    assertThat(new ChannelNames(NOMINAL.names()).indexOf(label))
        .isEqualTo(NOMINAL.names().indexOf(standard))
        .isNotNegative();
  }

  @Test
  void aLabelWithItsReferenceHasItsElectrodesPosition() {
    assertThat(new ChannelNames(NOMINAL.names()).indexOf("EEG Fpz-Cz"))
        .isEqualTo(NOMINAL.names().indexOf("Fpz"));
  }

  @ParameterizedTest
  @CsvSource({
    "Cz,0,0",
    "Fz,45,90",
    "Pz,45,270",
    "C3,45,180",
    "C4,45,0",
    "T7,90,180",
    "Fp1,90,108",
    "F8,90,36",
    "O2,90,288",
    "Iz,112.5,270",
    "C5h,56.25,180"
  })
  void positionsLieAtTheirShareOfTheContours(String name, double polar, double azimuth) {
    assertThat(
            direction(name).angle(Vec3.spherical(Math.toRadians(polar), Math.toRadians(azimuth))))
        .isLessThan(1e-4);
  }

  @Test
  void positionsAgreeWithThoseMeasuredOnAHead() {
    JsonObject measured =
        Peer.run(
            "answer(**mne.channels.make_standard_montage('standard_1005').get_positions()['ch_pos'])");
    List<String> shared = NOMINAL.names().stream().filter(measured::has).toList();
    Points head =
        new Points(
            Frame.HEAD,
            shared.stream()
                .map(name -> Vec3.of(Peer.numbers(measured.get(name)), 0).times(1000))
                .toList());
    Sphere sphere = SphericalHead.fitScalp(head);
    double[] degrees =
        IntStream.range(0, shared.size())
            .mapToDouble(
                i -> Math.toDegrees(sphere.direction(head.get(i)).angle(direction(shared.get(i)))))
            .toArray();
    assertThat(shared).hasSizeGreaterThan(300);
    assertThat(Statistics.median(degrees)).isLessThan(7);
    assertThat(Statistics.quantile(degrees, 1)).isLessThan(20);
  }

  @Test
  void axesWithTheNoseAlongXAreTurnedBackWithAWarning() {
    Messages messages = new Messages();
    Montage aligned =
        MontageAlignment.toHead(remapped(p -> new Vec3(p.y(), -p.x(), p.z())), "cap.tsv", messages);
    Fixtures.assertClose(aligned.positions().toMatrix(), NOMINAL.positions().toMatrix(), 1e-9);
    assertThat(messages.warnings()).singleElement().asString().contains("cap.tsv", "90 degrees");
  }

  @Test
  void mirroredPositionsAreRefused() {
    assertThatThrownBy(
            () ->
                MontageAlignment.toHead(
                    remapped(p -> new Vec3(-p.x(), p.y(), p.z())), "cap.tsv", Monitor.SILENT))
        .hasMessageContainingAll("cap.tsv", "mirror");
  }

  @Test
  void axesThatNothingConfirmsGetAWarning() {
    Messages messages = new Messages();
    MontageAlignment.toHead(
        new Montage(
            NOMINAL.names().stream().map(name -> "x" + name).toList(),
            remapped(p -> p).positions(),
            List.of()),
        "cap.tsv",
        messages);
    assertThat(messages.warnings()).singleElement().asString().contains("assumed");
  }
}
