package sulcus.io.mat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;

class MatFileTest {
  @TempDir Path folder;

  @Test
  void aRunOfALargeCompressedArrayIsReadAfterTheFileIsClosed() throws IOException {
    Value.Numbers times =
        MatFile.read(
            Needs.data("formats/eeglab/test_raw_h5.set"),
            Monitor.SILENT,
            root -> (Value.Numbers) root.get("EEG").get("times"));
    // Milliseconds at 128 Hz, across the end of a chunk.
    assertThat(times.source().read(7000, 2000))
        .containsExactly(
            IntStream.range(7000, 9000).mapToDouble(i -> i * 1000.0 / 128).toArray(), within(1e-6));
  }

  @Test
  void bothVersionsOfOneSetGiveTheSameRecording() {
    Recording old =
        Fixtures.read(Needs.data("formats/eeglab/test_raw.set"))
            .first(Recording.class)
            .orElseThrow();
    Recording hdf =
        Fixtures.read(Needs.data("formats/eeglab/test_raw_h5.set"))
            .first(Recording.class)
            .orElseThrow();
    assertThat(hdf.events()).hasSize(154).isEqualTo(old.events());
    Fixtures.assertClose(hdf.samples().read(500, 100), old.samples().read(500, 100), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "formats/eeglab/test_raw_2021.set",
        "formats/eeglab/test_raw_h5.set",
        "sensors/ctf275.mat",
        "sensors/yokogawa208.mat"
      })
  void aCutFileIsRefused(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(Needs.data(name));
    Path cut =
        Files.write(
            folder.resolve("cut" + name.substring(name.length() - 4)),
            Arrays.copyOf(bytes, bytes.length / 2));
    Outcome.of("describe", "--input", cut).refused(1, cut.toString(), "cut short");
  }

  @ParameterizedTest
  @CsvSource({"a.set,MATLAB", "a.mat,MATLAB", "a.cnt,Neuroscan", "a.avg,Neuroscan"})
  void aFileThatIsNotWhatItsNameSaysIsRefused(String name, String format) throws IOException {
    Outcome.of(
            "describe", "--input", Files.writeString(folder.resolve(name), "1,2,3\n".repeat(400)))
        .refused(1, name, "not a " + format + " file");
  }
}
