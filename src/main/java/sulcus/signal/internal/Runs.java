package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Transform;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Epoching;
import sulcus.signal.Projector;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;

/** Makes the runs of one study agree in their channels. */
public final class Runs {
  /** An MEG head position that moves further than this blurs the average. */
  private static final double MOVED_MM = 5;

  private Runs() {}

  /** The runs with the first one's channel order; a channel that is bad in any is bad in all. */
  public static List<Epoching.Run> aligned(List<Epoching.Run> runs, Monitor monitor) {
    Epoching.Run first = runs.get(0);
    Sensors sensors = first.recording().sensors();
    List<Channel> channels = new ArrayList<>(sensors.channels());
    List<Samples> ordered = new ArrayList<>();
    for (Epoching.Run run : runs) {
      Recording recording = run.recording();
      if (Math.abs(recording.rateHz() / first.recording().rateHz() - 1) > 1e-6) {
        throw new InputException(
            run.name()
                + " is sampled at "
                + Text.number(recording.rateHz(), 7)
                + " Hz, but "
                + first.name()
                + " at "
                + Text.number(first.recording().rateHz(), 7)
                + " Hz. Resample one, or epoch them apart.");
      }
      int[] rows = new ChannelNames(recording.sensors().names()).indicesOf(sensors.names());
      int[] missing = IntStream.range(0, rows.length).filter(i -> rows[i] < 0).toArray();
      if (missing.length > 0) {
        throw new InputException(
            run.name()
                + " lacks the channels "
                + Text.list(sensors.names(missing))
                + " of "
                + first.name()
                + ". Give runs with the same channels.");
      }
      References.requireAlike(
          sensors, recording.sensors(), run.name(), "Epoch it apart from " + first.name() + ".");
      if (recording.sensors().size() > rows.length) {
        monitor.warn(
            run.name() + " has channels that " + first.name() + " lacks; they are left out.");
      }
      for (int i = 0; i < rows.length; i++) {
        if (recording.sensors().get(rows[i]).bad()) {
          channels.set(i, channels.get(i).withBad(true));
        }
      }
      warnOfMovement(first, run, monitor);
      SensorMatch.checkCap(
          recording.sensors().select(rows),
          sensors.channels(),
          first.name(),
          "Epoch " + run.name() + " apart.",
          monitor);
      boolean inOrder =
          Arrays.equals(rows, IntStream.range(0, recording.sensors().size()).toArray());
      ordered.add(inOrder ? recording.samples() : recording.samples().select(rows));
    }
    // A run without signal space separation fills the directions that the others lack.
    IntSummaryStatistics sss =
        runs.stream().mapToInt(run -> run.recording().sensors().sssRank()).summaryStatistics();
    Sensors shared =
        new Sensors(
            channels,
            sensors.digitised(),
            sensors.deviceToHead(),
            projectors(runs),
            sensors.compensations(),
            sss.getMin() == 0 ? 0 : sss.getMax());
    return IntStream.range(0, runs.size())
        .mapToObj(
            i -> {
              Recording recording = runs.get(i).recording();
              return new Epoching.Run(
                  runs.get(i).name(),
                  new Recording(
                      shared,
                      recording.rateHz(),
                      ordered.get(i),
                      recording.events(),
                      recording.band()));
            })
        .toList();
  }

  /** A pattern that one run has lost is taken from all, or no one lead field would fit them. */
  private static List<Projector> projectors(List<Epoching.Run> runs) {
    List<Projector> projectors = new ArrayList<>();
    runs.stream()
        .flatMap(run -> run.recording().sensors().projectors().stream())
        .forEach(
            p -> {
              if (projectors.stream().noneMatch(q -> same(p, q))) {
                boolean everywhere =
                    runs.stream()
                        .allMatch(
                            run ->
                                run.recording().sensors().projectors().stream()
                                    .anyMatch(q -> same(p, q) && q.applied()));
                projectors.add(new Projector(p.name(), p.channels(), p.vectors(), everywhere));
              }
            });
    return projectors;
  }

  private static boolean same(Projector a, Projector b) {
    return a.channels().equals(b.channels())
        && Arrays.equals(a.vectors().data(), b.vectors().data());
  }

  private static void warnOfMovement(Epoching.Run first, Epoching.Run run, Monitor monitor) {
    Transform before = first.recording().sensors().deviceToHead();
    Transform now = run.recording().sensors().deviceToHead();
    double moved = before == null || now == null ? 0 : SensorMatch.headMovementMm(before, now);
    if (moved > MOVED_MM) {
      monitor.warn(
          "The head lay "
              + Math.round(moved)
              + " mm from its place in "
              + first.name()
              + " during "
              + run.name()
              + ", by a shift or a turn; the first position is used for all.");
    }
  }
}
