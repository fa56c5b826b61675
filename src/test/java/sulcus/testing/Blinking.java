package sulcus.testing;

import sulcus.geometry.Points;
import sulcus.linalg.Matrix;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.TenFive;

/** Short runs of one simulated person who blinks. */
public final class Blinking {
  private Blinking() {}

  /** Blinks of 200 µV at the front, every 3 s, that fall off towards the back. */
  public static Matrix blinks() {
    Points places =
        Fixtures.electrodes(Fixtures.TEN_TWENTY)
            .withMontage(TenFive.nominal())
            .montage()
            .positions();
    return Matrix.of(
        19,
        3000,
        (c, t) ->
            200e-6
                * Math.exp((places.get(c).y() - 85) / 35)
                * Math.exp(-Math.pow((t % 300 - 150) / 8.0, 2)));
  }

  /** 30 s of 19 electrodes at 100 Hz: those blinks in 5 µV of noise. */
  public static Recording run(long seed) {
    return Fixtures.recording(Fixtures.TEN_TWENTY, seed)
        .withSamples(Samples.of(Fixtures.noise(19, 3000, seed).times(5e-6).plus(blinks())));
  }
}
