package sulcus.io.fieldtrip;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.mat.ToolboxChannels;
import sulcus.io.mat.Value;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/** An {@code elec} or {@code grad} structure. */
record SensorDefinition(Value struct, Path file, Monitor monitor) {
  private static final Pattern NOSE_FIRST =
      Pattern.compile("(ctf|4d|bti|yokogawa|ricoh|eeglab|als).*");
  private static final Pattern RIGHT_FIRST = Pattern.compile("(neuromag|itab|captrak).*");
  private static final Pattern BALANCE = Pattern.compile("G([123])BR");

  static boolean isDefinition(Value struct) {
    return struct.fields().contains("label")
        && Stream.of("elecpos", "chanpos", "coilpos", "pnt").anyMatch(struct.fields()::contains);
  }

  boolean isMeg() {
    return Stream.of("coilpos", "coilori", "ori").anyMatch(struct.fields()::contains);
  }

  private List<String> labels() {
    return struct.get("label").texts();
  }

  private String system() {
    return Text.lower(struct.get("coordsys").text());
  }

  /** The first of these fields that has a row for each label. */
  private List<Vec3> perLabel(String... fields) {
    int count = labels().size();
    return Stream.of(fields)
        .map(field -> struct.get(field).points())
        .filter(points -> points.size() == count)
        .findFirst()
        .orElse(List.of());
  }

  /** The points and any fiducials, turned. */
  private MontageBuilder gather(List<String> names, List<Vec3> points, UnaryOperator<Vec3> turn) {
    MontageBuilder builder = new MontageBuilder(file, monitor);
    for (int i = 0; i < points.size(); i++) {
      builder.add(names.get(i), turn.apply(points.get(i)));
    }
    List<String> fiducials = struct.get("fid").get("label").texts();
    List<Vec3> places =
        struct.get("fid").get(struct.get("fid").fields().contains("pos") ? "pos" : "pnt").points();
    for (int i = 0; i < Math.min(fiducials.size(), places.size()); i++) {
      builder.add(fiducials.get(i), turn.apply(places.get(i)));
    }
    return builder;
  }

  Montage electrodes() {
    boolean noseFirst = NOSE_FIRST.matcher(system()).matches();
    // With a tra, the rows of elecpos need not be the labels'.
    List<Vec3> points = perLabel("chanpos", "elecpos", "pnt");
    if (points.stream().noneMatch(Vec3::isFinite)) {
      points = perLabel("elecpos", "pnt");
    }
    String unit = struct.get("unit").text();
    MontageBuilder builder =
        gather(labels(), points, p -> noseFirst ? ToolboxChannels.fromNoseFirst(p) : p);
    return noseFirst || RIGHT_FIRST.matcher(system()).matches()
        ? builder.buildUpright(unit)
        : builder.build(unit, Frame.UNKNOWN);
  }

