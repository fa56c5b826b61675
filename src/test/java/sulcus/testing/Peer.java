package sulcus.testing;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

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
  private static final boolean PRESENT =
      Files.isExecutable(Path.of(PYTHON))
          && Outcome.ofProcess(PYTHON, "-c", "import mne, nibabel, scipy, sklearn").status() == 0;

  private Peer() {}

  /** Runs a script with {@code args}, and gives what it passed to {@code answer(name=value)}. */
  public static JsonObject run(String script, Object... arguments) {
    Needs.that(
        PRESENT, "Debian's python3-mne, python3-nibabel and python3-sklearn are not installed");
    String out =
        Outcome.ofProcess(PYTHON, "-c", PRELUDE + script, List.of(arguments)).succeeded().out();
    return out.lines()
        .filter(line -> line.startsWith("ANSWER "))
        .findFirst()
        .map(line -> JsonParser.parseString(line.substring(7)).getAsJsonObject())
        .orElseGet(JsonObject::new);
  }

  public static double[] numbers(JsonElement array) {
    return new Gson().fromJson(array, double[].class);
  }

  public static List<String> texts(JsonElement array) {
    return List.of(new Gson().fromJson(array, String[].class));
  }
}
