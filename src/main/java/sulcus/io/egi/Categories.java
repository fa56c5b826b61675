package sulcus.io.egi;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.internal.Segment;

/** The trials or averages that {@code categories.xml} lists. */
final class Categories {
  /** Net Station calls a channel bad throughout once it is bad in this share of the segments. */
  private static final double BAD_SHARE = 0.2;

  private Categories() {}

  /** {@code rows} has the rows of each signal file's channels, by the file's number. */
  static List<Segment> read(Node root, Timeline timeline, Map<Integer, int[]> rows) {
    List<Segment> segments = new ArrayList<>();
    for (Node category : root.all("cat")) {
      List<Node> own = category.all("segments", "seg");
      boolean people = own.stream().map(seg -> seg.key("subj")).distinct().count() > 1;
      for (Node seg : own) {
        long from = timeline.sample(seg.number("beginTime"));
        long to = timeline.sample(seg.number("endTime"));
        if (to <= from
            || timeline.stretches().stream().noneMatch(s -> s.start() <= from && to <= s.end())) {
          throw InputException.in(
              root.file(), "a segment lies outside the samples. Copy or export it again.");
        }
        String kind = seg.text("name");
        boolean counted = !seg.key("#seg").isEmpty();
        boolean average = counted || kind.equals("Average");
        segments.add(
            new Segment(
                category.text("name")
                    + (average && people ? "/" + seg.key("subj") : "")
                    + (average && !kind.isEmpty() && !kind.equals("Average") ? "/" + kind : ""),
                (int) from,
                (int) (to - from),
                (seg.number("beginTime") - seg.number("evtBegin")) * timeline.tick(),
                counted ? (int) Math.max(1, seg.parse("#seg", seg.key("#seg"))) : average ? 1 : 0,
                seg.attribute("status").equals("bad"),
                bad(seg, rows)));
      }
    }
    segments.sort(Comparator.comparingInt(Segment::from));
    return segments;
  }

  private static Set<Integer> bad(Node seg, Map<Integer, int[]> rows) {
    Set<Integer> bad = new HashSet<>();
    for (Node list : seg.all("channelStatus", "channels")) {
      int[] own =
          rows.getOrDefault((int) Text.parse(list.attribute("signalBin")).orElse(1), new int[0]);
      list.badChannels().filter(c -> c >= 0 && c < own.length).forEach(c -> bad.add(own[c]));
    }
    return bad;
  }

  /** The rows that are bad in any average, or in too many of the trials that are kept. */
  static Set<Integer> badThroughout(List<Segment> segments, Path folder, Monitor monitor) {
    List<Segment> kept = segments.stream().filter(segment -> !segment.rejected()).toList();
    double tolerated = kept.stream().allMatch(s -> s.averaged() > 0) ? 0 : BAD_SHARE * kept.size();
    Map<Integer, Integer> counts = new HashMap<>();
    kept.forEach(segment -> segment.bad().forEach(row -> counts.merge(row, 1, Integer::sum)));
    int marked = counts.size();
    counts.values().removeIf(count -> count <= tolerated);
    if (counts.size() < marked) {
      monitor.warn(
          folder
              + " marks "
              + Text.count(marked - counts.size(), "channel")
              + " as bad in a few segments only. Those samples are used as they are; replace them"
              + " in Net Station, or reject those trials by their size.");
    }
    return counts.keySet();
  }
}
