package sulcus.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import sulcus.io.EventList;
import sulcus.io.Reading;
import sulcus.signal.Event;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Outcome;

class EventTableTest {
  private static final String CLEAN =
      "onset,duration,trial_type\n1.5,0.25,linke Hand\n3,n/a,süß\n12.125,0,7\n";

  @TempDir Path folder;

  static Stream<Arguments> waysToSave() {
    return Stream.of(
        Arguments.of(CLEAN, "UTF-8"),
        Arguments.of("\ufeff" + CLEAN, "UTF-8"),
        Arguments.of(CLEAN.replace(',', '\t'), "UTF-16"),
        Arguments.of(CLEAN.replace("\n", "\r\n"), "windows-1252"),
        Arguments.of(CLEAN.replace(',', ';').replace('.', ','), "UTF-8"),
        Arguments.of(CLEAN.replace("linke Hand", "\"linke Hand\"").replace(",", "  "), "UTF-8"),
        Arguments.of("Events of run 2\n\n" + CLEAN.replace("\n3", "\n\n,,\n3"), "UTF-8"),
        Arguments.of(
            CLEAN.replace("onset,duration,trial_type", "ONSET (s),Duration [s],Label"), "UTF-8"),
        Arguments.of(
            "name,onset (ms),duration (ms)\nlinke Hand,1500,250\nsüß,3000,\n7,12125,0\n", "UTF-8"));
  }

  @ParameterizedTest
  @MethodSource("waysToSave")
  void aTableReadsTheSameHoweverItWasSaved(String text, String charset) throws IOException {
    assertThat(
            Fixtures.read(
                    Files.writeString(folder.resolve("events.csv"), text, Charset.forName(charset)))
                .first(EventList.class)
                .orElseThrow()
                .events())
        .containsExactly(
            new Event(1.5, 0.25, "linke Hand"), new Event(3, 0, "süß"), new Event(12.125, 0, "7"));
  }

  @Test
  void bidsSidecarsGiveEventsTypesAndBadChannels() throws IOException {
    Path run =
        Fixtures.save(
            folder.resolve("sub-1_task-x_eeg.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Files.writeString(folder.resolve("sub-1_task-x_events.tsv"), CLEAN.replace(',', '\t'));
    Files.writeString(
        folder.resolve("sub-1_task-x_channels.tsv"),
        "name\ttype\tstatus\nFp1\tVEOG\tgood\nCz\tEEG\tbad\n");
    assertThat(Outcome.succeed("describe", "--input", run).out())
        .contains("7 (1), linke Hand (1), süß (1)", "eeg (18), eog (1)")
        .containsPattern("Bad: +Cz");
  }

  @ParameterizedTest
  @CsvSource({"cp1251,левая рука", "cp932,左手タップ", "gbk,左手运动"})
  void anotherCodePageGetsAWarningThatNamesTheKeyWhichSettlesIt(String page, String name)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("events.csv"),
            "onset,trial_type\n1," + name + "\n",
            Charset.forName(page));
    Messages messages = new Messages();
    Table.read(file, Reading.anything(messages));
    assertThat(messages.warnings())
        .singleElement()
        .asString()
        .contains("‘reading option’ encoding=");
    assertThat(Outcome.succeed("describe", "--input", file, "--read", "encoding=" + page).out())
        .contains(name);
  }

  @Test
  void aStrayByteLeavesTheRestOfUtf8Whole() throws IOException {
    Path file =
        Files.writeString(folder.resolve("events.csv"), "onset,trial_type\n1,süß\n2,Größe\n3,x");
    Files.write(file, new byte[] {(byte) 0xe9, '\n'}, StandardOpenOption.APPEND);
    assertThat(Table.read(file).rows().get(0).text(1)).isEqualTo("süß");
  }

  @Test
  void aSpreadsheetsErrorIsNotTakenForAComment() throws IOException {
    Path file = Files.writeString(folder.resolve("events.csv"), CLEAN.replace("1.5", "#DIV/0!"));
    Outcome.of("describe", "--input", file).refused(1, "line 2");
  }

  @Test
  void aChannelTableThatDoesNotFitGetsWarnings() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("channels.tsv"), "name\ttype\nC3\tEGG\nC4\tRESP\nX9\tEEG\n");
    Messages messages = new Messages();
    ChannelTable.apply(Table.read(file), Fixtures.electrodes(Fixtures.TEN_TWENTY), messages);
    assertThat(String.join("\n", messages.warnings()))
        .contains("X9", "C3 (EGG)")
        .doesNotContain("C4");
  }

  @Test
  void aStrayQuoteIsNamedWithItsLine(@TempDir Path own) throws IOException {
    Path file = Files.writeString(own.resolve("a.csv"), "onset,trial_type\n1,a\n2,b\n3,\"c\"d\n");
    Outcome.of("describe", "--input", file)
        .refused(1, "a.csv", "quotation mark is out of place in line 4");
  }
}
