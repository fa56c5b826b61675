package sulcus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class TerminalTest {
  @Test
  void aLogGetsOnlyTheProgressThatSaysHowLongThereIsToWait() {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(log, true, StandardCharsets.UTF_8);
    AtomicLong clock = new AtomicLong();
    Terminal terminal = new Terminal(stream, stream, false, () -> clock.addAndGet(6_000_000_000L));
    DoubleStream.of(0, 0.004, 0.4, 0.997, 1).forEach(share -> terminal.progress("Solving", share));
    assertThat(log.toString(StandardCharsets.UTF_8).lines()).containsExactly("Solving: 40 %");
  }
}
