package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class CurryTest {
  private static final Matrix STORED = Fixtures.noise(4, 30, 1).map(value -> (float) (20 * value));

  @TempDir Path folder;

  private static String list(String name, String... lines) {
    return name
        + " START_LIST\t# Do not edit!\n"
        + String.join("\n", lines)
        + "\n"
        + name
        + " END_LIST\n";
  }

  private static String section(String name, String lines) {
    return name + " START\n" + lines.replace(';', '\n') + "\n" + name + " END\n";
  }

  /**
   * Cz, C3 and Fz, which are stored out of order, a reference that is not stored, and an eye
   * channel.
   */
  private Path save(String parameters, String more, Matrix stored) throws IOException {
    Files.writeString(
        folder.resolve("a.cdt.dpa"),
        section(
                "DATA_PARAMETERS",
                "NumChannels = 4;DataFormat = 6;SampleFreqHz = 100;SampleTimeUsec = 10000;"
                    + parameters)
            + section("DEVICE_PARAMETERS", "DataUnit = uV")
            + section("DEVICE_PARAMETERS_OTHERS", "DataUnit = mV")
            + list("CHAN_IN_FILE", "3", "0", "1", "2")
            + list("CHAN_IN_FILE_OTHERS", "4")
            + list("LABELS", "Cz", "Ref", "C3", "Fz")
            + list("LABELS_OTHERS", "VEO")
            + list("SENSORS", "0\t0\t130", "1\t1\t1", "60\t0\t100", "0\t-65\t105")
            + list("LANDMARKS", "75\t0\t30", "-75\t0\t30", "0\t-95\t30")
            + list("LM_REMARKS", "Left ear", "Right ear", "Nasion")
            + more);
    ByteBuffer bytes = ByteBuffer.allocate(480).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(stored.data()).forEach(value -> bytes.putFloat((float) value));
    return Files.write(folder.resolve("a.cdt"), bytes.array());
  }

  @Test
  void groupsAreReadInTheOrderOfTheDataAsInMnePython() throws IOException {
    Path file = save("NumSamples = 30", "", STORED.transpose());
    JsonObject peer =
        Peer.run(
            "r = mne.io.read_raw_curry(args[0]); answer(names=r.ch_names,"
                + " data=r.get_data().ravel())",
            file);
    Recording run = EegSystemsTest.recording(file);
    assertThat(run.sensors().names()).isEqualTo(Peer.texts(peer.get("names")));
    Fixtures.assertClose(
        run.samples().readAll(), Matrix.wrap(4, 30, Peer.numbers(peer.get("data"))), 1e-6);
    assertThat(run.sensors().get(3).type()).isEqualTo(ChannelType.EOG);
    Fixtures.assertClose(
        run.sensors().montage().positions().toMatrix(),
        Matrix.wrap(3, 3, -60, 0, 70, 0, 65, 75, 0, 0, 100),
        1e-12);
  }

  @Test
  void samplesMayBeStoredChannelByChannel() throws IOException {
    Recording run =
        EegSystemsTest.recording(save("NumSamples = 30;DataSampOrder = CHAN", "", STORED));
    Fixtures.assertClose(
        run.samples().select(0, 1, 2).read(4, 9),
        STORED.selectRows(0, 1, 2).columnRange(4, 13).times(1e-6),
        1e-12);
  }

  @Test
  void epochsBecomeTrialsOrAverages() throws IOException {
    String epoched = "NumSamples = 10;NumTrials = 3;TriggerOffsetUsec = -20000";
    String trials = list("EPOCH_INFORMATION", "1 1 7 1 0 0 0", "1 1 7 0 0 0 0", "1 1 9 1 0 0 0");
    Epochs epochs =
        Fixtures.read(save(epoched, trials, STORED.transpose())).first(Epochs.class).orElseThrow();
    assertThat(epochs.trials().stream().map(Trial::condition)).containsExactly("7", "9");
    assertThat(epochs.times()).isEqualTo(new TimeAxis(-0.02, 100, 10));
    Fixtures.assertClose(
        epochs.trials().get(1).data().selectRows(0),
        STORED.selectRows(0).columnRange(20, 30).times(1e-6),
        1e-12);
    String means =
        list("EPOCH_INFORMATION", "40 50 7 1 0 0 0", "30 50 8 1 0 0 0", "20 50 9 1 0 0 0")
            + list("EPOCH_LABELS", "left hand", "right hand", "rest");
    assertThat(
            Fixtures.read(save(epoched, means, STORED.transpose())).all(Evoked.class).stream()
                .map(a -> a.condition() + " " + a.trials()))
        .containsExactly("left hand 40", "right hand 30", "rest 20");
  }

  @Test
  void compressedSamplesAndAMissingHeaderAreNamed() throws IOException {
    Path file =
        save("NumSamples = 30;DataGuid = {2912E8D8-F5C8-4E25-A8E7-A1385967DA09}", "", STORED);
    Outcome.of("describe", "--input", file).refused(1, "a.cdt", "Raw Float");
    Files.delete(folder.resolve("a.cdt.dpa"));
    Outcome.of("describe", "--input", file).refused(1, "a.cdt", ".cdt.dpa", "missing");
  }
}
