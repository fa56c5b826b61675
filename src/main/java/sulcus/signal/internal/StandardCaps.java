package sulcus.signal.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.signal.SphericalSpline;
import sulcus.signal.TenFive;

/**
 * The places that electrodes have by their labels alone: those of the 10-05 system, or of a maker's
 * cap.
 */
public final class StandardCaps {
  /** What an option calls the built-in caps. */
  public static final String NAMES =
      "(?i)(biosemi[-_ ]?(32|64|128|160|256)|egi[-_ ]?(32|64|128|256))";

  private static final Pattern BANK = Pattern.compile("([a-h])(\\d{1,2})");
  private static final int BANK_SIZE = 32;
  private static final List<Integer> BIOSEMI = List.of(32, 64, 128, 160, 256);

  /**
   * BioSemi has the ring through Fpz and T7 at 92° from the vertex, where the nominal sphere has
   * its equator.
   */
  private static final double TO_NOMINAL = 90.0 / 92;

  private static final Montage NONE =
      new Montage(List.of(), new Points(Frame.HEAD, List.of()), List.of());
  private static final Map<String, Montage> READ = new ConcurrentHashMap<>();

  private StandardCaps() {}

  /** One of the {@link #NAMES}. */
  public static Montage named(String name) {
    return READ.computeIfAbsent(
        Text.lower(name).replaceFirst("[-_ ]?(?=\\d)", "-"), StandardCaps::read);
  }

  /** The standard places for some sensors' EEG. */
  public static Montage byLabels(Sensors sensors) {
    return byLabels(sensors.names(Modality.EEG.rows(sensors)));
  }

  /**
   * BioSemi's cap for banks such as A1 to D32, none for other banks, and otherwise the 10-05
   * system.
   */
  public static Montage byLabels(List<String> labels) {
    int banks = banks(labels);
    return banks == 0
        ? TenFive.nominal()
        : BIOSEMI.contains(banks * BANK_SIZE) ? named("biosemi-" + banks * BANK_SIZE) : NONE;
  }

  /**
   * How many banks the labels reach into; 0 if they are not of that kind, so that C3 means what it
   * does in the 10-05 system.
   */
  public static int banks(List<String> labels) {
    List<Matcher> banked =
        labels.stream().map(ChannelNames::key).map(BANK::matcher).filter(Matcher::matches).toList();
    // E1, E2 and so on are EGI's names, and those of channels without one.
    boolean numbered =
        banked.stream()
            .anyMatch(
                match ->
                    Integer.parseInt(match.group(2)) > BANK_SIZE / 2
                        && !match.group(1).equals("e"));
    if (!numbered || 2 * banked.size() < labels.size()) {
      return 0;
    }
    return banked.stream().anyMatch(match -> Integer.parseInt(match.group(2)) > BANK_SIZE)
        ? Integer.MAX_VALUE / BANK_SIZE
        : banked.stream().mapToInt(match -> match.group(1).charAt(0) - 'a' + 1).max().orElseThrow();
  }

  public static long tenFiveCount(List<String> labels) {
    return banks(labels) > 0
        ? 0
        : Arrays.stream(new ChannelNames(TenFive.nominal().names()).indicesOf(labels))
            .filter(row -> row >= 0)
            .count();
  }

  /** Whether the electrodes have their places on the nominal sphere, and so were not measured. */
  public static boolean areNominal(Montage montage) {
    return montage.size() > 0
        && Stream.concat(
                Stream.of(TenFive.nominal()),
                BIOSEMI.stream()
                    .filter(
                        size -> BANK.matcher(ChannelNames.key(montage.names().get(0))).matches())
                    .map(size -> named("biosemi-" + size)))
            .anyMatch(
                cap -> {
                  int[] known = new ChannelNames(cap.names()).indicesOf(montage.names());
                  return IntStream.range(0, known.length)
                      .allMatch(
                          i ->
                              known[i] >= 0
                                  && cap.positions()
                                          .get(known[i])
                                          .distance(montage.positions().get(i))
                                      < 1e-3);
                });
  }

  /**
   * Places on the nominal sphere, carried to a head on which the 10-05 system has been measured
   * out.
   */
  public static Points carried(Points nominal, Montage tenFive) {
    Points system = TenFive.nominal().positions();
    if (nominal.list().stream().allMatch(p -> system.get(system.nearest(p)).distance(p) < 1e-3)) {
      return tenFive
          .positions()
          .select(nominal.list().stream().mapToInt(system::nearest).toArray());
    }
    Sphere sphere = sphere();
    Matrix places =
        SphericalSpline.weights(
                system.map(sphere::direction).list(), nominal.map(sphere::direction).list(), 1e-7)
            .times(tenFive.positions().toMatrix());
    return new Points(
        tenFive.positions().frame(),
        IntStream.range(0, nominal.size()).mapToObj(i -> Vec3.of(places.data(), 3 * i)).toList());
  }

  /** EGI's nets end with the vertex, which data call Cz, VREF or by its number. */
  public static Montage withVertexAs(Montage net, List<String> labels) {
    List<String> names = new ArrayList<>(net.names());
    if (names.size() > 1
        && names.get(0).equals("E1")
        && names.get(names.size() - 1).equals("Cz")
        && !labels.contains("Cz")) {
      labels.stream()
          .filter(label -> ChannelNames.key(label).matches("vref|vertexreference|e" + names.size()))
          .findFirst()
          .ifPresent(label -> names.set(names.size() - 1, label));
    }
    return new Montage(names, net.positions(), net.others());
  }

  private static Sphere sphere() {
    return Sphere.fit(TenFive.nominal().positions()).orElseThrow();
  }

  /** A line has a label and then a 10-05 name, BESA's two angles, or x, y and z. */
  private static Montage read(String cap) {
    List<List<String>> lines;
    try (InputStream in =
        Objects.requireNonNull(
            StandardCaps.class.getResourceAsStream("/sulcus/caps/" + cap + ".txt"))) {
      lines = Text.decode(in.readAllBytes()).lines().map(line -> Text.split(line, " ")).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Montage nominal = TenFive.nominal();
    Sphere sphere = sphere();
    List<Vec3> places =
        lines.stream()
            .map(
                line -> {
                  if (line.size() == 2) {
                    return nominal.positions().get(nominal.names().indexOf(line.get(1)));
                  }
                  double[] values =
                      line.stream().skip(1).mapToDouble(Double::parseDouble).toArray();
                  return values.length == 3
                      ? Vec3.of(values, 0)
                      : sphere.at(
                          Vec3.spherical(
                              Math.toRadians(TO_NOMINAL * values[0]), Math.toRadians(values[1])));
                })
            .toList();
    List<String> names = lines.stream().map(line -> line.get(0)).toList();
    if (!cap.startsWith("egi")) {
      return new Montage(names, new Points(Frame.HEAD, places), nominal.others());
    }
    List<Integer> order =
        List.of(DigitisedPoint.NASION, DigitisedPoint.LEFT_EAR, DigitisedPoint.RIGHT_EAR);
    Montage net =
        new Montage(
            names.subList(3, names.size()),
            new Points(Frame.UNKNOWN, places.subList(3, places.size())),
            IntStream.range(0, 3)
                .mapToObj(
                    i ->
                        new DigitisedPoint(
                            DigitisedPoint.Kind.FIDUCIAL, order.get(i), places.get(i)))
                .toList());
    return net.transformed(net.landmarks().orElseThrow().toHead());
  }
}
