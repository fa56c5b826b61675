package sulcus.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Transform;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Sensors;
import sulcus.signal.internal.RankSearch;
import sulcus.signal.internal.SensorMatch;

/** What the checks that all methods share have found. Their warnings have gone to the monitor. */
public final class Checks extends Settings<Checks> {
  static final Checks NONE = new Checks();

  int rank;
  private String rankReason = "";
  String rhythmNoise = "";
  private List<String> belowScalp = List.of();
  private OptionalDouble headMovedMm = OptionalDouble.empty();

  private Checks() {}

  /** How many independent signals the channels hold; 0 if a kept filter was applied. */
  public int rank() {
    return rank;
  }

  public String rankReason() {
    return rankReason;
  }

  /** What stood for the noise of a rhythm: {@code pooled} or {@code white}. */
  public Optional<String> rhythmNoise() {
    return Optional.of(rhythmNoise).filter(name -> !name.isEmpty());
  }

  /** The electrodes that were left out since the head has no scalp for them. */
  public List<String> belowScalp() {
    return belowScalp;
  }

  /** How far the MEG sensors lie from where the lead field or the filter has them. */
  public OptionalDouble headMovedMm() {
    return headMovedMm;
  }

  Checks withRank(List<RankSearch.Finding> ranks, Monitor monitor) {
    String reason = ranks.stream().map(Object::toString).collect(Collectors.joining("; "));
    monitor.note("Rank: " + reason + ".");
    return with(
        copy -> {
          copy.rank = ranks.stream().mapToInt(RankSearch.Finding::rank).sum();
          copy.rankReason = reason;
        });
  }

  /** Finds the electrodes in use that are among those below the scalp. */
  Checks withScalp(Sensors used, List<String> below, Monitor monitor) {
    ChannelNames lookup = new ChannelNames(below);
    List<String> names = used.names().stream().filter(name -> lookup.indexOf(name) >= 0).toList();
    if (!names.isEmpty()) {
      monitor.note(
          "The head's scalp ends above "
              + Text.count(names.size(), "electrode")
              + " on the face and neck, which are left out: "
              + Text.list(names)
              + ".");
    }
    return with(copy -> copy.belowScalp = names);
  }

  /** The rows without those. */
  int[] onScalp(Sensors sensors, int[] rows) {
    return Arrays.stream(rows)
        .filter(row -> !belowScalp.contains(sensors.get(row).name()))
        .toArray();
  }

  /**
   * Refuses another cap, and warns of a head that has moved and of channels at one place.
   *
   * @param model the data's channels as a lead field or a filter has them
   * @param toModel how the sensors were brought to its frame
   */
  Checks withPlace(
      Sensors data,
      List<Channel> model,
      Optional<Transform> toModel,
      String what,
      String remedy,
      Monitor monitor) {
    SensorMatch.checkCap(data, model, what, remedy, monitor);
    SensorMatch.checkDistinct(data, model, monitor);
    OptionalDouble moved =
        toModel
            .map(map -> SensorMatch.headMovementMm(data, model, map))
            .orElse(OptionalDouble.empty());
    if (moved.orElse(0) > SensorMatch.MOVED_MM) {
      monitor.warn(
          "The MEG sensors lie up to "
              + Text.number(moved.orElseThrow(), 2)
              + " mm from where "
              + what
              + " has them, so the head has moved. "
              + remedy);
    }
    return with(copy -> copy.headMovedMm = moved);
  }
}
