package sulcus.render;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Evoked;
import sulcus.signal.Units;

/** Every channel of an average, drawn over each other. */
public final class Butterfly {
  private Butterfly() {}

  /** A panel for one channel type. */
  static LinePlot panel(Evoked average, ChannelType type) {
    Matrix data = average.data().selectRows(average.sensors().good(type));
    Units.Display unit = Units.display(type.unit(), data.maxAbs());
    Matrix shown = data.times(1 / unit.factor());
    double[] times = average.times().times();
    return new LinePlot(
        average.condition() + " (" + Text.count(average.trials(), "trial") + ")",
        "Time (s)",
        type.name() + " (" + unit.name() + ")",
        IntStream.range(0, shown.rows())
            .mapToObj(c -> new LinePlot.Curve("", times, shown.row(c)))
            .toList());
  }

  /** A panel for each condition and each type of EEG or MEG channel; empty if there is none. */
  public static Optional<Canvas> figure(List<Evoked> averages) {
    List<LinePlot> panels =
        averages.stream()
            .limit(12)
            .flatMap(
                average ->
                    Arrays.stream(ChannelType.values())
                        .filter(type -> type.isBrain() && average.sensors().good(type).length > 0)
                        .map(type -> panel(average, type)))
            .toList();
    return panels.isEmpty()
        ? Optional.empty()
        : Optional.of(LinePlot.figure(panels, panels.size() == 4 ? 2 : Math.min(3, panels.size())));
  }
}
