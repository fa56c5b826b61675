package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Text;
import sulcus.io.bids.BidsFile;
import sulcus.io.bids.BidsStudy;
import sulcus.io.result.Manifest;
import sulcus.testing.Bids;
import sulcus.testing.CtfFiles;
import sulcus.testing.Outcome;

class FolderStudyTest {
  @TempDir Path folder;

  @Test
  void eachRunIsFoundOnceWhateverLiesBesideIt() throws IOException {
    List<String> runs =
        List.of(
            "vhdr eeg vmrk json",
            "vhdr dat vmrk",
            "ahdr eeg amrk",
            "set fdt",
            "cdt cdt.dpa cdt.cef",
            "dat dap rs3 cef txt",
            "cnt evt seg",
            "EEG 21E PNT LOG",
            "gdf",
            "raw",
            "edf txt",
            "mff/info.xml json",
            "xdf json");
    for (int i = 0; i < runs.size(); i++) {
      for (String ending : Text.split(runs.get(i), " ")) {
        Files.createFile(Bids.place(folder, "sub-1/eeg/sub-1_task-a_run-" + i + "_eeg." + ending));
      }
    }
    for (String name :
        List.of("1_meg/c,rfDC", "1_meg.json", "2_meg.ds/x.res4", "3_meg.bin", "3_positions.tsv")) {
      Files.createFile(Bids.place(folder, "sub-1/meg/sub-1_task-a_run-" + name));
    }
    assertThat(
            new BidsStudy(folder)
                .visits("sub-1", "").stream()
                    .flatMap(visit -> visit.runs().stream())
                    .map(BidsFile::extension))
        .containsExactly(
            ".vhdr", ".vhdr", ".ahdr", ".set", ".cdt", ".dat", ".cnt", ".eeg", ".gdf", ".raw",
            ".edf", ".mff", ".xdf", "", ".ds", ".bin");
  }

  private static String batch(Path study, boolean dry) {
    Outcome outcome =
        Outcome.succeed(
            "batch",
            "--bids",
            study,
            "--output",
            study.resolve("derivatives/sulcus"),
            "--dry-run=" + dry,
            "--method",
            "dipole-fit",
            "--set",
            "epoch.window=-0.05,0.1",
            "--set",
            "dipole-fit.head=sphere",
            "--set",
            "dipole-fit.time=0.05",
            "--set",
            "dipole-fit.channels=meg");
    return outcome.out() + outcome.err();
  }

  @Test
  void aCtfStudyIsImagedAndGoesStaleWithTheFilesInItsFolders() throws IOException {
    Path study = folder.resolve("study");
    Path run = CtfFiles.write(study.resolve("sub-1/meg/sub-1_task-a_meg.ds"), 0, t -> true, 4);
    Files.writeString(
        study.resolve("task-a_events.tsv"),
        "onset\tduration\ttrial_type\n0.2\t0\ttap\n0.5\t0\ttap\n0.8\t0\ttap\n");
    assertThat(batch(study, false)).contains("3 steps run", "desc-tap_estimate");
    Path moved = Files.move(study, folder.resolve("moved"));
    assertThat(batch(moved, true)).contains("3 up to date");
    Path trials = moved.resolve("derivatives/sulcus/sub-1/meg/sub-1_task-a_trials");
    assertThat(
            Manifest.read(trials).inputs().stream()
                .map(input -> Path.of(input.path()).getFileName().toString()))
        .containsExactlyInAnyOrder(
            "sub-1_task-a_meg.hc",
            "sub-1_task-a_meg.res4",
            "sub-1_task-a_meg.meg4",
            "task-a_events.tsv");
    Path added =
        Files.writeString(moved.resolve(study.relativize(run)).resolve("BadChannels"), "MLC11");
    assertThat(batch(moved, true)).contains("3 steps would be run");
    Files.delete(added);
    assertThat(batch(moved, true)).contains("3 up to date");
    Files.writeString(CtfFiles.own(added.getParent(), ".hc"), "\n", StandardOpenOption.APPEND);
    assertThat(batch(moved, true)).contains("3 steps would be run");
  }
}
