package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;
import sulcus.signal.Units;

/** One channel type of an average with a cursor, and beside it the scalp map at the cursor. */
public final class ButterflyMap {
  public static final int WIDTH = 1040;
  public static final int HEIGHT = 460;
  private static final Rectangle PLOT = new Rectangle(70, 40, 580, 370);
  private static final int DISC = 290;
  private static final int DISC_X = 705;
  private static final int DISC_Y = 76;
  private static final double DISC_MIDDLE = DISC_X + DISC / 2.0;
  private static final Color CURSOR = new Color(0xd55e00);

  private final Evoked average;
  private final ChannelType type;
  private final Canvas curves = new Canvas(WIDTH, HEIGHT);
  private @Nullable SensorMap sensors;
  private @Nullable ScalpMap map;

  /** Channels that are bad, or have missing samples, are left out. */
  public ButterflyMap(Evoked given, ChannelType type) {
    List<Channel> channels =
        IntStream.range(0, given.sensors().size())
            .mapToObj(
                c ->
                    given
                        .sensors()
                        .get(c)
                        .withBad(
                            given.sensors().get(c).bad() || !given.data().selectRows(c).isFinite()))
            .toList();
    average =
        new Evoked(
            given.condition(),
            given.sensors().withChannels(channels),
            given.times(),
            given.data(),
            given.trials(),
            given.band());
    this.type = type;
    Butterfly.panel(average, type).draw(curves, PLOT, List.of());
    try {
      SensorMap placed = SensorMap.of(average.sensors(), type);
      map =
          new ScalpMap(
              TopView.around(placed.sphere(), placed.places(), DISC * Canvas.SCALE),
              placed.places());
      sensors = placed;
      curves.text(placed.caption(), DISC_MIDDLE, 48, Canvas.Align.CENTRE, 12, false);
    } catch (InputException e) {
      curves.paragraph(String.valueOf(e.getMessage()), DISC_MIDDLE, 190, 45);
    }
  }

  /** The types of which an average has a good channel to draw, EEG and MEG first. */
  public static List<ChannelType> types(Evoked average) {
    return Arrays.stream(ChannelType.values())
        .filter(type -> type != ChannelType.STIM && average.sensors().good(type).length > 0)
        .toList();
  }

  /** The sample from time 0 on at which the channels differ most from each other. */
  public static int peak(Evoked average, ChannelType type) {
    Matrix byTime =
        average
            .data()
            .selectRows(average.sensors().good(type))
            .map(v -> Double.isFinite(v) ? v : 0)
            .transpose();
    Matrix centred = byTime.minusPerRow(byTime.rowMeans());
    double[] power = centred.rowDots(centred);
    return IntStream.range(average.times().beforeZero().count(), power.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> power[i]))
        .orElse(power.length - 1);
  }

  /** The sample under a point of the page, unless that lies over the map. */
  public static OptionalInt sampleAt(TimeAxis times, double x) {
    double share = Math.max(0, Math.min(1, (x - PLOT.x) / PLOT.width));
    return x < PLOT.getMaxX() + 25
        ? OptionalInt.of((int) Math.round(share * (times.count() - 1)))
        : OptionalInt.empty();
  }

  public void draw(Canvas canvas, int sample) {
    canvas.picture(curves.image(), 0, 0);
    int last = average.times().count() - 1;
    double x = PLOT.x + PLOT.width * (last == 0 ? 0.5 : (double) sample / last);
    canvas.stroke(new Line2D.Double(x, PLOT.y, x, PLOT.getMaxY()), CURSOR, 1.6);
    canvas.text(
        Text.number(Math.round(average.times().time(sample) * 1e5) / 100.0, 7) + " ms",
        DISC_MIDDLE,
        26,
        Canvas.Align.CENTRE,
        15,
        true);
    Arrays.stream(average.sensors().good(type))
        .boxed()
        .max(Comparator.comparingDouble(c -> Math.abs(average.data().get(c, sample))))
        .ifPresent(
            c ->
                canvas.text(
                    "Largest: "
                        + average.sensors().get(c).name()
                        + ", "
                        + Units.format(average.data().get(c, sample), type.unit()),
                    DISC_MIDDLE,
                    HEIGHT - 18,
                    Canvas.Align.CENTRE,
                    12,
                    false));
    if (sensors != null && map != null) {
      double[] values = sensors.values(average.data().column(sample));
      ColourScale scale =
          ColourScale.upTo(
              Arrays.stream(values).map(Math::abs).max().orElse(0), sensors.isSigned());
      map.draw(canvas, DISC_X, DISC_Y, values, scale);
      canvas.colourBar(scale, type.unit(), DISC_X + 25, DISC_Y + DISC + 26, DISC - 50);
    }
  }
}
