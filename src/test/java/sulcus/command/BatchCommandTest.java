package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.bids.BidsStudy;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.table.ElectrodeTable;
import sulcus.io.table.EventTable;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.TenFive;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Outcome;
import sulcus.testing.Released;

class BatchCommandTest {
  private static final String ODD = "=左 \"$(x)\" <b>'";

  @TempDir Path folder;

  /**
   * Two people with two runs in a session each. They inherit their events and channels, and the
   * second has electrodes.
   */
  private Path study() throws IOException {
    Path study = folder.resolve("my study [1]");
    for (int person = 1; person <= 2; person++) {
      for (int run = 1; run <= 2; run++) {
        Fixtures.save(
            Bids.place(
                study,
                "sub-"
                    + person
                    + "/ses-a/eeg/sub-"
                    + person
                    + "_ses-a_task-tap_run-"
                    + run
                    + "_eeg.fif"),
            Fixtures.recording(Fixtures.TEN_TWENTY, 10L * person + run));
      }
    }
    EventTable.write(
        study.resolve("task-tap_events.tsv"),
        IntStream.range(1, 25).mapToObj(s -> new Event(s, 0, s % 2 == 0 ? "right" : ODD)).toList());
    Files.writeString(study.resolve("task-other_events.tsv"), "onset\ttrial_type\n1\twrong\n");
    Files.writeString(
        study.resolve("task-tap_channels.tsv"), "name\ttype\tstatus\nFp1\tEEG\tbad\n");
    ElectrodeTable.write(
        study.resolve("sub-2/ses-a/eeg/sub-2_ses-a_space-CapTrak_electrodes.tsv"),
        TenFive.nominal()
            .transformed(
                Transform.of(Frame.HEAD, Frame.HEAD, Matrix.identity(3).times(0.95), Vec3.ZERO)));
    return study;
  }

  private Outcome batch(Path study, Object... more) {
    return Outcome.of(
        "batch",
        "--bids",
        study,
        "--output",
        folder.resolve("out"),
        "--method",
        "dipole-layer",
        "--set",
        "dipole-layer.time=0.1",
        List.of(more));
  }

  private static List<String> steps(Outcome outcome) {
    return outcome
        .succeeded()
        .out()
        .lines()
        .filter(line -> line.contains(" > "))
        .map(line -> line.substring(0, line.indexOf(" > ")))
        .toList();
  }

  @Test
  void sidecarsAreInheritedAndOnlyWhatChangedIsDoneAgain() throws IOException {
    Path study = study();
    Path out = folder.resolve("out");
    assertThat(batch(study, "--dry-run").succeeded().out())
        .contains("sub-2: sulcus epoch --data '", "electrodes.tsv'", "6 steps would be run");
    assertThat(out).doesNotExist();

    Outcome first = batch(study);
    assertThat(steps(first)).hasSize(10);
    assertThat(first.out())
        .contains(
            "sub-1: There is no T1 scan, so the template",
            "sub-1: There is no electrodes.tsv, so the 10-05")
        .doesNotContain("sub-2: There is no electrodes");
    Manifest trials = Manifest.read(out.resolve("sub-1/ses-a/eeg/sub-1_ses-a_task-tap_trials"));
    assertThat(trials.results().get("trials_kept"))
        .isEqualTo(Manifest.json(Map.of("right", 24, ODD, 24)));
    assertThat(Manifest.texts(trials.results().get("bad_channels"))).containsExactly("Fp1");
    assertThat(out.resolve("sub-2/ses-a/eeg/sub-2_ses-a_task-tap_desc-right_report/report.html"))
        .exists();
    for (String page : List.of("study.html", "sub-1/report.html")) {
      assertThat(out.resolve(page))
          .content(StandardCharsets.UTF_8)
          .contains("=左 &quot;$(x)&quot; &lt;b&gt;")
          .doesNotContain("<b>");
    }

    Map<String, FileTime> before = Bids.written(out);
    assertThat(steps(batch(study, "--threads", "1"))).isEmpty();
    assertThat(Bids.written(out)).isEqualTo(before);

    List<String> right = List.of("--set", "dipole-layer.condition=right");
    assertThat(
            steps(
                batch(study, right, "--participant-label", "2", "--set", "dipole-layer.gamma=0.1")))
        .containsExactly("sub-2: dipole-layer", "sub-2: report");
    Files.writeString(
        study.resolve("sub-1/sub-1_task-tap_channels.tsv"), "name\ttype\tstatus\nO1\tEEG\tbad\n");
    assertThat(batch(study, right, "--participant-label", "sub-1", "--dry-run").out())
        .contains("3 steps would be run");
    assertThat(steps(batch(study, right, "--participant-label", "sub-1")))
        .containsExactly("sub-1: epoch", "sub-1: dipole-layer", "sub-1: report");
    Fixtures.save(
        study.resolve("sub-1/ses-a/eeg/sub-1_ses-a_task-tap_run-2_eeg.fif"),
        Fixtures.recording(Fixtures.TEN_TWENTY, 99));
    assertThat(batch(study, right, "--participant-label", "1", "--dry-run").out())
        .contains("3 steps would be run");
  }

