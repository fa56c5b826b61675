package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Text;

/** Reads the codes of one channel as patterns of lines, and finds the changes that start events. */
final class TriggerLines {
  /** BioSemi keeps the amplifier's state above the 16 trigger lines. */
  private static final long STATUS_LINES = 0xffff;

  /** The lines of one port settle within this time. */
  private static final double SETTLING_SECONDS = 5e-4;

  private final String channel;
  private final TriggerRule rule;
  private final Monitor monitor;
  private List<Levels.Stretch> stretches;

  private TriggerLines(
      String channel, List<Levels.Stretch> stretches, TriggerRule rule, Monitor monitor) {
    this.channel = channel;
    this.stretches = stretches;
    this.rule = rule;
    this.monitor = monitor;
  }

  /** The stretches whose starts are events. */
  static List<Levels.Stretch> onsets(
      String channel,
      List<Levels.Stretch> codes,
      double rateHz,
      TriggerRule rule,
      Monitor monitor) {
    if (codes.size() < 2) {
      return List.of();
    }
    TriggerLines lines = new TriggerLines(channel, codes, rule, monitor);
    lines.removeSigns();
    lines.mask();
    lines.settle(Math.max(1, (int) (SETTLING_SECONDS * rateHz)));
    lines.removeIdleLevel();
    if (rule.steps() == TriggerRule.Steps.AUTO) {
      lines.removeSpikes();
    }
    return lines.steps();
  }

  /** Small codes below an idle 0 were stored negated; any other sign is the highest line. */
  private void removeSigns() {
    LongSummaryStatistics range =
        stretches.stream().mapToLong(Levels.Stretch::code).summaryStatistics();
    if (range.getMin() >= 0) {
      return;
    }
    boolean negated =
        range.getMax() == 0 && range.getMin() > Short.MIN_VALUE / 2 && commonest() == 0;
    long size = Math.max(-range.getMin() - 1, range.getMax());
    long lines = size < 1 << 15 ? 0xffff : size < 1 << 23 ? 0xffffff : 0xffffffffL;
    recode(code -> negated ? -code : code & lines);
  }

  private void mask() {
    long lines = rule.mask().orElse(channel.equalsIgnoreCase("status") ? STATUS_LINES : -1);
    recode(code -> code & lines);
    long idle = commonest();
    if (rule.mask().isEmpty()
        && Long.bitCount(idle & 0xff00) >= 4
        && stretches.stream().anyMatch(s -> ((s.code() ^ idle) & 0xff) != 0)) {
      monitor.note(
          "The upper lines of "
              + channel
              + " idle high, so only its lower eight give codes. ‘reading option’ mask= chooses"
              + " other lines.");
      recode(code -> code & 0xff);
    }
  }

  /**
   * Lines do not switch at one instant, so a brief mixture of two codes belongs to the later one.
   */
  private void settle(int samples) {
    List<Levels.Stretch> settled = new ArrayList<>(stretches);
    for (int i = 1; i + 1 < stretches.size(); i++) {
      Levels.Stretch own = stretches.get(i);
      long before = stretches.get(i - 1).code();
      long after = stretches.get(i + 1).code();
      boolean mixed =
          ((own.code() ^ before) & (own.code() ^ after)) == 0
              || (own.code() > Math.min(before, after) && own.code() < Math.max(before, after));
      if (mixed
          && own.code() != 0
          && own.length() <= samples
          && own.length()
              < Math.min(stretches.get(i - 1).length(), stretches.get(i + 1).length())) {
        settled.set(i, own.with(after));
      }
    }
    int merged = replace(settled);
    if (merged > 0) {
      monitor.note(
          "The lines of "
              + channel
              + " switch a sample apart at "
              + Text.count(merged, "edge")
              + "; each counts as one change.");
    }
  }

  private void removeIdleLevel() {
    long idle = commonest();
    List<Levels.Stretch> active = stretches.stream().filter(s -> s.code() != idle).toList();
    boolean rests =
        2 * active.stream().mapToLong(Levels.Stretch::length).sum()
                < stretches.get(stretches.size() - 1).end()
            && 3 * active.size() <= 2 * stretches.size();
    // After a start at 0, a code that lasts is one that is held.
    if (idle == 0
        || active.isEmpty()
        || !rests
        || (stretches.get(0).code() == 0 && Long.bitCount(idle) < 4)) {
      return;
    }
    if (active.stream().allMatch(s -> (s.code() & idle) == idle)) {
      monitor.note(channel + " idles at " + idle + ", and those lines are left out of its codes.");
      recode(code -> code & ~idle);
    } else if (rule.steps() != TriggerRule.Steps.ANY) {
      boolean inverted =
          active.stream()
                  .mapToInt(s -> Long.bitCount(s.code() ^ idle) - Long.bitCount(s.code()))
                  .sum()
              <= 0;
      // A port whose lines all rest high is an ordinary one.
      Consumer<String> tell =
          Long.bitCount(idle + 1) == 1 && idle >= 0xff ? monitor::note : monitor::warn;
      tell.accept(
          channel
              + " idles at "
              + idle
              + ", not at 0. Its events are named by "
              + (inverted ? "the lines that leave that state" : "the other codes that it takes")
              + ". Check them with describe; ‘reading option’ steps=any takes every code as it"
              + " is.");
      recode(code -> inverted || code == idle ? code ^ idle : code);
    }
  }

