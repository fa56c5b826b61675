package sulcus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.npy.Npy;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Staging;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;

/** A real study with one broken file, on this machine and on a real Slurm. */
class StudyIT {
  private static final List<String> OPTIONS =
      List.of(
          "--task",
          "fist",
          "--window",
          "-1,4",
          "--set",
          "epoch.band=8,30",
          "--set",
          "epoch.events=left $(touch x)=T1,right=T2",
          "--set",
          "linear-inverse.method=sloreta",
          "--set",
          "linear-inverse.measure=power",
          "--set",
          "linear-inverse.time=0.5,4",
          "--set",
          "linear-inverse.versus=left $(touch x)");
  private static final String GROUP = "group/task-fist_eeg_desc-right";

  @TempDir static Path folder;
  private static Path study;
  private static Outcome first;

  private static Outcome locally() {
    return Outcome.ofProcess(
        "./sulcus",
        "batch",
        "--bids",
        study,
        OPTIONS,
        "--level",
        "all",
        "--output",
        folder.resolve("here"));
  }

  @BeforeAll
  static void run() throws IOException {
    study = Bids.handMovements(folder.resolve("hand's \"study\" $(false) 手"));
    first = locally();
  }

  @Test
  void theBrokenFileStopsNobodyElseAndASecondRunRewritesNothing() throws IOException {
    Path out = folder.resolve("here");
    first.refused(1, "sub-04: ", "sub-04_task-fist_eeg.edf", "cut short");
    assertThat(out.resolve("study.html"))
        .content()
        .contains("3 of 4 participants are done", "sub-04 failed");
    // The rhythm weakens opposite the hand that moves.
    SourceEstimate mean = EstimateFiles.read(out.resolve(GROUP));
    assertThat(Fixtures.meanNear(mean, 0, new Vec3(-38, -22, 56), 20))
        .isNegative()
        .isLessThan(Fixtures.meanNear(mean, 0, new Vec3(38, -22, 56), 20));

    Map<String, FileTime> before = Bids.written(out);
    Outcome second = locally();
    second.refused(1, "sub-04: ");
    assertThat(second.out()).contains("0 steps run, and 13 up to date");
    assertThat(Bids.written(out)).isEqualTo(before);
  }

  @Test
  void slurmGivesTheSameNumbers(@TempDir Path cluster) throws InterruptedException {
    Needs.program("sbatch");
    Path out = folder.resolve("it's 100% there");
    List<String> env = List.of("env", "SLURM_CONF=" + cluster.resolve("slurm.conf"));
    Outcome.ofProcess(".ci/slurm", "start", cluster).succeeded();
    try {
      Outcome.ofProcess(
              env,
              "./sulcus",
              "batch",
              "--bids",
              study,
              OPTIONS,
              "--slurm",
              "--sbatch",
              "partition=none",
              "--output",
              out)
          .refused(1, "Slurm refused", "partition");
      Outcome.ofProcess(
              env,
              "./sulcus",
              "batch",
              "--bids",
              study,
              OPTIONS,
              "--slurm",
              "--threads",
              "1",
              "--output",
              out)
          .succeeded();
      assertThat(Outcome.ofProcess(env, "scontrol", "show", "job").out())
          .contains("Dependency=afterany:", "MinMemoryNode=2", "TimeLimit=00:2");
      for (int second = 0;
          second < 400
              && !Outcome.ofProcess(env, "squeue", "--noheader").succeeded().out().isBlank();
          second++) {
        Thread.sleep(1000);
      }
      assertThat(
              Outcome.ofProcess(env, "squeue", "--noheader", "--states=all", "--format=%T")
                  .out()
                  .lines())
          .containsExactlyInAnyOrder("COMPLETED", "COMPLETED", "COMPLETED", "FAILED", "COMPLETED");
    } finally {
      Outcome.ofProcess(".ci/slurm", "stop", cluster).succeeded();
    }
    List<String> maps =
        Staging.contents(folder.resolve("here")).stream()
            .filter(file -> file.endsWith("values.npy"))
            .toList();
    assertThat(maps)
        .hasSize(6)
        .allSatisfy(
            map ->
                Fixtures.assertClose(
                    Npy.read(out.resolve(map)),
                    Npy.read(folder.resolve("here").resolve(map)),
                    1e-9));
    assertThat(Path.of("x")).doesNotExist();
  }
}