  @Test
  void twoConditionsAreComparedInTheGroup() throws IOException {
    Path study = study();
    Outcome outcome =
        batch(
                study,
                "--level",
                "all",
                "--set",
                "dipole-layer.image=potential",
                "--set",
                "epoch.events=go=right,stop=" + ODD,
                "--compare",
                "go,stop")
            .succeeded();
    Path group = folder.resolve("out/group/ses-a_task-tap_eeg_go-minus-stop");
    assertThat(Manifest.read(group).options().get("test").getAsString()).isEqualTo("paired");
    assertThat(EstimateFiles.read(group).title()).isEqualTo("go minus stop: mean of 2");
    assertThat(outcome.out()).contains("No p can be below 0.5");
    assertThat(folder.resolve("out/study.html"))
        .content()
        .contains("Group: ses-a_task-tap_eeg_go-minus-stop");
    Files.writeString(
        study.resolve("participants.tsv"),
        "participant_id\tgroup\nsub-1\tpatient\nsub-2\tpatient\n");
    batch(study, "--level", "group", "--compare", "group")
        .refused(1, "participants.tsv", "two values");

    batch(study, "--level", "group", "--model", "condition").succeeded();
    Path model = folder.resolve("out/group/ses-a_task-tap_eeg_effect-condition");
    assertThat(EstimateFiles.read(model).title()).endsWith("condition stop minus go in 2 people");
    assertThat(EstimateFiles.read(model).values().plus(EstimateFiles.read(group).values()).maxAbs())
        .isLessThan(1e-9 * EstimateFiles.read(group).values().maxAbs());
    assertThat(steps(batch(study, "--level", "group", "--model", "condition"))).isEmpty();
    Files.writeString(
        study.resolve("participants.tsv"),
        "participant_id\tage\nsub-2\tn/a\nsub-7\t20\nsub-1\t31\n");
    batch(study, "--level", "group", "--model", "age")
        .refused(1, "participants.tsv", "age has no value for sub-2");
  }

  @Test
  void twoGroupsOfMegAreComparedByAColumn() throws IOException {
    Path study = folder.resolve("study");
    Outcome.succeed(
        "simulate",
        "--study",
        "reaching",
        "--trials",
        "8",
        "--head",
        Released.result("head"),
        "--output",
        folder.resolve("reaches"));
    Recording joined =
        Fixtures.read(folder.resolve("reaches")).first(Epochs.class).orElseThrow().joined();
    // The second group has the same fields, but stronger.
    for (int person = 1; person <= 4; person++) {
      double gain = person + (person > 2 ? 4 : 0);
      Fixtures.save(
          Bids.place(study, "sub-" + person + "/meg/sub-" + person + "_task-reach_meg.fif"),
          joined.withSamples(
              joined.samples().map(joined.sensors().size(), block -> block.times(gain))));
    }
    Files.writeString(
        study.resolve("participants.tsv"),
        "participant_id\tgroup\nsub-1\tweak\nsub-2\tweak\nsub-3\tstrong\nsub-4\tstrong\n");
    Outcome.succeed(
        "batch",
        "--bids",
        study,
        "--level",
        "all",
        "--compare",
        "group",
        "--window",
        "-0.5,0.2",
        "--set",
        "lead-field.head=" + Released.result("head"),
        "--set",
        "lead-field.transform=" + folder.resolve("reaches"),
        "--set",
        "linear-inverse.time=0.1",
        "--set",
        "linear-inverse.lambda=0.1",
        "--output",
        folder.resolve("out"));
    String name =
        Staging.contents(folder.resolve("out/group")).stream()
            .filter(file -> file.endsWith("strong-minus-weak/t/sulcus.json"))
            .findFirst()
            .orElseThrow();
    // Gains of 7 and 8 against 1 and 2 differ by 6, with a standard error of the root of a half.
    Matrix t = EstimateFiles.read(folder.resolve("out/group").resolve(name).getParent()).values();
    assertThat(Statistics.median(t.data())).isCloseTo(6 / Math.sqrt(0.5), within(0.01));
  }

