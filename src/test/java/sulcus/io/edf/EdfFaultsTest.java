package sulcus.io.edf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;

/** The faults that users of other tools report, in files that are laid out here byte by byte. */
class EdfFaultsTest {
  private record Signal(String label, String unit, String range, int perRecord) {}

  @TempDir Path folder;
  private final Messages messages = new Messages();

  private static String field(Object value, int width) {
    return String.format("%-" + width + "s", value);
  }

  /**
   * Records of 1 s. Sample t of every signal is 100 t of ±10000; each list of annotations is a
   * channel.
   */
  private static byte[] edf(
      String kind,
      int announced,
      int records,
      List<Signal> signals,
      List<List<String>> annotations) {
    List<Signal> all = new ArrayList<>(signals);
    annotations.forEach(channel -> all.add(new Signal("EDF Annotations", "", "1", 20)));
    StringBuilder header =
        new StringBuilder(
            field("0", 168)
                + "01.01.0000.00.00"
                + field(256 * (all.size() + 1), 8)
                + field(kind, 44)
                + field(announced, 8)
                + field(1, 8)
                + field(all.size(), 4));
    List<Function<Signal, String>> fields =
        List.of(
            s -> field(s.label(), 16),
            s -> field("", 80),
            s -> field(s.unit(), 8),
            s -> field("-" + s.range(), 8),
            s -> field(s.range(), 8),
            s -> field(-10000, 8),
            s -> field(10000, 8),
            s -> field("", 80),
            s -> field(s.perRecord(), 8),
            s -> field("", 32));
    fields.forEach(f -> all.forEach(signal -> header.append(f.apply(signal))));
    ByteBuffer bytes =
        ByteBuffer.allocate(
                header.length() + 2 * records * all.stream().mapToInt(Signal::perRecord).sum())
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(header.toString().getBytes(StandardCharsets.ISO_8859_1));
    for (int r = 0; r < records; r++) {
      for (Signal signal : signals) {
        for (int k = 0; k < signal.perRecord(); k++) {
          bytes.putShort((short) (100 * r + 100 * k / signal.perRecord()));
        }
      }
      for (List<String> channel : annotations) {
        bytes.put(
            Arrays.copyOf(
                channel
                    .get(r)
                    .replace('|', '\u0014')
                    .replace('~', '\u0015')
                    .replace('$', '\0')
                    .getBytes(StandardCharsets.ISO_8859_1),
                40));
      }
    }
    return bytes.array();
  }

  private static byte[] plain(int announced, int records, Signal... signals) {
    return edf("", announced, records, List.of(signals), List.of());
  }

  private static Signal cz() {
    return new Signal("Cz", "uV", "100", 10);
  }

  private Recording read(byte[] bytes) throws IOException {
    return Formats.read(Files.write(folder.resolve("x.edf"), bytes), Reading.anything(messages))
        .first(Recording.class)
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "uV,100",
    "UV,100",
    "uv,100",
    "\u00b5V,100",
    "\u00c2\u00b5V,100",
    "\u00ce\u00bcV,100",
    "mV,0.1",
    "MV,0.1",
    "V,0.0001",
    "'',100",
    "'',0.0001"
  })
  void everySpellingOfAUnitGivesVolts(String unit, String range) throws IOException {
    assertThat(read(plain(2, 2, new Signal("Cz", unit, range, 10))).samples().readAll().get(0, 10))
        .isCloseTo(1e-6, within(1e-15));
    assertThat(messages.warnings()).hasSize(unit.isEmpty() ? 1 : 0);
  }

  @Test
  void annotationsMayBeNonAsciiOverlappingOrSplit() throws IOException {
    String utf8 =
        new String("Größe 手".getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    String filling = "+1||$+1.5|a text that is longer than its";
    Recording recording =
        read(
            edf(
                "EDF+C",
                3,
                3,
                List.of(cz()),
                List.of(
                    List.of("+0||$+0.5~2|" + utf8 + "|two|$", filling, "+2||$ record|$+2.5|süß|$"),
                    List.of("+0.75~1|overlap|$", "", ""))));
    assertThat(recording.events())
        .containsExactly(
            new Event(0.5, 2, "Größe 手"),
            new Event(0.5, 2, "two"),
            new Event(0.75, 1, "overlap"),
            new Event(1.5, 0, "a text that is longer than its record"),
            new Event(2.5, 0, "süß"));
  }

  @Test
  void aGapShiftsNoLaterEventAndIsNotFilteredAcross() throws IOException {
    Recording recording =
        read(
            edf(
                "EDF+D",
                3,
                3,
                List.of(cz()),
                List.of(List.of("+0.25||$", "+1.25||$", "+7.25||$+7.75|late|$"))));
    assertThat(recording.events())
        .containsExactly(new Event(2, 5, Event.GAP), new Event(7.5, 0, "late"));
    assertThat(recording.samples().read((int) recording.sampleAt(7.5), 1).get(0, 0))
        .isCloseTo(2.5e-6, within(1e-15));
    assertThat(recording.bandPassed(new Band(0, 2), Monitor.SILENT).samples().read(70, 1).get(0, 0))
        .isCloseTo(2e-6, within(1e-9));
  }

  @Test
  void aSlowerChannelIsBroughtToTheFastestRateWithoutAShift() throws IOException {
    Matrix samples =
        read(plain(30, 30, new Signal("Cz", "uV", "100", 20), new Signal("Pz", "uV", "100", 5)))
            .samples()
            .read(0, 500);
    Fixtures.assertClose(samples.selectRows(1), samples.selectRows(0), 3e-4);
  }

  @Test
  void repeatedLabelsAreNumbered() throws IOException {
    assertThat(read(plain(1, 1, cz(), cz())).sensors().names()).containsExactly("Cz-0", "Cz-1");
    assertThat(messages.warnings()).singleElement().asString().contains("Cz-0");
  }

  @Test
  void withNoRecordCountTheWholeRecordsAreRead() throws IOException {
    byte[] bytes = plain(-1, 5, cz());
    assertThat(read(Arrays.copyOf(bytes, bytes.length - 3)).duration()).isEqualTo(4);
    assertThat(messages.warnings()).singleElement().asString().contains("no record count");
  }

  @Test
  void aLastRecordThatIsCutShortIsLeftOut() throws IOException {
    byte[] bytes = plain(5, 5, cz());
    assertThat(read(Arrays.copyOf(bytes, bytes.length - 3)).duration()).isEqualTo(4);
    assertThat(messages.warnings()).singleElement().asString().contains("cut short");
  }

  @Test
  void aHeaderThatClaimsFarMoreThanTheFileHoldsIsRefused() {
    assertThatThrownBy(() -> read(plain(99_999_999, 2, cz())))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("x.edf");
  }
}