  /** Among pulses that last, a few of one sample are interference. */
  private void removeSpikes() {
    int[] spikes =
        IntStream.range(1, stretches.size() - 1)
            .filter(
                i ->
                    stretches.get(i).length() == 1
                        && stretches.get(i - 1).code() == stretches.get(i + 1).code())
            .toArray();
    long lasting = stretches.stream().filter(s -> s.code() != 0 && s.length() >= 3).count();
    if (spikes.length == 0 || 2L * spikes.length > lasting) {
      return;
    }
    List<Levels.Stretch> calm = new ArrayList<>(stretches);
    Arrays.stream(spikes).forEach(i -> calm.set(i, calm.get(i).with(calm.get(i - 1).code())));
    monitor.warn(
        "Left out "
            + Text.count(spikes.length, "change")
            + " of "
            + channel
            + " that lasted one sample, unlike its pulses, to "
            + Text.list(
                Arrays.stream(spikes)
                    .mapToObj(i -> Long.toString(stretches.get(i).code()))
                    .distinct()
                    .toList())
            + ". ‘reading option’ steps=up keeps them.");
    replace(calm);
  }

  private List<Levels.Stretch> steps() {
    // The ends of a recording say nothing of whether codes return to 0.
    boolean held =
        5
                * stretches.stream()
                    .skip(1)
                    .limit(Math.max(0, stretches.size() - 2))
                    .filter(s -> s.code() == 0)
                    .count()
            < stretches.size() - 4;
    List<Levels.Stretch> onsets = new ArrayList<>();
    int passed = 0;
    for (int i = 1; i < stretches.size(); i++) {
      long before = stretches.get(i - 1).code();
      long code = stretches.get(i).code();
      boolean starts =
          switch (rule.steps()) {
            case AUTO -> held ? code != 0 : (code & ~before) != 0;
            case UP -> code > before;
            case ANY -> code != 0;
            case ZERO -> before == 0;
            case DOWN -> code == 0;
          };
      if (starts) {
        onsets.add(stretches.get(i).with(code == 0 ? before : code));
      } else if (code != 0 && (i < 2 || code != stretches.get(i - 2).code())) {
        passed++;
      }
    }
    if (rule.steps() == TriggerRule.Steps.AUTO && held) {
      monitor.note(
          channel
              + " holds its codes, so each change is an event. ‘reading option’ steps=up takes only"
              + " rises.");
    } else if (rule.steps() == TriggerRule.Steps.AUTO && 10 * passed > onsets.size()) {
      monitor.warn(
          channel
              + " falls to a code other than 0 at "
              + Text.count(passed, "place")
              + ". Those are taken as the ends of overlapping pulses; if they are events, give"
              + " ‘reading option’ steps=any.");
    }
    return onsets;
  }

  /** The code that lasts longest in all. */
  private long commonest() {
    return Collections.max(
            stretches.stream()
                .collect(
                    Collectors.groupingBy(
                        Levels.Stretch::code,
                        TreeMap::new,
                        Collectors.summingLong(Levels.Stretch::length)))
                .entrySet(),
            Map.Entry.comparingByValue())
        .getKey();
  }

  private void recode(LongUnaryOperator change) {
    replace(stretches.stream().map(s -> s.with(change.applyAsLong(s.code()))).toList());
  }

  /** Joins neighbours of one code, and gives how many stretches that saves. */
  private int replace(List<Levels.Stretch> changed) {
    List<Levels.Stretch> joined = new ArrayList<>();
    for (Levels.Stretch next : changed) {
      int last = joined.size() - 1;
      if (last >= 0 && joined.get(last).code() == next.code()) {
        joined.set(last, new Levels.Stretch(joined.get(last).start(), next.end(), next.code()));
      } else {
        joined.add(next);
      }
    }
    stretches = joined;
    return changed.size() - joined.size();
  }
}
