package sulcus.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheTest {
  @TempDir Path folder;

  private static String key(double number) {
    return Cache.key(List.of(Cache.class), List.of(new double[] {number}));
  }

  private static boolean keep(Cache cache, int number) {
    return cache.write(key(number), 100, file -> file.write(ByteBuffer.allocate(100)));
  }

  @Test
  void theFileThatWasUsedLongestAgoGoesFirstAndForeignOnesStay() throws IOException {
    Path foreign = Files.write(folder.resolve("notes.bin"), new byte[1000]);
    Cache cache = Cache.in(folder, 250);
    for (int number = 1; number <= 2; number++) {
      assertThat(keep(cache, number)).isTrue();
      Files.setLastModifiedTime(
          folder.resolve(key(number) + ".bin"), FileTime.fromMillis(1000L * number));
    }
    assertThat(cache.read(key(1), FileChannel::size)).contains(100L);
    keep(cache, 3);
    assertThat(
            IntStream.rangeClosed(1, 3)
                .filter(n -> cache.read(key(n), FileChannel::size).isPresent()))
        .containsExactly(1, 3);
    assertThat(foreign).exists();
  }

  @Test
  void aFailedWriteLeavesNothingAndIsNoError() throws IOException {
    assertThat(
            Cache.in(folder, 250)
                .write(
                    key(1),
                    100,
                    file -> {
                      throw new IOException("No space left on device");
                    }))
        .isFalse();
    assertThat(folder).isEmptyDirectory();
    assertThat(keep(Cache.in(Files.createFile(folder.resolve("file")), 250), 1)).isFalse();
  }

  @Test
  void aKeyDependsOnTheCodeAndOnWhereTheNumbersAreParted() {
    assertThat(
            List.of(
                Cache.key(List.of(Cache.class), List.of(new double[] {1, 2})),
                Cache.key(List.of(Text.class), List.of(new double[] {1, 2})),
                Cache.key(List.of(Cache.class), List.of(new double[] {1}, new double[] {2}))))
        .doesNotHaveDuplicates();
  }
}
