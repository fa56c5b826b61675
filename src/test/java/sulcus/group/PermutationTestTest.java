package sulcus.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Peer;

class PermutationTestTest {
  private static final Mesh BALL = new Sphere(Frame.MRI, Vec3.ZERO, 60).mesh(2);
  private static final int TIMES = 4;
  private static final int ENTRIES = 162 * TIMES;
  private static final Neighbourhood TOUCHING = new Neighbourhood(BALL.neighbours(), TIMES);

  @TempDir Path folder;

  /**
   * Heavy-tailed noise that is smooth over the mesh, with an effect near the top at the middle
   * times in the first few people.
   */
  private static Matrix people(int count, int affected, double effect, long seed) {
    Matrix white = Fixtures.noise(count, ENTRIES, seed).map(v -> v * Math.sqrt(Math.abs(v)));
    return Matrix.of(
        count,
        ENTRIES,
        (p, e) ->
            Arrays.stream(TOUCHING.neighbours()[e / TIMES])
                        .mapToDouble(v -> white.get(p, v * TIMES + e % TIMES))
                        .sum()
                    / 3
                + (p < affected && isPlanted(e) ? effect : 0));
  }

  private static boolean isPlanted(int entry) {
    return BALL.vertices().get(entry / TIMES).z() > 45 && entry % TIMES % 3 != 0;
  }

  private JsonObject peer(Matrix maps, String script, Object... more) {
    Npy.write(folder.resolve("maps.npy"), maps);
    Npy.write(
        folder.resolve("triangles.npy"),
        Matrix.of(BALL.triangleCount(), 3, (t, k) -> BALL.triangles()[3 * t + k]));
    return Peer.run(
        """
        maps = np.load(args[0] + '/maps.npy')
        cubes = maps.reshape(len(maps), -1, 4).transpose(0, 2, 1)
        adjacency = mne.spatial_tris_adjacency(np.load(args[0] + '/triangles.npy').astype(int))
        def by_mass(t, clusters, p):
            masses = np.array([t[cluster].sum() for cluster in clusters])
            order = np.argsort(-abs(masses))
            return dict(t=t.T.ravel(), masses=masses[order], p=p[order])
        """
            + script,
        folder,
        List.of(more));
  }

  private static void assertClusters(PermutationTest.Result found, JsonObject peer, double slack) {
    assertThat(found.t()).containsExactly(Peer.numbers(peer.get("t")), within(1e-9));
    assertThat(found.clusters().stream().mapToDouble(PermutationTest.Cluster::mass).toArray())
        .hasSizeGreaterThan(5)
        .containsExactly(Peer.numbers(peer.get("masses")), within(1e-8));
    assertThat(found.clusters().stream().mapToDouble(PermutationTest.Cluster::p).toArray())
        .containsExactly(Peer.numbers(peer.get("p")), within(slack));
  }

  @Test
  void oneSampleAgreesWithMneWhenAllSignsAreTried() {
    Matrix maps = people(9, 9, 1.2, 1);
    PermutationTest test = new PermutationTest(maps.copy(), Relabellings.ofOneSample(9, 2000, 1));
    JsonObject peer =
        peer(
            maps,
            """
            from scipy.stats import t
            threshold = t.ppf(0.975, 8)
            found = mne.stats.spatio_temporal_cluster_1samp_test(cubes, threshold, 'all', adjacency=adjacency)
            answer(threshold=threshold, maximum=mne.stats.permutation_t_test(maps, 'all')[1], **by_mass(*found[:3]))
            """);
    assertThat(test.threshold(0.05)).isCloseTo(peer.get("threshold").getAsDouble(), within(1e-7));
    // MNE-Python's count differs by one of the 256 ways, where the true one meets itself.
    assertThat(test.byMaximum(Monitor.SILENT).p())
        .containsExactly(Peer.numbers(peer.get("maximum")), within(1.01 / 256));
    assertClusters(
        test.byClusters(TOUCHING, test.threshold(0.05), Monitor.SILENT), peer, 1.01 / 256);
  }

  @Test
  void twoSamplesAgreeWithMneWithinTheErrorOfTheDraws() {
    Matrix maps = people(19, 8, 1.5, 2);
    PermutationTest test =
        new PermutationTest(maps.copy(), Relabellings.ofTwoSamples(8, 11, 20_000, 1));
    JsonObject peer =
        peer(
            maps,
            """
            # For two samples MNE-Python 1.3 keeps each draw's greatest positive cluster only.
            # So each sign is tested by itself, on the same draws, and the greater counts.
            up, down = (mne.stats.spatio_temporal_cluster_test(
                [cubes[:8], cubes[8:]], float(args[1]), 2000, 1,
                lambda a, b: sign * mne.stats.ttest_ind_no_p(a, b), adjacency, seed=1)
                for sign in (1, -1))
            greatest, clusters = np.maximum(up[3], down[3]), up[1] + down[1]
            p = np.array([np.mean(greatest >= abs(up[0][c].sum()) - 1e-9) for c in clusters])
            answer(**by_mass(up[0], clusters, p))
            """,
            test.threshold(0.05));
    // Four standard errors of a share of 2000.
    assertClusters(test.byClusters(TOUCHING, test.threshold(0.05), Monitor.SILENT), peer, 0.045);
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void oneStudyInTwentyHasAFindingWhereThereIsNoEffect(boolean twoSamples, boolean clusters) {
    int studies = 1000;
    double[] least =
        Parallel.values(
            studies,
            study -> {
              PermutationTest test =
                  new PermutationTest(
                      people(12, 0, 0, 100 + study),
                      twoSamples
                          ? Relabellings.ofTwoSamples(5, 7, 100, study)
                          : Relabellings.ofOneSample(12, 100, study));
              return Arrays.stream(
                      (clusters
                              ? test.byClusters(TOUCHING, test.threshold(0.05), Monitor.SILENT)
                              : test.byMaximum(Monitor.SILENT))
                          .p())
                  .min()
                  .orElseThrow();
            });
    double share = (double) Arrays.stream(least).filter(p -> p <= 0.05).count() / studies;

    assertThat(share).isCloseTo(0.05, within(3 * Math.sqrt(0.05 * 0.95 / studies)));
  }

  @Test
  void fewPeopleAreRelabelledInEveryWayWithTheTrueOneFirst() {
    Relabellings two = Relabellings.ofTwoSamples(3, 3, 2000, 1);
    assertThat(
            IntStream.range(0, two.count())
                .mapToObj(way -> Arrays.toString(two.weights().row(way))))
        .hasSize(20)
        .doesNotHaveDuplicates();
    assertThat(two.weights().row(0)).containsExactly(1, 1, 1, 0, 0, 0);
    // Samples that do not overlap reach the least p, and a value that all share has no t.
    PermutationTest.Result found =
        new PermutationTest(Matrix.wrap(6, 2, 7, 0.1, 8, 0.1, 9, 0.1, 1, 0.1, 2, 0.1, 3, 0.1), two)
            .byMaximum(Monitor.SILENT);
    assertThat(found.t()).containsExactly(new double[] {6 / Math.sqrt(2.0 / 3), 0}, within(1e-12));
    assertThat(found.p()).containsExactly(two.leastP(), 1);
    assertThat(two.leastP()).isEqualTo(0.1);
  }
}
