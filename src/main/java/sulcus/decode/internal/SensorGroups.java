package sulcus.decode.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;
import sulcus.signal.internal.StandardCaps;

/**
 * The rows of the sensors over the hand areas, and of those nearest to the eyes. Both are empty if
 * the sensors have no places.
 */
public record SensorGroups(int[] central, int[] eyes) {
  private static final Vec3 CENTRE = new Vec3(0, 0, 40);
  private static final List<Vec3> EYES = List.of(new Vec3(-32, 70, -10), new Vec3(32, 70, -10));
  private static final double CENTRAL_DEGREES = 30;
  private static final double EYE_DEGREES = 60;
  private static final int LEAST_AT_EYES = 4;

  public static SensorGroups of(Sensors sensors) {
    Montage nominal = TenFive.nominal();
    List<Vec3> strip =
        Stream.of("C3", "Cz", "C4")
            .map(name -> nominal.positions().get(nominal.names().indexOf(name)))
            .toList();
    List<Optional<Vec3>> places = places(sensors);
    double[] toStrip = degrees(places, strip);
    double[] toEyes = degrees(places, EYES);
    return new SensorGroups(
        IntStream.range(0, sensors.size()).filter(c -> toStrip[c] < CENTRAL_DEGREES).toArray(),
        IntStream.range(0, sensors.size())
            .filter(c -> toEyes[c] < EYE_DEGREES)
            .boxed()
            .sorted(Comparator.comparingDouble(c -> toEyes[c]))
            .limit(Math.max(LEAST_AT_EYES, sensors.size() / 16))
            .mapToInt(c -> c)
            .sorted()
            .toArray());
  }

  private static double[] degrees(List<Optional<Vec3>> places, List<Vec3> marks) {
    return places.stream()
        .mapToDouble(
            place ->
                place.stream()
                    .flatMapToDouble(
                        own ->
                            marks.stream()
                                .mapToDouble(
                                    mark ->
                                        Math.toDegrees(
                                            own.minus(CENTRE).angle(mark.minus(CENTRE)))))
                    .min()
                    .orElse(180))
        .toArray();
  }

  /** Labels place an electrode well enough, whatever the axes of its measured position. */
  private static List<Optional<Vec3>> places(Sensors sensors) {
    Montage standard = StandardCaps.byLabels(sensors);
    int[] known = new ChannelNames(standard.names()).indicesOf(sensors.names());
    boolean inHead = sensors.montage().positions().frame() == Frame.HEAD;
    return IntStream.range(0, sensors.size())
        .mapToObj(
            c -> {
              Channel channel = sensors.get(c);
              Transform toHead = sensors.deviceToHead();
              return channel.type().isMeg()
                  ? Optional.ofNullable(channel.coil())
                      .map(
                          coil ->
                              toHead == null
                                  ? coil.origin().plus(CENTRE)
                                  : toHead.apply(coil.origin()))
                  : known[c] >= 0
                      ? Optional.of(standard.positions().get(known[c]))
                      : Optional.ofNullable(channel.position()).filter(place -> inHead);
            })
        .toList();
  }
}
