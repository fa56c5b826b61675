package sulcus.signal.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Cache;
import sulcus.core.Monitor;
import sulcus.io.result.Staging;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;

class FastIcaTest {
  @TempDir Path folder;

  @Test
  void aKeptFitIsTheFitItselfAndADamagedOneIsMadeAgain() throws IOException {
    Matrix white = Fixtures.noise(6, 2000, 1);
    Cache cache = Cache.in(folder, 1 << 20);
    AtomicInteger steps = new AtomicInteger();
    Monitor counting =
        new Monitor() {
          @Override
          public void progress(String task, double fraction) {
            steps.incrementAndGet();
          }
        };
    double[] fitted = FastIca.rotation(white, 1, Monitor.SILENT).data();
    assertThat(FastIca.rotation(white, 1, cache, Monitor.SILENT).data()).containsExactly(fitted);
    assertThat(FastIca.rotation(white, 1, cache, counting).data()).containsExactly(fitted);
    assertThat(steps).hasValue(0);
    Path kept = folder.resolve(Staging.contents(folder).get(0));
    for (int bytes : new int[] {36 * Double.BYTES, 10}) {
      Files.write(kept, new byte[bytes]);
      assertThat(FastIca.rotation(white, 1, cache, Monitor.SILENT).data()).containsExactly(fitted);
    }
    assertThat(FastIca.rotation(white, 2, cache, Monitor.SILENT).data()).isNotEqualTo(fitted);
    assertThat(FastIca.rotation(Fixtures.noise(6, 2000, 2), 1, cache, Monitor.SILENT).data())
        .isNotEqualTo(fitted);
  }
}
