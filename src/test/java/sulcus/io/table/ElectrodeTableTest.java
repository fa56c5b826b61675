package sulcus.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import sulcus.linalg.Matrix;
import sulcus.signal.Montage;
import sulcus.signal.TenFive;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class ElectrodeTableTest {
  private static final String CLEAN =
      "name,x,y,z\n"
          + "Fp1,-29.5,84,-7.25\n"
          + "Té,29.5,85,-7\n"
          + "Cz,0.5,-9,100\n"
          + "Oz,0,-115,14.75\n"
          + "T7,-84,-16,-9.5\n";
  private static final Matrix EXPECTED =
      Matrix.wrap(
          5, 3, -29.5, 84, -7.25, 29.5, 85, -7, 0.5, -9, 100, 0, -115, 14.75, -84, -16, -9.5);

  @TempDir Path folder;

  static Stream<Arguments> waysToSave() {
    String body = CLEAN.substring(CLEAN.indexOf('\n') + 1);
    return Stream.of(
        Arguments.of(CLEAN, "UTF-8"),
        Arguments.of("\ufeff" + CLEAN, "UTF-8"),
        Arguments.of(CLEAN, "UTF-16"),
        Arguments.of(CLEAN, "UTF-16LE"),
        Arguments.of(CLEAN.replace("\n", "\r\n"), "windows-1252"),
        Arguments.of(CLEAN.replace(',', '\t'), "UTF-8"),
        Arguments.of(CLEAN.replace(",", "   "), "UTF-8"),
        Arguments.of(CLEAN.replace(',', ';').replace('.', ','), "UTF-8"),
        Arguments.of(CLEAN.replace(',', ' ').replace('.', ','), "UTF-8"),
        Arguments.of(
            "Cap of participant 3, day 2\n\n" + CLEAN.replace("\nCz", "\n,,,\n\nCz"), "UTF-8"),
        Arguments.of("Label,X (mm),Y [mm],Z_mm\n" + body + "Ref,n/a,n/a,n/a\n", "UTF-8"),
        Arguments.of("name,x,y,z\nRef,n/a,n/a,n/a\n" + body, "UTF-8"),
        Arguments.of(body, "UTF-8"));
  }

  @ParameterizedTest
  @MethodSource("waysToSave")
  void aTableReadsTheSameHoweverItWasSaved(String text, String charset) throws IOException {
    Montage montage =
        Fixtures.read(Files.writeString(folder.resolve("cap.csv"), text, Charset.forName(charset)))
            .first(Montage.class)
            .orElseThrow();
    assertThat(montage.names()).containsExactly("Fp1", "Té", "Cz", "Oz", "T7");
    Fixtures.assertClose(montage.positions().toMatrix(), EXPECTED, 0);
  }

  @ParameterizedTest
  @CsvSource({"0.001,m", "0.1,cm", "1,mm"})
  void theUnitIsToldByTheSizeOfAHeadAndReported(double scale, String unit) {
    Path file = folder.resolve("cap.tsv");
    Montage nominal = TenFive.nominal();
    ElectrodeTable.write(
        file,
        new Montage(
            nominal.names().subList(1, 99),
            nominal.positions().select(IntStream.range(1, 99).toArray()).map(p -> p.times(scale)),
            List.of()));
    Messages messages = new Messages();
    assertThat(
            ElectrodeTable.read(Table.read(file), messages)
                .positions()
                .get(0)
                .distance(nominal.positions().get(1)))
        .isLessThan(1e-9);
    assertThat(messages.notes()).singleElement().asString().contains("read as " + unit + ",");
  }

  @Test
  void aCapGivenByAnglesEqualsMnePythons() {
    JsonObject expected =
        Peer.run(
            "answer(file=mne.__path__[0] + '/channels/data/montages/easycap-M1.txt',"
                + " **mne.channels.make_standard_montage('easycap-M1').get_positions()['ch_pos'])");
    Montage cap =
        Fixtures.read(Path.of(expected.get("file").getAsString()))
            .first(Montage.class)
            .orElseThrow();
    assertThat(cap.size()).isGreaterThan(70);
    Fixtures.assertClose(
        cap.positions().toMatrix(),
        Matrix.of(
            cap.size(),
            3,
            (e, axis) -> 1000 * Peer.numbers(expected.get(cap.names().get(e)))[axis]),
        1e-6);
  }

  @Test
  void aCellThatIsNoNumberIsNamedWithItsLine() throws IOException {
    Outcome.of(
            "describe",
            "--input",
            Files.writeString(folder.resolve("cap.csv"), CLEAN.replace("-115", "-11S")))
        .refused(1, "cap.csv", "line 5", "-11S");
  }

  @Test
  void textThatLooksLikeAFormulaIsGuardedAndReadsBack() {
    Path file = folder.resolve("table.tsv");
    TableWriter.write(
        file, List.of("name", "value"), List.of("=1+1", "a\tb \"c\""), text -> List.of(text, -1.5));
    assertThat(file).content().contains("'=1+1\t-1.5");
    assertThat(Table.read(file).rows().stream().map(row -> row.text(0)))
        .containsExactly("=1+1", "a\tb \"c\"");
  }
}
