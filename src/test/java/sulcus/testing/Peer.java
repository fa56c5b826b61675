package sulcus.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import sulcus.core.Text;

/** Runs Debian's Python, with MNE-Python, NiBabel and SciPy, as an independent reference. */
public final class Peer {
  private static final String PYTHON = System.getProperty("sulcus.python", "/usr/bin/python3");
  private static final String PRELUDE =
      """
      import json, sys, warnings
      warnings.simplefilter('ignore')
      import numpy as np, mne
      mne.set_log_level('ERROR')
      args = sys.argv[1:]
      def answer(**values):
          print('ANSWER', json.dumps(values, default=lambda v: v.tolist()))
      """;

  /**
   * Loading the libraries takes longer than most scripts, so one Python loads them and forks for
   * each script.
   */
  private static final String SERVER =
      PRELUDE
          + """
          import gc, nibabel, os, scipy.io, scipy.signal, scipy.stats, signal, sklearn.linear_model, traceback
          gc.freeze()
          print('ready', flush=True)
          for line in sys.stdin:
              script, log, *args = json.loads(line)
              if os.fork() == 0:
                  signal.alarm(300)
                  target = os.open(log, os.O_WRONLY)
                  os.dup2(target, 1)
                  os.dup2(target, 2)
                  status = 0
                  try:
                      exec(script, dict(__name__='__main__', json=json, sys=sys, warnings=warnings, np=np, mne=mne, args=args, answer=answer))
                  except BaseException:
                      traceback.print_exc()
                      status = 1
                  gc.collect()
                  sys.stdout.flush()
                  os._exit(status)
              print(os.wait()[1], flush=True)
          """;

  private static final String CURRENT =
      System.getProperty(
          "sulcus.currentPython",
          Objects.requireNonNullElse(
                  System.getenv("SULCUS_PEERS"),
                  System.getProperty("user.home") + "/.cache/sulcus-ci/peers")
              + "/bin/python");

  private static final Map<String, Optional<Process>> STARTED = new HashMap<>();

  private Peer() {}

  private static Optional<Process> start(String program) {
    try {
      Process python =
          new ProcessBuilder(program, "-X", "utf8", "-c", SERVER)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      return Optional.of(python).filter(started -> "ready".equals(reply(started)));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static String reply(Process python) {
    try {
      return python.inputReader(StandardCharsets.UTF_8).readLine();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a script with {@code args}, and gives what it passed to {@code answer(name=value)}. */
  public static JsonObject run(String script, Object... arguments) {
    return ask(
        PYTHON,
        "Debian's python3-mne, python3-nibabel and python3-sklearn are not installed",
        script,
        arguments);
  }

  /** The same in conda-forge's MNE-Python of today, with mne-connectivity and fooof. */
  public static JsonObject current(String script, Object... arguments) {
    return ask(
        CURRENT,
        "The peers from conda-forge are not installed; .ci/run has their command",
        script,
        arguments);
  }

  private static synchronized JsonObject ask(
      String program, String missing, String script, Object... arguments) {
    Optional<Process> peer = STARTED.computeIfAbsent(program, Peer::start);
    Needs.that(peer.isPresent(), missing);
    try {
      Path log = Files.createTempFile("peer", ".txt");
      BufferedWriter requests = peer.get().outputWriter(StandardCharsets.UTF_8);
      requests
          .append(new Gson().toJson(Outcome.words(script, log, List.of(arguments))))
          .append('\n')
          .flush();
      String status = reply(peer.get());
      String out = Text.decode(Files.readAllBytes(log));
      Files.delete(log);
      assertThat(status).as("Python's status, after%n%s", out).isEqualTo("0");
      return out.lines()
          .filter(line -> line.startsWith("ANSWER "))
          .findFirst()
          .map(line -> JsonParser.parseString(line.substring(7)).getAsJsonObject())
          .orElseGet(JsonObject::new);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static double[] numbers(JsonElement array) {
    return new Gson().fromJson(array, double[].class);
  }

  public static List<String> texts(JsonElement array) {
    return List.of(new Gson().fromJson(array, String[].class));
  }
}
