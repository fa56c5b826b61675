package sulcus.io.ctf;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import sulcus.core.Text;
import sulcus.signal.Event;

/**
 * What a data set's text files say of its trials.
 *
 * @param events markers and bad spans, with the trials laid end to end
 * @param classes each class's trials, counted from 0
 */
record TrialMarks(List<Event> events, Map<String, Set<Integer>> classes) {
  static TrialMarks read(CtfFolder folder, Resource header) {
    double duration = header.perTrial() / header.rateHz();
    double zero = header.before() / header.rateHz();
    List<Event> events = new ArrayList<>();
    Map<String, Set<Integer>> classes = new LinkedHashMap<>();
    for (Lines lines : folder.file("MarkerFile.mrk").map(Lines::read).stream().toList()) {
      forEachEntry(
          lines,
          "SAMPLES",
          (name, line) ->
              events.add(
                  new Event(
                      lines.number(line, 0) * duration + zero + lines.number(line, 1), 0, name)));
    }
    for (Lines lines : folder.file("ClassFile.cls").map(Lines::read).stream().toList()) {
      forEachEntry(
          lines,
          "TRIALS",
          (name, line) -> {
            int trial = (int) lines.number(line, 0);
            classes.computeIfAbsent(name, key -> new HashSet<>()).add(trial);
            Event span = new Event(trial * duration, duration, name);
            if (span.isBad()) {
              events.add(span);
            }
          });
    }
    for (Lines lines : folder.file("bad.segments").map(Lines::read).stream().toList()) {
      for (int line : lines.filled()) {
        String trial = lines.words(line).get(0);
        double from = zero + lines.number(line, 1);
        // CTF counts trials from 1 here. Other programs write 0, or count seconds over all trials.
        double earlier = from >= duration ? 0 : Math.max(0, Text.parse(trial).orElse(1) - 1);
        events.add(
            new Event(
                earlier * duration + from,
                Math.max(0, lines.number(line, 2) - lines.number(line, 1)),
                "bad_" + trial));
      }
    }
    return new TrialMarks(events, classes);
  }

  /** Markers and classes each have a name, a count, and under a heading so many lines. */
  private static void forEachEntry(Lines lines, String noun, ObjIntConsumer<String> action) {
    String name = "";
    double count = 0;
    for (int line = 0; line < lines.texts().size(); line++) {
      if (lines.text(line).equals("NAME:")) {
        name = lines.text(line + 1);
      } else if (lines.text(line).equals("NUMBER OF " + noun + ":")) {
        count = lines.number(line + 1, 0);
      } else if (lines.text(line).equals("LIST OF " + noun + ":")) {
        for (int i = 0; i < count; i++) {
          action.accept(name, line + 2 + i);
        }
        count = 0;
      }
    }
  }

  List<String> classesOf(int trial) {
    return classes.entrySet().stream()
        .filter(entry -> entry.getValue().contains(trial))
        .map(Map.Entry::getKey)
        .toList();
  }
}
