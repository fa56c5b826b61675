package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.io.result.Results;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;
import sulcus.testing.EdfFiles;
import sulcus.testing.EdfFiles.Signal;
import sulcus.testing.Messages;

/**
 * Trigger channels whose codes are 1, 2, 3 and 1 at 1, 2, 3 and 4 s, unless a test says otherwise.
 */
class TriggerReadingTest {
  private static final int[] CODES = {0, 1, 2, 3, 1, 0};
  private static final List<String> RIGHT = List.of("1@100", "2@200", "3@300", "1@400");

  @TempDir Path folder;
  private final Messages messages = new Messages();

  private static int[] pulses(IntUnaryOperator stored) {
    return IntStream.range(0, 600)
        .map(t -> stored.applyAsInt(t % 100 < 10 ? CODES[t / 100] : 0))
        .toArray();
  }

  private Recording read(String name, Signal trigger, String options) throws IOException {
    return Results.read(
            EdfFiles.write(folder.resolve(name), Signal.noise("Cz", "uV", 600), trigger),
            new Reading(Recording.class, Reading.parseOptions(options), messages))
        .first(Recording.class)
        .orElseThrow();
  }

  private static List<String> events(Recording recording) {
    return recording.events().stream()
        .map(e -> e.name() + "@" + Math.round(100 * e.onset()))
        .toList();
  }

  private List<String> events(int[] samples, String options) throws IOException {
    return events(read("a.edf", Signal.plain("Trigger", "", samples), options));
  }

  @Test
  void aPhysicalRangeNeitherShiftsNorScalesTheCodes() throws IOException {
    assertThat(
            events(
                read(
                    "a.edf",
                    new Signal(
                        "Trigger",
                        "",
                        List.of(0, 255, -32768, 32767),
                        pulses(code -> 257 * code - 32768)),
                    "")))
        .isEqualTo(RIGHT);
    assertThat(
            events(
                read(
                    "a.edf",
                    new Signal(
                        "Trigger",
                        "uV",
                        List.of(-3276.8, 3276.7, -32768, 32767),
                        pulses(code -> code)),
                    "")))
        .isEqualTo(RIGHT);
  }

  @Test
  void signsAndIdleLinesAreNoPartOfACode() throws IOException {
    for (IntUnaryOperator stored :
        List.<IntUnaryOperator>of(
            code -> -code, code -> code | 0xff00, code -> code | 64, code -> 255 - code)) {
      assertThat(events(pulses(stored), "")).isEqualTo(RIGHT);
    }
    assertThat(
            events(
                read(
                    "a.bdf",
                    new Signal(
                        "Status",
                        "Boolean",
                        List.of(-8388608, 8388607, -8388608, 8388607),
                        pulses(code -> code | 0x9cff00)),
                    "")))
        .isEqualTo(RIGHT);
    assertThat(messages.warnings()).isEmpty();
    assertThat(events(pulses(code -> code == 2 ? 0x8002 : code), "")).contains("32770@200");
  }

  @Test
  void heldCodesGiveAnEventAtEachChange() throws IOException {
    int[] held = IntStream.range(0, 600).map(t -> new int[] {0, 2, 1, 3, 2, 1}[t / 100]).toArray();
    assertThat(events(held, "")).containsExactly("2@100", "1@200", "3@300", "2@400", "1@500");
    assertThat(events(held, "steps=up")).containsExactly("2@100", "3@300");
    assertThat(events(held, "steps=zero")).containsExactly("2@100");
  }

  @Test
  void linesThatSwitchASampleApartGiveOneEventAndASpikeGivesNone() throws IOException {
    int[] samples = pulses(code -> code);
    samples[300] = 2;
    samples[310] = 1;
    assertThat(events(samples, "")).isEqualTo(RIGHT);
    assertThat(messages.warnings()).isEmpty();
    samples[550] = 8;
    assertThat(events(samples, "")).isEqualTo(RIGHT);
    assertThat(messages.warnings()).singleElement().asString().contains("one sample");
  }

  @Test
  void theOptionsChooseTheChannelTheLinesAndTheEdge() throws IOException {
    int[] samples = pulses(code -> code);
    assertThat(events(samples, "mask=0x2")).containsExactly("2@200", "2@300");
    assertThat(events(samples, "steps=down")).containsExactly("1@110", "2@210", "3@310", "1@410");
    assertThat(events(samples, "trigger=none")).isEmpty();
    assertThat(events(read("a.edf", Signal.plain("DC1", "", samples), "trigger=DC1")))
        .isEqualTo(RIGHT);
    assertThatThrownBy(() -> events(samples, "trigger=DC9")).hasMessageContaining("DC9");
    assertThatThrownBy(() -> events(samples, "mask=low")).hasMessageContaining("0xff");
  }

  @Test
  void anAnalogueChannelThatIsNamedTriggerGivesPulsesOnlyOnRequest() throws IOException {
    int[] samples = pulses(code -> code == 0 ? 0 : 5000);
    int[] noise = Signal.noise("x", "", 600).digital();
    Arrays.setAll(samples, t -> samples[t] + noise[t]);
    Recording recording = read("a.edf", Signal.plain("Trigger", "mV", samples), "");
    assertThat(recording.events()).isEmpty();
    assertThat(recording.sensors().get(1).type()).isEqualTo(ChannelType.MISC);
    assertThat(messages.warnings()).singleElement().asString().contains("analogue");
    assertThat(events(samples, "trigger=Trigger"))
        .containsExactly("1@100", "1@200", "1@300", "1@400");
  }

  @Test
  void eventsAtEveryOtherSampleAreWarnedOf() throws IOException {
    events(IntStream.range(0, 600).map(t -> t % 2).toArray(), "");
    assertThat(messages.warnings()).anyMatch(warning -> warning.contains("Trigger"));
  }
}