  /** The MEG channels, with the file's own axes as the device frame. */
  Sensors coils() {
    List<String> labels = labels();
    List<String> types = struct.get("chantype").texts();
    List<Channel> channels = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      ChannelType type = ToolboxChannels.type(i < types.size() ? types.get(i) : "", labels.get(i));
      channels.add(
          Channel.of(
              labels.get(i),
              type == ChannelType.EEG ? megType(labels.get(i)).orElse(ChannelType.MAG) : type));
    }
    Sensors plain = Sensors.of(channels);
    List<Vec3> places = perLabel("chanpos");
    List<Vec3> normals = perLabel("chanori");
    int[] rows =
        places.isEmpty() || normals.isEmpty()
            ? new int[0]
            : Arrays.stream(plain.indices(c -> c.type().isMeg()))
                .filter(i -> places.get(i).norm() > 0 && normals.get(i).norm() > 0)
                .toArray();
    if (rows.length == 0) {
      monitor.warn(
          file
              + ": its MEG sensors have no chanpos and chanori, so their places are unknown. Pass"
              + " them through ft_datatype_sens.");
      return plain;
    }
    Montage scaled =
        gather(plain.names(rows), Arrays.stream(rows).mapToObj(places::get).toList(), p -> p)
            .build(struct.get("unit").text(), Frame.DEVICE);
    int grade = grade();
    List<Vec3> gradients = plain.good(ChannelType.GRAD).length > 0 ? gradients(normals) : List.of();
    Set<String> unknown = new TreeSet<>();
    for (int i : rows) {
      Channel channel = channels.get(i);
      Vec3 normal = normals.get(i).unit();
      boolean planar = channel.type() == ChannelType.GRAD;
      Vec3 along = planar ? gradients.get(i) : Math.abs(normal.x()) < 0.9 ? Vec3.X : Vec3.Y;
      Vec3 x = along.minus(normal.times(along.dot(normal))).unit();
      int shape = shape(planar, i < types.size() && types.get(i).equals("megmag"));
      if (shape == 0 || !(x.norm() > 0)) {
        unknown.add(channel.name());
        continue;
      }
      Vec3 origin = scaled.positions().get(scaled.names().indexOf(channel.name()));
      channels.set(
          i,
          new Channel(
              channel.name(),
              channel.type(),
              false,
              null,
              new Coil(shape, grade, origin, x, normal.cross(x), normal)));
    }
    if (!unknown.isEmpty()) {
      monitor.warn(
          file
              + ": the coils of "
              + Text.list(unknown)
              + " are of an unknown kind, and have no geometry. Set grad.type to ctf, yokogawa,"
              + " neuromag or bti.");
    }
    Transform toHead = deviceToHead(scaled);
    List<DigitisedPoint> fiducials =
        toHead == null
            ? List.of()
            : scaled.others().stream()
                .map(p -> new DigitisedPoint(p.kind(), p.number(), toHead.apply(p.position())))
                .toList();
    return new Sensors(channels, fiducials, toHead, List.of(), List.of());
  }

  /** The type that a label of Neuromag, CTF or Yokogawa announces. */
  static Optional<ChannelType> megType(String label) {
    if (label.matches("MEG ?\\d{3}[23]")) {
      return Optional.of(ChannelType.GRAD);
    }
    return label.matches("MEG ?\\d+|M[LRZ][CFOPT]\\d\\d|AG\\d{3}")
        ? Optional.of(ChannelType.MAG)
        : Optional.empty();
  }

  /** The FIF number of a coil of this system, or 0. */
  private int shape(boolean planar, boolean magnetometer) {
    String make = Text.lower(struct.get("type").text());
    if (make.startsWith("neuromag122")) {
      return 2;
    }
    if (make.startsWith("neuromag")) {
      return planar ? 3012 : 3024;
    }
    if (planar) {
      return 0;
    }
    if (make.matches("(bti|4d).*")) {
      return magnetometer ? 4001 : 4002;
    }
    if (magnetometer) {
      return 2000;
    }
    return make.startsWith("ctf") ? 5001 : make.matches("(yokogawa|ricoh).*") ? 6001 : 0;
  }

  /**
   * For each planar channel, the direction from the coil that it subtracts to the one that it adds.
   */
  private List<Vec3> gradients(List<Vec3> normals) {
    List<Vec3> coils = struct.get("coilpos").points();
    List<Vec3> facing = struct.get("coilori").points();
    List<Vec3> centres = perLabel("chanpos");
    double[] weights = struct.get("tra").numbers();
    int count = normals.size();
    if (weights.length != count * coils.size()) {
      return Collections.nCopies(count, Vec3.ZERO);
    }
    return IntStream.range(0, count)
        .mapToObj(
            c ->
                IntStream.range(0, coils.size())
                    .boxed()
                    // After a projection a channel draws on all coils, but most on its own two.
                    .sorted(Comparator.comparingDouble(k -> -Math.abs(weights[k * count + c])))
                    .limit(2)
                    .map(
                        k ->
                            coils
                                .get(k)
                                .minus(centres.get(c))
                                .times(weights[k * count + c] * facing.get(k).dot(normals.get(c))))
                    .reduce(Vec3.ZERO, Vec3::plus))
        .toList();
  }

  private int grade() {
    List<String> applied =
        struct.get("balance").get("current").texts().stream()
            .filter(name -> !name.isEmpty() && !name.equals("none"))
            .toList();
    if (!applied.isEmpty()) {
      monitor.warn(
          file
              + ": its MEG channels were mixed by "
              + Text.list(applied)
              + ", which is not read and will be missing from a lead field. Undo it in FieldTrip,"
              + " or use the original recording.");
    }
    return applied.stream()
        .map(BALANCE::matcher)
        .filter(Matcher::matches)
        .mapToInt(match -> Integer.parseInt(match.group(1)))
        .max()
        .orElse(0);
  }

  private @Nullable Transform deviceToHead(Montage points) {
    Optional<Landmarks> landmarks = points.landmarks();
    if (landmarks.isPresent()) {
      return landmarks.get().toHead();
    }
    boolean noseFirst = NOSE_FIRST.matcher(system()).matches();
    if (!noseFirst && !RIGHT_FIRST.matcher(system()).matches()) {
      monitor.warn(
          file
              + " does not say where the head was among its MEG sensors. Set grad.coordsys to ctf"
              + " or neuromag, whichever they are in.");
      return null;
    }
    monitor.note(
        file
            + " has no fiducials; its MEG sensors are taken to be in "
            + system()
            + " head coordinates, as it says.");
    return noseFirst
        ? new Transform(Frame.DEVICE, Frame.HEAD, Vec3.Y, Vec3.X.times(-1), Vec3.Z, Vec3.ZERO)
        : Transform.identity(Frame.DEVICE, Frame.HEAD);
  }
}
