package sulcus.signal.clean;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;

/**
 * The components of one type of sensor. Each is a direction among the whitened channels, and is
 * removed by an orthogonal projection there. Among the channels themselves that projection is
 * oblique: it takes the artifact whole, and of the brain's signals as little as it can.
 *
 * @param rows the good channels of the type
 * @param whitener whitened signals × channels
 * @param directions components × whitened signals
 * @param courseRateHz the sampling rate of the components' courses
 */
public record Decomposition(
    ChannelType type,
    int[] rows,
    Matrix whitener,
    Matrix directions,
    List<Component> components,
    double courseRateHz) {
  /** A view without the named components; names of other types are ignored. */
  public Recording remove(Recording recording, Collection<String> names) {
    int[] chosen =
        IntStream.range(0, components.size())
            .filter(k -> names.contains(components.get(k).name()))
            .toArray();
    if (chosen.length == 0) {
      return recording;
    }
    if (chosen.length >= rows.length - 1) {
      throw new InputException(
          "Removing "
              + Text.list(names)
              + " would leave nothing of the "
              + Text.id(type)
              + " channels. Name fewer in ‘components’.");
    }
    Matrix selected = directions.selectRows(chosen);
    Matrix filters = selected.gram().solve(selected.times(whitener));
    Matrix patterns =
        Matrix.of(chosen.length, rows.length, (k, c) -> components.get(chosen[k]).pattern()[c]);
    return recording
        .withSensors(
            LostPatterns.added(
                recording.sensors(), "Removed " + Text.id(type) + " components", rows, patterns))
        .withSamples(
            recording
                .samples()
                .map(
                    recording.sensors().size(),
                    block -> {
                      Matrix artifacts =
                          patterns.transposedTimes(filters.times(block.selectRows(rows)));
                      for (int c = 0; c < rows.length; c++) {
                        for (int t = 0; t < block.columns(); t++) {
                          block.set(rows[c], t, block.get(rows[c], t) - artifacts.get(c, t));
                        }
                      }
                      return block;
                    }));
  }
}
