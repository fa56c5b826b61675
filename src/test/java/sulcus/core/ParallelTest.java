package sulcus.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ParallelTest {
  @Test
  void nestedLoopsRunEveryPassOnceAndNeverExceedTheirTeam() {
    for (int size : new int[] {1, 2, 5}) {
      AtomicInteger running = new AtomicInteger();
      AtomicInteger most = new AtomicInteger();
      int[] runs = new int[7 * 40];
      new ThreadPool(size)
          .run(
              () -> {
                Parallel.loop(
                    7,
                    i ->
                        Parallel.loop(
                            40,
                            j -> {
                              most.accumulateAndGet(running.incrementAndGet(), Math::max);
                              LockSupport.parkNanos(100_000);
                              runs[40 * i + j]++;
                              running.decrementAndGet();
                            }));
                return true;
              });
      assertThat(runs).containsOnly(1);
      assertThat(most.get()).isLessThanOrEqualTo(size);
    }
  }

  @Test
  void anInnerLoopGetsEveryThreadEvenAfterFailures() {
    ThreadPool team = new ThreadPool(4);
    for (int round = 0; round < 20; round++) {
      assertThatThrownBy(
              () ->
                  team.run(
                      () ->
                          Parallel.values(
                              2000,
                              i -> {
                                throw new CancelledException();
                              })))
          .isInstanceOf(CancelledException.class);
    }
    // The passes wait for each other, so they end only if four threads take part.
    CyclicBarrier together = new CyclicBarrier(4);
    team.run(
        () -> {
          Parallel.all(
              () -> {},
              () ->
                  Parallel.loop(
                      4,
                      i ->
                          assertThatCode(() -> together.await(60, TimeUnit.SECONDS))
                              .doesNotThrowAnyException()));
          return true;
        });
  }

  @Test
  void aLimitHoldsOnEveryThreadAndOnlyLowers() {
    assertThat(Parallel.limited(1, () -> Parallel.onDeepStack(Parallel::threads))).isOne();
    assertThat(Parallel.limited(1, () -> Parallel.limited(8, Parallel::threads))).isOne();
    assertThat(
            new ThreadPool(6)
                .run(
                    () ->
                        Parallel.limited(3, () -> Parallel.values(2000, i -> Parallel.threads()))))
        .containsOnly(3);
    assertThat(Parallel.limited(0, Parallel::threads))
        .isEqualTo(Runtime.getRuntime().availableProcessors());
  }

  @Test
  void workDoneAheadIsDoneOnceAndFailsOnlyWhenAskedFor() {
    for (int size : new int[] {1, 3}) {
      AtomicInteger runs = new AtomicInteger();
      ThreadPool team = new ThreadPool(size);
      Supplier<Integer> value = team.run(() -> Parallel.ahead(runs::incrementAndGet));
      Supplier<Integer> failing =
          team.run(
              () ->
                  Parallel.ahead(
                      () -> {
                        throw new InputException("No.");
                      }));
      assertThat(List.of(value.get(), value.get())).containsOnly(1);
      assertThatThrownBy(failing::get).hasMessage("No.");
    }
  }
}
