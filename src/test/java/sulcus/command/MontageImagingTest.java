package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.geometry.Vec3;
import sulcus.io.table.Table;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

/** One dipole, whose potentials the peer computes, recorded in several montages. */
class MontageImagingTest {
  private static final String MAKE =
      """
      import os
      os.chdir(args[0])
      def potentials(montage, names):
          info = mne.create_info(names, 100., 'eeg').set_montage(montage)
          sphere = mne.make_sphere_model('auto', 'auto', info)
          dipole = mne.Dipole([0], [sphere['r0'] + [-0.04, 0.005, 0.04]], [1], [[0.3, 0.8, 0.52]], [1])
          gain = mne.make_forward_dipole(dipole, sphere, info)[0]['sol']['data'][:, 0]
          wave = (np.arange(6200) % 100 == 10) * 1e-7
          return dict(zip(names, np.outer(gain, wave) + np.random.default_rng(1).normal(size=(len(names), 6200)) * 1e-6))
      def save(name, channels):
          raw = mne.io.RawArray(np.array(list(channels.values())), mne.create_info(list(channels), 100., 'eeg'))
          raw.set_annotations(mne.Annotations(np.arange(1, 61), 0, 'go')).save(name + '_raw.fif')
      cap = args[1].split(',')
      v = potentials('standard_1020', cap + ['A1', 'A2'])
      def pairs(text): return {pair: v[pair.split('-')[0]] - v[pair.split('-')[1]] for pair in text}
      save('one-ear', pairs(name + '-A1' for name in cap))
      save('two-ears', pairs(name + ('-A2' if name[-1] in '2468' else '-A1') for name in cap))
      save('vertex', pairs(name + '-Cz' for name in cap if name != 'Cz'))
      chains = ['Fp1 F7 T7 P7 O1', 'Fp1 F3 C3 P3 O1', 'Fp2 F4 C4 P4 O2', 'Fp2 F8 T8 P8 O2', 'Fz Cz Pz']
      save('bipolar', pairs(f'{a}-{b}' for chain in chains for a, b in zip(chain.split(), chain.split()[1:])))
      save('banks', potentials('biosemi128', mne.channels.make_standard_montage('biosemi128').ch_names))
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void record() {
    Peer.run(MAKE, folder, String.join(",", Fixtures.TEN_TWENTY));
  }

  private static Vec3 dipole(String montage) {
    Path trials = folder.resolve(montage);
    Path fit = folder.resolve(montage + "-fit");
    Outcome.succeed(
        "epoch",
        "--data",
        folder.resolve(montage + "_raw.fif"),
        "--window",
        "-0.5,0.2",
        "--output",
        trials,
        "--overwrite");
    assertThat(
            Outcome.succeed(
                    "dipole-fit", "--data", trials, "--time", "0.1", "--output", fit, "--overwrite")
                .err())
        .doesNotContain("Warning");
    Table table = Table.read(fit.resolve("dipoles.tsv"));
    return Vec3.of(
        Stream.of("x", "y", "z")
            .mapToDouble(axis -> table.rows().get(0).number(table.require(axis)))
            .toArray(),
        0);
  }

  @ParameterizedTest
  @CsvSource({"two-ears,3", "vertex,3", "bipolar,5", "banks,15"})
  void eachMontageFindsTheDipoleOfOneReference(String montage, double withinMm) {
    Vec3 expected = dipole("one-ear");
    assertThat(expected.x()).isBetween(-55.0, -25.0);
    assertThat(dipole(montage).distance(expected)).isLessThan(withinMm);
  }

  @Test
  void aStepThatNeedsOneReferenceNamesTheMontage() {
    Outcome.of(
            "preprocess",
            "--data",
            folder.resolve("two-ears_raw.fif"),
            "--reference",
            "average",
            "--output",
            folder.resolve("out"))
        .refused(1, "A1, A2");
    Outcome.of(
            "preprocess",
            "--data",
            folder.resolve("bipolar_raw.fif"),
            "--reference",
            "average",
            "--output",
            folder.resolve("out"))
        .refused(1, "bipolar");
  }
}
