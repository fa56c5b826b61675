package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Sensors;

/** Checks that the sensors of some data lay where a lead field or a filter has them. */
public final class SensorMatch {
  /** Toda's limit for the head's movement in the helmet. */
  public static final double MOVED_MM = 4;

  /** Two measurements of one cap, or a cap and its labels' places, agree to about half of this. */
  private static final double DOUBTFUL_MM = 15;

  private static final double OTHER_CAP_MM = 25;

  /** One electrode this far from its place has another's name. */
  private static final double MISPLACED_MM = 50;

  private static final double ONE_PLACE_MM = 1;
  private static final int LEAST_ELECTRODES = 6;

  private SensorMatch() {}

  /**
   * Refuses another cap. Only the shapes are compared, since the model may rightly have been made
   * from other measurements of the cap, in another frame.
   *
   * @param model the same channels as the model has them
   * @param what names the model, and {@code remedy} says how to get a fitting one
   */
  public static void checkCap(
      Sensors data, List<Channel> model, String what, String remedy, Monitor monitor) {
    compareCaps(data, model, what, remedy, OTHER_CAP_MM, monitor);
  }

  /**
   * Positions that the user gives replace the data's own, which may be wrong, so another cap only
   * gets a warning.
   */
  public static void checkGivenPlaces(Sensors data, List<Channel> given, Monitor monitor) {
    compareCaps(
        data,
        given,
        "‘sensors’",
        "Check that it belongs to this recording.",
        Double.POSITIVE_INFINITY,
        monitor);
    checkDistinct(data, given, monitor);
  }

  private static void compareCaps(
      Sensors data,
      List<Channel> model,
      String what,
      String remedy,
      double refusedMm,
      Monitor monitor) {
    int[] rows =
        IntStream.range(0, data.size())
            .filter(
                c ->
                    data.get(c).type() == ChannelType.EEG
                        && data.get(c).position() != null
                        && model.get(c).position() != null)
            .toArray();
    if (rows.length < LEAST_ELECTRODES) {
      return;
    }
    Points own = places(data.channels(), rows);
    Points theirs = places(model, rows);
    if (!(size(own) > 0 && size(theirs) > 0)) {
      return;
    }
    double scale = size(theirs) / size(own);
    Points scaled = own.map(p -> p.times(scale));
    Points laid = RigidMotion.fit(scaled, theirs).apply(scaled);
    double[] gaps =
        IntStream.range(0, rows.length)
            .mapToDouble(i -> laid.get(i).distance(theirs.get(i)))
            .toArray();
    double median = Statistics.median(gaps);
    String finding =
        "The data's electrodes lie "
            + Text.number(median, 2)
            + " mm in the median from those of "
            + what
            + ", however they are turned";
    int[] strays =
        IntStream.range(0, rows.length)
            .filter(i -> gaps[i] > MISPLACED_MM)
            .map(i -> rows[i])
            .toArray();
    if (median > refusedMm) {
      throw new InputException(
          finding
              + ", so that is for another cap. "
              + remedy
              + " If the data's own positions are wrong, replace them with preprocess ‘sensors’.");
    } else if (median > DOUBTFUL_MM) {
      monitor.warn(finding + ", so that may be for another cap. " + remedy);
    } else if (strays.length > 0) {
      monitor.warn(
          "The data have "
              + Text.list(data.names(strays))
              + " over "
              + Text.number(MISPLACED_MM)
              + " mm from where "
              + what
              + " has them. Check their labels in both.");
    }
  }

  private static Points places(List<Channel> channels, int[] rows) {
    return new Points(
        Frame.HEAD,
        Arrays.stream(rows)
            .mapToObj(c -> Objects.requireNonNull(channels.get(c).position()))
            .toList());
  }

  private static double size(Points points) {
    return Statistics.median(
        points.list().stream().mapToDouble(points.centroid()::distance).toArray());
  }

  /** The farthest that a coil lies from its place in the model; empty if that cannot be told. */
  public static OptionalDouble headMovementMm(
      Sensors data, List<Channel> model, Transform toModel) {
    Transform helmet = data.deviceToHead();
    if (helmet == null) {
      return OptionalDouble.empty();
    }
    Transform place = helmet.then(toModel);
    return IntStream.range(0, data.size())
        .mapToDouble(
            c -> {
              Coil coil = data.get(c).coil();
              Vec3 then = model.get(c).position();
              return coil == null || then == null
                  ? Double.NaN
                  : place.apply(coil.origin()).distance(then);
            })
        .filter(Double::isFinite)
        .max();
  }

  /** The farthest that a part of the brain lies from where it did, through a shift or a turn. */
  public static double headMovementMm(Transform deviceToHeadBefore, Transform deviceToHeadNow) {
    Transform change = deviceToHeadBefore.inverse().then(deviceToHeadNow);
    return new Sphere(Frame.HEAD, new Vec3(0, 0, 40), 80)
        .mesh(1).vertices().list().stream()
            .mapToDouble(p -> change.apply(p).distance(p))
            .max()
            .orElseThrow();
  }

  /** Warns of channels that were given one place, such as by a copied row of a position file. */
  public static void checkDistinct(Sensors data, List<Channel> model, Monitor monitor) {
    List<String> twins = new ArrayList<>();
    for (int i = 0; i < data.size(); i++) {
      for (int j = i + 1; j < data.size(); j++) {
        Vec3 one = model.get(i).position();
        Vec3 other = model.get(j).position();
        if (one != null
            && other != null
            && one.distance(other) < ONE_PLACE_MM
            && senseAlike(data.get(i), data.get(j))) {
          twins.add(data.get(i).name() + " and " + data.get(j).name());
        }
      }
    }
    if (!twins.isEmpty()) {
      monitor.warn(
          "These channels lie at one place, so no source can explain what they differ by: "
              + Text.list(twins)
              + ". Correct their positions, or leave one of each pair out with ‘bad channels’.");
    }
  }

  /** Coils of one sensor share their place, but not their direction. */
  private static boolean senseAlike(Channel one, Channel other) {
    Coil a = one.coil();
    Coil b = other.coil();
    return one.type() == other.type()
        && (a == null
            || b == null
            || (a.x().dot(b.x()) > 0.99 && a.normal().dot(b.normal()) > 0.99));
  }
}
