package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.CancelledException;
import sulcus.core.Text;
import sulcus.signal.Evoked;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

/** Every command, given what it cannot use, says so once and leaves nothing behind. */
class BadInputTest {
  @TempDir static Path inputs;
  @TempDir Path folder;

  @BeforeAll
  static void makeInputs() throws IOException {
    Path run = Fixtures.save(inputs.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Fixtures.save(
        inputs.resolve("odd.fif"),
        Fixtures.recording(List.of("C3", "C4", "Cz", "X1", "X2", "X3", "X4", "X5", "X6"), 1));
    Files.write(inputs.resolve("cut.fif"), Arrays.copyOf(Files.readAllBytes(run), 100_000));
    Files.copy(run, inputs.resolve("misnamed.edf"));
    Files.createFile(inputs.resolve("empty.edf"));
    Files.writeString(inputs.resolve("far.tsv"), "x y z nx ny nz\n0 0 300 0 0 1\n");
    Outcome.succeed("epoch", "--data", run, "--output", inputs.resolve("trials"));
    Outcome.succeed(
        "epoch", "--data", run, "--window", "0.1,0.4", "--output", inputs.resolve("late"));
    Outcome.succeed(
        "epoch", "--data", inputs.resolve("odd.fif"), "--output", inputs.resolve("odd"));
    Outcome.succeed("lead-field", "--sensors", run, "--output", inputs.resolve("field"));
    Outcome.succeed(
        "dipole-layer", "--data", inputs.resolve("trials"), "--output", inputs.resolve("map"));
  }

  /** {@code @name} stands for one of the inputs. */
  private static List<String> words(String line) {
    return Text.split(line, " ").stream()
        .map(word -> word.startsWith("@") ? inputs.resolve(word.substring(1)).toString() : word)
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          epoch --data @missing.edf                                     | 1 | missing.edf
          epoch --data @empty.edf                                       | 1 | empty.edf
          epoch --data @cut.fif                                         | 1 | cut short
          epoch --data @misnamed.edf                                    | 1 | not an EDF
          epoch --data @trials                                          | 1 | continuous recording
          epoch --data @run.fif --events a,T9                           | 1 | The events are a, b
          epoch --data @run.fif --window -1,400                         | 1 | --window
          epoch --data @run.fif --window 29.5,29.9                      | 1 | window outside the recording
          epoch --data @run.fif --window 1,0                            | 2 | --window
          epoch --data @run.fif --baseline -3,0                         | 1 | --baseline
          epoch --data @run.fif --band 8,70                             | 1 | half the sampling rate
          epoch --data @run.fif --band 8                                | 2 | --band
          epoch --data @run.fif --reject 1uV                            | 1 | No trial
          epoch --data @run.fif --reject 5kg                            | 2 | --reject
          epoch --data @run.fif --data @odd.fif                         | 1 | lacks the channels
          epoch                                                         | 2 | --data is required
          epoch --data @run.fif --noise @odd.fif                        | 1 | lacks the channels
          epoch --data @run.fif --eog VEOG                              | 1 | --eog
          epoch --data @run.fif --event-table @far.tsv                  | 1 | onset
          epoch --data @run.fif --read speed=3                          | 2 | rate
          convert --input @run.fif                                      | 2 | .vhdr
          segment --t1 @run.fif                                         | 1 | --t1
          segment                                                       | 2 | --t1 is required
          head-model --radii 92,85,80                                   | 2 | --radii
          head-model --radii 0.08,0.085,0.092                           | 2 | mm
          head-model --radii 80,85,92 --conductivities 0.33,0.01        | 2 | --conductivities
          head-model                                                    | 2 | No head is given
          head-model --t1 @run.fif --radii 80,85,92                     | 2 | more than once
          head-model --t1 @run.fif                                      | 1 | an image
          head-model --scalp @run.fif                                   | 2 | A surface is missing
          head-model --bem @run.fif                                     | 1 | --bem
          head-model --freesurfer @trials                               | 1 | the skull is unknown
          head-model --radii 80,85,92 --cortex @run.fif                 | 1 | --cortex
          coregister --head sphere --sensors 10-05                      | 2 | no anatomy
          coregister --head template --sensors 10-05 --fiducials 1,2,3  | 2 | 9 numbers
          coregister --head template --sensors 10-05 --fiducials points | 1 | three points
          lead-field --sensors 10-05 --channels meg                     | 1 | no MEG channels
          lead-field --sensors 10-05 --head template --transform @run.fif | 1 | -trans.fif
          lead-field --sensors 10-05 --head template --sources @far.tsv | 1 | outside the inner skull
          view --estimate @map --views inside                           | 2 | left-medial
          lead-field --sensors 10-05 --sources @far.tsv                 | 1 | --sources
          lead-field --sensors 10-05 --head @trials                     | 1 | --head
          dipole-layer --data @odd                                      | 1 | X1, X2
          dipole-layer --data @run.fif                                  | 1 | Run epoch
          dipole-layer --data @late                                     | 1 | --noise
          dipole-layer --data @trials --layer-radius 0.9                | 1 | inside the brain
          dipole-layer --data @trials --layer-radius 1.5                | 2 | --layer-radius
          dipole-layer --data @trials --layer-radius abc                | 2 | --layer-radius
          dipole-layer --data @trials --filter wiener                   | 2 | ppf, pwf
          dipole-layer --data @trials --gamma -1                        | 2 | --gamma
          dipole-layer --data @trials --condition c                     | 1 | a, b
          dipole-layer --data @trials --time 50                         | 1 | --time
          dipole-layer --data @trials --time 0 --time 0.1               | 2 | more than once
          dipole-layer --data @trials/average-ave.fif --measure power   | 1 | single trials
          regions --estimate @map --atlas @far.tsv                      | 1 | index
          export --estimate @map                                        | 2 | .nii.gz
          report --input @run.fif                                       | 1 | not a result folder
          group --estimate @map                                         | 2 | at least two
          group --estimate @trials --estimate @map                      | 1 | not an estimate
          group --estimate @map --estimate @trials                      | 1 | no way to MNI space
          batch --bids @trials                                          | 1 | not a BIDS study
          batch --bids @run.fif                                         | 1 | not a folder
          epoch --data @run.fif --threads -1                            | 2 | --threads
          epoch --data @run.fif --events ,                              | 2 | no event
          bayesian-inverse --data @trials --lead-field @field --baseline -9,-8 | 1 | lies outside the data
          bayesian-inverse --data @trials --lead-field @field --overlap 0.1 | 2 | shorter than --window
          bayesian-inverse --data @trials --lead-field @field --gamma0 0 | 2 | --gamma0
          bayesian-inverse --data @trials --lead-field @field --gamma0 100% | 2 | below 100%
          bayesian-inverse --data @trials --lead-field @field --artifacts haert | 2 | left-wrist
          bayesian-inverse --data @trials --lead-field @field --prior @trials | 1 | an fMRI prior
          apply-filter --data @trials --estimate @field | 1 | keeps no inverse filter
          apply-filter --data @odd --estimate @map | 1 | needs the channels
          apply-filter --data @trials --estimate @map --lead-field @field | 2 | Run dipole-layer again
          linear-inverse --data @trials --lead-field @trials            | 1 | Run lead-field
          linear-inverse --data @trials --lead-field @field --fmri corr | 2 | needs a --prior
          linear-inverse --data @trials --lead-field @field --k 0.5     | 2 | --k
          linear-inverse --data @trials --lead-field @field --prior @map | 1 | an fMRI prior
          linear-inverse --data @trials --lead-field @field --bad Q7    | 1 | Q7
          cortical-patch --data @trials --lead-field @field             | 1 | --placement triangles
          cortical-patch --data @trials --lead-field @field --patches 9 | 2 | --patches
          cortical-patch --data @trials --lead-field @field --area 9,3  | 2 | --area
          cortical-patch --data @trials --lead-field @field --measure power | 2 | the average
          linear-inverse --data @odd --lead-field @field                | 1 | lacks the data's channels X1, X2
          beamformer --data @trials --lead-field @trials                | 1 | a lead field
          beamformer --data @trials --lead-field @map --covariance-time 1,0 | 2 | --covariance-time
          dipole-fit --data @trials --measure power                     | 2 | beamformer
          dipole-fit --data @trials --dipoles 8                         | 1 | independent channels
          dipole-fit --data @trials --dipoles 0                         | 2 | --dipoles
          dipole-fit --data @odd                                        | 1 | six unknowns
          view --estimate @trials                                       | 1 | not an estimate
          view --estimate @map --time 9                                 | 1 | --time
          evaluate --estimate @map                                      | 2 | --truth
          evaluate --study resolution --estimate @map                   | 2 | --lead-field
          evaluate --study resolution --estimate @map --lead-field @map | 1 | a lead field
          evaluate --study fmri-prior --head sphere                     | 2 | cortex
          simulate --study patches --places 1,2                         | 2 | x,y,z
          simulate --study patches --head sphere --places 0,0,300       | 1 | from the cortex
          simulate --study patches --latencies 100,150                  | 2 | --latencies
          simulate --study patches --channels meg                       | 1 | no MEG channels
          simulate --study patches --head sphere --bold                 | 2 | --bold
          simulate --seed 1.5                                           | 2 | whole number
          """)
  void itIsRefused(String line, int status, String part) {
    Outcome.of(words(line), "--output", folder.resolve("new/out")).refused(status, part);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theBrowserNeedsAFolderOfResultsInTheShell() {
    Outcome.of("browse").refused(2, "--input is required");
    Outcome.of("browse", "--input", inputs.resolve("run.fif")).refused(1, "Give a folder");
    Outcome.of("browse", "--input", folder).refused(1, "it holds no results");
  }

  @Test
  void channelsWithoutAPositionAreNamedInAWarning() {
    List<String> names = Stream.concat(Fixtures.TEN_TWENTY.stream(), Stream.of("Mystery")).toList();
    Outcome.succeed(
        "epoch",
        "--data",
        Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(names, 1)),
        "--output",
        folder.resolve("trials"));
    assertThat(
            Outcome.succeed(
                    "dipole-layer",
                    "--data",
                    folder.resolve("trials"),
                    "--output",
                    folder.resolve("map"))
                .err())
        .contains("lack of a position: Mystery");
  }

  @Test
  void onlyAnUntouchedResultIsReplacedAndOnlyWhenAsked() throws IOException {
    Path out = folder.resolve("out");
    List<String> command = words("epoch --data @run.fif --output " + out);
    Outcome.succeed(command, "--events", "a");
    Outcome.of(command).refused(1, "--overwrite");
    Outcome.of(command, "--overwrite", "--events", "nothing").refused(1, "nothing");
    Outcome.of("dipole-layer", "--data", out, "--output", out, "--overwrite")
        .refused(1, "this input would be replaced");
    assertThat(Fixtures.read(out).all(Evoked.class)).hasSize(1);
    Outcome.succeed(command, "--overwrite");
    assertThat(Fixtures.read(out).all(Evoked.class)).hasSize(2);
    Files.writeString(out.resolve("notes.txt"), "mine");
    Outcome.of(command, "--overwrite").refused(1, "notes.txt");
    Outcome.of(words("epoch --data @run.fif --overwrite --output " + folder))
        .refused(1, "Sulcus did not write it");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 40})
  void cancellingAtAnyStepLeavesNothing(int steps) {
    AtomicInteger left = new AtomicInteger(steps);
    Host host =
        new Host() {
          @Override
          public boolean cancelled() {
            return left.getAndDecrement() <= 0;
          }
        };
    SulcusCommand command =
        Definition.of("epoch")
            .create(
                Map.of(
                    "data",
                    words("@run.fif"),
                    "output",
                    List.of(folder.resolve("out").toString())));
    assertThatThrownBy(() -> command.run(host)).isInstanceOf(CancelledException.class);
    assertThat(folder).isEmptyDirectory();
  }
}
