package sulcus.signal.clean;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Projector;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.internal.RankSearch;
import sulcus.signal.internal.SampleSet;

/**
 * Records what cleaning has cost, so that the rank travels with the data.
 *
 * <p>Each step changes the samples x to x + A u, for fixed patterns A and some signals u.
 * Projecting A out of data, noise and lead field therefore gives exactly what it would have given
 * before the step. The samples themselves are not orthogonal to A, so a program that applied the
 * projector to them would distort them, and MNE-Python applies every projector when it cuts trials.
 * The patterns are thus stored over labels padded with a dot: Sulcus matches these, and MNE-Python
 * does not.
 */
public final class LostPatterns {
  private static final double SECONDS = 120;

  private LostPatterns() {}

  /** The sensors with patterns added, one per row, over the given channels. */
  static Sensors added(Sensors sensors, String name, int[] rows, Matrix patterns) {
    List<String> names = sensors.names(rows);
    List<String> padded = names.stream().map(label -> label + ".").toList();
    int[] matches = new ChannelNames(padded).indicesOf(sensors.names());
    int[] ambiguous =
        IntStream.range(0, rows.length)
            .filter(i -> matches[rows[i]] != i)
            .map(i -> rows[i])
            .toArray();
    if (ambiguous.length > 0) {
      throw new InputException(
          "The labels "
              + Text.list(sensors.names(ambiguous))
              + " stand for the same electrodes, so they cannot be cleaned together. Name all but"
              + " one of each in ‘bad channels’, with ‘mark only’.");
    }
    Matrix unit =
        patterns.scaleRows(
            Arrays.stream(patterns.rowDots(patterns)).map(s -> 1 / Math.sqrt(s)).toArray());
    return sensors.withProjectors(
        Stream.concat(
                sensors.projectors().stream(), Stream.of(new Projector(name, padded, unit, true)))
            .toList());
  }

  /** How many independent signals of each type an inverse has, after the average reference. */
  public static Map<ChannelType, Integer> rank(Recording recording, Monitor monitor) {
    Sensors sensors = recording.sensors();
    Map<ChannelType, Integer> ranks = new EnumMap<>(ChannelType.class);
    Matrix all = new Excerpt(recording, SECONDS, monitor).channels();
    for (ChannelType type : ChannelType.values()) {
      int[] rows = sensors.good(type);
      if (!type.isBrain() || rows.length == 0) {
        continue;
      }
      RankSearch search =
          RankSearch.of(
              sensors.select(rows),
              SampleSet.of(1, rows.length, all.columns(), i -> all.selectRows(rows)),
              Map.of());
      int rank = search.run().get(0).rank();
      ranks.put(
          type, type.isMeg() && sensors.sssRank() > 0 ? Math.min(rank, sensors.sssRank()) : rank);
    }
    return ranks;
  }
}
