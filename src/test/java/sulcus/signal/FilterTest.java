package sulcus.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Peer;

class FilterTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"8,30", "0.5,40", "0,20", "2,0"})
  void theBandPassEqualsMnePythons(double low, double high) {
    Matrix data = Fixtures.noise(2, 6000, 1).map(v -> v + 50);
    Npy.write(folder.resolve("in.npy"), data);
    Peer.run(
        "np.save(args[0] + '/out.npy', mne.filter.filter_data(np.load(args[0] + '/in.npy'), 160.,"
            + " float(args[1]) or None, float(args[2]) or None))",
        folder,
        low,
        high);
    Samples filtered =
        FirFilter.bandPass(new Band(low, high == 0 ? Double.POSITIVE_INFINITY : high), 160)
            .apply(Samples.of(data), new int[] {0, 1});
    Fixtures.assertClose(filtered.readAll(), Npy.read(folder.resolve("out.npy")), 1e-10);
  }

  @Test
  void aWaveInTheBandKeepsItsPhaseAndOneOutsideGoes() {
    Matrix inside = Matrix.of(1, 4000, (c, t) -> Math.sin(2 * Math.PI * 15 * t / 250));
    Matrix mixed =
        Matrix.of(1, 4000, (c, t) -> inside.get(0, t) + 7 + Math.sin(2 * Math.PI * 60 * t / 250));
    Fixtures.assertClose(
        FirFilter.bandPass(new Band(8, 30), 250)
            .apply(Samples.of(mixed), new int[] {0})
            .read(500, 3000),
        inside.columnRange(500, 3500),
        0.005);
  }

  @Test
  void aBlockEqualsThatPartOfTheWhole() {
    Samples filtered =
        FirFilter.bandPass(new Band(1, 30), 100)
            .apply(Samples.of(Fixtures.noise(2, 9000, 2)), new int[] {0});
    Matrix whole = filtered.readAll();
    for (int start : new int[] {0, 17, 4000, 8900}) {
      Fixtures.assertClose(filtered.read(start, 100), whole.columnRange(start, start + 100), 1e-12);
    }
    assertThat(whole.row(1)).isEqualTo(Fixtures.noise(2, 9000, 2).row(1));
  }

  @ParameterizedTest
  @CsvSource({"1000,250", "160,256", "512,200", "600.615,100"})
  void resamplingKeepsASlowWaveInPlace(double from, double to) {
    Resampler resampler = Resampler.between(from, to);
    Matrix result =
        resampler
            .apply(
                Samples.of(
                    Matrix.of(
                        1, (int) (10 * from), (c, t) -> 3 + Math.sin(2 * Math.PI * 7 * t / from))),
                row -> false)
            .read((int) to, (int) (8 * to));
    Fixtures.assertClose(
        result,
        Matrix.of(
            1,
            result.columns(),
            (c, t) -> 3 + Math.sin(2 * Math.PI * 7 * (t + (int) to) / (from * resampler.ratio()))),
        1e-3);
  }
}