  @Test
  void aScanGivesTheHeadAndBoldRunsThePrior() throws IOException {
    Path study = folder.resolve("study");
    Outcome.succeed(
        "simulate",
        "--study",
        "patches",
        "--bold",
        "--patches",
        "1",
        "--places",
        "-38,-22,56",
        "--output",
        folder.resolve("truth"));
    Files.copy(
        Heads.mricronFile("ch2"), Bids.place(study, "sub-1/ses-mri/anat/sub-1_ses-mri_T1w.nii.gz"));
    // Voxel (90, 125, 71) is the origin of this scan.
    Files.writeString(
        study.resolve("sub-1/ses-mri/anat/sub-1_ses-mri_T1w.json"),
        "{\"AnatomicalLandmarkCoordinates\": {\"NAS\": [90, 209, 30], \"LPA\": [6, 105, 22],"
            + " \"RPA\": [174, 105, 22]}}");
    Files.copy(
        folder.resolve("truth/bold.nii"),
        Bids.place(study, "sub-1/ses-mri/func/sub-1_ses-mri_task-tap_bold.nii"));
    Files.copy(
        folder.resolve("truth/bold_events.tsv"),
        study.resolve("sub-1/ses-mri/func/sub-1_ses-mri_task-tap_events.tsv"));
    Fixtures.save(
        Bids.place(study, "sub-1/ses-eeg/eeg/sub-1_ses-eeg_task-tap_eeg.fif"),
        Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Outcome outcome =
        Outcome.of(
            "batch",
            "--bids",
            study,
            "--output",
            study.resolve("derivatives/sulcus"),
            "--set",
            "preprocess.band=1,40",
            "--set",
            "head-model.surface-vertices=642",
            "--set",
            "linear-inverse.condition=a");
    assertThat(steps(outcome))
        .map(step -> step.substring("sub-1: ".length()))
        .containsExactly(
            "preprocess",
            "epoch",
            "head-model",
            "lead-field",
            "fmri-activation",
            "fmri-prior",
            "linear-inverse",
            "report");
    assertThat(
            HeadFiles.landmarks(
                Manifest.read(
                        study.resolve("derivatives/sulcus/sub-1/ses-mri/anat/sub-1_ses-mri_head"))
                    .results()))
        .contains(
            new Landmarks(
                Frame.MRI, new Vec3(0, 84, -41), new Vec3(-84, -20, -49), new Vec3(84, -20, -49)));
    Path results = study.resolve("derivatives/sulcus/sub-1/ses-eeg/eeg");
    SourceEstimate prior =
        Fixtures.read(results.resolve("sub-1_ses-eeg_task-tap_prior"))
            .first(SourceEstimate.class)
            .orElseThrow();
    assertThat(
            prior.sources().positions().get(prior.peak().source()).distance(new Vec3(-38, -22, 56)))
        .isLessThan(15);
    assertThat(
            Manifest.read(results.resolve("sub-1_ses-eeg_task-tap_desc-a_estimate"))
                .options()
                .get("fmri")
                .getAsString())
        .isEqualTo("diag");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --set                | epoch.band            | 2 | STEP.OPTION=VALUE
          --set                | epoch.bands=1,40      | 2 | band,
          --set                | epoch.delay=soon      | 2 | --set epoch.delay
          --set                | beamformer.trials=1   | 2 | does not run
          --set                | epoch.output=x        | 2 | batch's own
          --window             | 1,0                   | 2 | --window
          --task               | rest                  | 1 | Its tasks are tap
          --participant-label  | 1,7                   | 1 | no sub-7
          """)
  void aSlipIsRefusedBeforeAnythingIsWritten(String flag, String value, int status, String said)
      throws IOException {
    batch(study(), flag, value).refused(status, said);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void onlyItsOwnFolderIsWrittenIn() throws IOException {
    Path study = study();
    Map<String, FileTime> before = Bids.written(study);
    Outcome.of("batch", "--bids", study, "--output", study).refused(1, "must not mix");
    Outcome.of("batch", "--bids", study, "--output", study.resolve("sub-1/maps"))
        .refused(1, "must not mix");
    Outcome.of("batch", "--bids", study, "--method", "sloreta", "--output", folder.resolve("out"))
        .refused(2, "linear-inverse.method=sloreta");
    Files.writeString(Bids.place(folder, "out/thesis.txt"), "mine");
    batch(study).refused(1, "batch did not write it");
    assertThat(Bids.written(study)).isEqualTo(before);
  }

  @Test
  void theGroupLevelPoolsNoStaleOrUnlikeResults() throws IOException {
    Path study = study();
    List<Object> right = List.of("--set", "epoch.events=right");
    batch(study, right).succeeded();
    Path events = study.resolve("sub-2/ses-a/eeg/sub-2_ses-a_task-tap_run-1_events.tsv");
    EventTable.write(
        events, IntStream.range(1, 20).mapToObj(s -> new Event(s + 0.5, 0, "right")).toList());
    batch(study, "--level", "group").refused(1, "out of date", "sub-2 (" + events.getFileName());
    batch(study, right).succeeded();
    Files.writeString(events, Files.readString(events).replace("1.5", "1.6"));
    batch(study, "--level", "group").refused(1, "out of date", "sub-2 (" + events.getFileName());
    batch(study, right, "--participant-label", "2", "--set", "epoch.band=2,20").succeeded();
    batch(study, "--level", "group").refused(1, "the band is 2 to 20 Hz");
  }

  @Test
  void aResultWithAFileCutShortIsMadeAgain() throws IOException {
    Path study = study();
    batch(study, "--participant-label", "1", "--set", "epoch.events=right").succeeded();
    Path values =
        folder
            .resolve("out")
            .resolve(
                Staging.contents(folder.resolve("out")).stream()
                    .filter(name -> name.endsWith("values.npy"))
                    .findFirst()
                    .orElseThrow());
    byte[] whole = Files.readAllBytes(values);
    Files.write(values, Arrays.copyOf(whole, 200));
    assertThat(steps(batch(study, "--participant-label", "1", "--set", "epoch.events=right")))
        .contains("sub-1: dipole-layer")
        .doesNotContain("sub-1: epoch");
    assertThat(values).hasBinaryContent(whole);
  }

  @Test
  void echoesAndPhasesAreOneRun() throws IOException {
    Path study = study();
    for (String part :
        List.of(
            "1_part-mag",
            "1_part-phase",
            "2_part-mag",
            "2_part-phase",
            "3_part-mag",
            "3_part-phase")) {
      Files.writeString(
          Bids.place(study, "sub-1/ses-a/func/sub-1_ses-a_task-tap_echo-" + part + "_bold.nii"),
          "x");
    }
    assertThat(new BidsStudy(study).visits("sub-1", "tap").get(0).bold())
        .singleElement()
        .matches(file -> file.path().toString().endsWith("echo-2_part-mag_bold.nii"));
  }

  @Test
  void anArrayOptionDoesNotReachTheGroupsJob() throws IOException {
    assertThat(
            batch(study(), "--level", "all", "--slurm", "--sbatch", "array=0-1%1", "--dry-run")
                .succeeded()
                .out()
                .lines()
                .filter(line -> line.contains("sbatch "))
                .map(line -> line.contains("--array")))
        .containsExactly(true, false);
  }
}
