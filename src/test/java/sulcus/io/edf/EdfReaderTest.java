package sulcus.io.edf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class EdfReaderTest {
  @Test
  void samplesAndAnnotationsEqualMnePythons(@TempDir Path folder) {
    Path file = Needs.data("hand-movement-eeg/S002R07.edf");
    JsonObject expected =
        Peer.run(
            """
            raw = mne.io.read_raw_edf(args[0])
            np.save(args[1], raw.get_data())
            answer(names=raw.ch_names, onsets=raw.annotations.onset, events=raw.annotations.description)
            """,
            file,
            folder.resolve("data.npy"));
    Recording recording = Fixtures.read(file).first(Recording.class).orElseThrow();
    Matrix samples = Npy.read(folder.resolve("data.npy"));
    Fixtures.assertClose(recording.samples().readAll(), samples, 1e-12);
    Fixtures.assertClose(
        recording.samples().read(1234, 77), samples.columnRange(1234, 1311), 1e-12);
    assertThat(recording.sensors().names()).isEqualTo(Peer.texts(expected.get("names")));
    assertThat(recording.events().stream().map(Event::name))
        .isEqualTo(Peer.texts(expected.get("events")));
    assertThat(recording.events().stream().mapToDouble(Event::onset).toArray())
        .containsExactly(Peer.numbers(expected.get("onsets")), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 3000, 1_000_000})
  void aCutFileIsRefused(int bytes, @TempDir Path folder) throws IOException {
    Path cut =
        Files.write(
            folder.resolve("cut.edf"),
            Arrays.copyOf(Files.readAllBytes(Needs.data("hand-movement-eeg/S002R07.edf")), bytes));
    Outcome.of("describe", "--input", cut).refused(1, "cut.edf", "cut short");
  }
}
