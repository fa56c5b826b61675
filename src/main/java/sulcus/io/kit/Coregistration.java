package sulcus.io.kit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.bids.BidsFile;
import sulcus.signal.Channel;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/**
 * Places the head in the helmet, by coils that both the MEG system and a digitiser have located.
 */
final class Coregistration {
  static final String MARKERS = "mrk";
  static final String POINTS = "elp";
  static final String SHAPE = "hsp";
  private static final int MARKER_SLOTS = 8;
  private static final int MOST_COILS = 5;
  private static final double DOUBTFUL_MM = 10;
  private final KitFile file;
  private final Reading reading;
  private final List<Path> companions = new ArrayList<>();

  Coregistration(KitFile file, Reading reading) {
    this.file = file;
    this.reading = reading;
  }

  /** The files that {@link #place} has read. */
  List<Path> companions() {
    return companions;
  }

  /** The coils that the MEG system has located, numbered from 1, in the device frame. */
  static List<DigitisedPoint> markers(KitFile file) {
    List<DigitisedPoint> markers = new ArrayList<>();
    if (file.count(KitFile.Section.COREGISTRATION) > 0) {
      // A flag and two 4 × 4 matrices come first. A marker has four flags, its place in an MRI, and
      // its place here.
      ByteBuffer record = file.record(KitFile.Section.COREGISTRATION, 0);
      for (int i = 0; i < Math.min(MARKER_SLOTS, record.getInt(260)); i++) {
        int at = 264 + 64 * i;
        Vec3 place = KitChannel.toDevice(KitFile.point(record, at + 40));
        if (record.getInt(at + 12) != 0 && place.isFinite()) {
          markers.add(new DigitisedPoint(DigitisedPoint.Kind.HEAD_COIL, i + 1, place));
        }
      }
    }
    return markers;
  }

  /**
   * The sensors with all that is known of the head. A file that is named replaces the recording's
   * own part.
   */
  Sensors place(List<Channel> channels) throws IOException {
    Optional<Path> markerFile = companion(MARKERS);
    List<DigitisedPoint> markers =
        markerFile
            .map(path -> Formats.guarded(path, "KIT marker", () -> markers(new KitFile(path))))
            .orElseGet(() -> markers(file));
    if (markerFile.isPresent() && markers.isEmpty()) {
      throw InputException.in(
          markerFile.get(),
          "it holds no located marker coil. Estimate the markers in MEG160 and save it, or give"
              + " ‘reading option’ mrk= another file.");
    }
    Optional<Path> pointFile = companion(POINTS);
    Optional<Path> shapeFile = companion(SHAPE);
    Montage digitised = pointFile.isPresent() ? points(pointFile.get()) : embedded();
    Optional<Montage> shape = shapeFile.map(this::montage);
    Optional<Landmarks> landmarks =
        digitised.landmarks().or(() -> shape.flatMap(Montage::landmarks));
    Sensors sensors = Sensors.of(channels);
    if (landmarks.isPresent()) {
      Transform toHead = landmarks.get().toHead();
      Montage head = digitised.transformed(toHead);
      List<DigitisedPoint> others = new ArrayList<>(head.others());
      if (shape.isPresent()) {
        others.removeIf(point -> point.kind() == DigitisedPoint.Kind.HEAD_SHAPE);
        // A head shape that brings fiducials may have been measured in axes of its own.
        Montage scalp =
            shape.get().transformed(shape.get().landmarks().map(Landmarks::toHead).orElse(toHead));
        scalp.others().stream()
            .filter(p -> p.kind() == DigitisedPoint.Kind.HEAD_SHAPE || head.landmarks().isEmpty())
            .forEach(others::add);
        others.addAll(numbered(DigitisedPoint.Kind.HEAD_SHAPE, scalp.positions().list()));
      }
      sensors = sensors.withMontage(new Montage(head.names(), head.positions(), others));
    }
    return new Sensors(
        sensors.channels(),
        sensors.digitised(),
        fit(markers, sensors.digitised()),
        List.of(),
        List.of());
  }

  /** A path as given, or else beside the recording. */
  private Optional<Path> companion(String key) {
    Optional<Path> path =
        reading
            .option(key)
            .map(Path::of)
            .map(given -> Files.exists(given) ? given : file.path().resolveSibling(given));
    if (path.isPresent() && !Files.isRegularFile(path.get())) {
      throw new InputException(
          "‘reading option’ "
              + key
              + "= names "
              + path.get()
              + ", but there is no such file. Check the path.");
    }
    Optional<Path> found = path.or(() -> inStudy(key));
    found.ifPresent(companions::add);
    return found;
  }

  /** BIDS keeps the markers of a run, and the digitiser's two files, beside the recording. */
  private Optional<Path> inStudy(String key) {
    Optional<Path> found =
        BidsFile.of(file.path())
            .filter(run -> run.suffix().equals("meg"))
            .flatMap(
                run -> {
                  Map<String, String> entities = new HashMap<>(run.entities());
                  // Of markers that were measured before and after a run, the first count.
                  Stream<String> kinds =
                      key.equals(MARKERS)
                          ? Stream.of(run.entity("acq"), "pre", "post")
                          : Stream.of(key.toUpperCase(Locale.ROOT), key);
                  return kinds
                      .flatMap(
                          kind -> {
                            entities.put("acq", kind);
                            BidsFile wanted =
                                new BidsFile(
                                    run.path(),
                                    Map.copyOf(entities),
                                    run.suffix(),
                                    run.extension());
                            return Stream.of(".mrk", ".sqd", ".pos", ".txt", ".elp", ".hsp")
                                .flatMap(
                                    ending ->
                                        wanted
                                            .sidecar(
                                                key.equals(MARKERS) ? "markers" : "headshape",
                                                ending)
                                            .stream())
                                .filter(
                                    path ->
                                        !key.equals(POINTS)
                                            || String.valueOf(path.getFileName()).contains("acq-"));
                          })
                      .findFirst();
                });
    found.ifPresent(
        path ->
            reading
                .monitor()
                .note(file.path().getFileName() + " is read with " + path.getFileName() + "."));
    return found;
  }

  private Montage montage(Path path) {
    Montage read =
        Formats.read(path, new Reading(Montage.class, Map.of(), reading.monitor()))
            .first(Montage.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        path,
                        "it holds no digitised points. Give ‘reading option’ elp= and hsp= the"
                            + " digitiser's files."));
    return read.transformed(Transform.identity(read.positions().frame(), Frame.UNKNOWN));
  }

  /**
   * Fiducials and coils. A bare list of points is the nasion, the left and the right ear, then the
   * coils.
   */
  private Montage points(Path path) {
    Montage read = montage(path);
    if (read.landmarks().isPresent()
        && read.others().stream().anyMatch(p -> p.kind() == DigitisedPoint.Kind.HEAD_COIL)) {
      return read;
    }
    List<DigitisedPoint> points = new ArrayList<>(read.others());
    List<Vec3> list = read.positions().list();
    int first = read.landmarks().isPresent() ? 0 : 3;
    if (list.size() < first + 3 || list.size() > first + MOST_COILS) {
      throw InputException.in(
          path,
          "‘reading option’ elp= needs the nasion, the left and the right ear point, and three to"
              + " five coils, but this file holds other points. Name the digitiser's point file.");
    }
    int[] order = {DigitisedPoint.NASION, DigitisedPoint.LEFT_EAR, DigitisedPoint.RIGHT_EAR};
    IntStream.range(0, first)
        .forEach(
            i ->
                points.add(
                    new DigitisedPoint(DigitisedPoint.Kind.FIDUCIAL, order[i], list.get(i))));
    if (first > 0) {
      reading
          .monitor()
          .note(
              path
                  + ": its points are taken as the nasion, the left ear, the right ear, and then"
                  + " the coils.");
    }
    points.addAll(numbered(DigitisedPoint.Kind.HEAD_COIL, list.subList(first, list.size())));
    return new Montage(List.of(), new Points(Frame.UNKNOWN, List.of()), points);
  }

  private static List<DigitisedPoint> numbered(DigitisedPoint.Kind kind, List<Vec3> places) {
    return IntStream.range(0, places.size())
        .mapToObj(i -> new DigitisedPoint(kind, i + 1, places.get(i)))
        .toList();
  }

  /**
   * The points that the coregistration program stores in an export; those of the head shape have no
   * name.
   */
  private Montage embedded() {
    MontageBuilder builder = new MontageBuilder(file.path(), reading.monitor());
    for (int i = 0; i < file.count(KitFile.Section.DIGITISED); i++) {
      ByteBuffer record = file.record(KitFile.Section.DIGITISED, i);
      String name = KitFile.name(record, 0, 8);
      Vec3 place = KitFile.point(record, 8);
      if (name.isEmpty()) {
        builder.add(DigitisedPoint.Kind.HEAD_SHAPE, place);
      } else if (!name.matches("(?i)hpi_\\d")) {
        builder.add(name, place);
      } else if (place.isFinite()) {
        builder.add(new DigitisedPoint(DigitisedPoint.Kind.HEAD_COIL, name.charAt(4) - '0', place));
      }
    }
    return builder.isEmpty()
        ? new Montage(List.of(), new Points(Frame.UNKNOWN, List.of()), List.of())
        : builder.build("mm", Frame.UNKNOWN);
  }

  private @Nullable Transform fit(List<DigitisedPoint> markers, List<DigitisedPoint> digitised) {
    Map<Integer, Vec3> coils = new HashMap<>();
    digitised.stream()
        .filter(p -> p.kind() == DigitisedPoint.Kind.HEAD_COIL)
        .forEach(p -> coils.put(p.number(), p.position()));
    List<DigitisedPoint> shared =
        markers.stream().filter(marker -> coils.containsKey(marker.number())).toList();
    if (shared.size() < 3) {
      Consumer<String> tell =
          companions.isEmpty() ? reading.monitor()::note : reading.monitor()::warn;
      tell.accept(
          file.path()
              + ": the head's place in the helmet is unknown. It takes three coils that were both"
              + " located (here "
              + markers.size()
              + ") and digitised (here "
              + coils.size()
              + "). To image sources, add ‘reading option’ mrk=FILE,elp=FILE.");
      return null;
    }
    Points device =
        new Points(Frame.DEVICE, shared.stream().map(DigitisedPoint::position).toList());
    Points head =
        new Points(
            Frame.HEAD,
            shared.stream()
                .map(marker -> Objects.requireNonNull(coils.get(marker.number())))
                .toList());
    Transform transform = RigidMotion.fit(device, head);
    double worst = RigidMotion.worstMisfit(transform, device, head);
    String fitted =
        file.path()
            + ": "
            + shared.size()
            + " marker coils fit their digitised places to within "
            + Text.number(worst, 2)
            + " mm.";
    if (worst > DOUBTFUL_MM) {
      reading
          .monitor()
          .warn(fitted + " Check that the files are of one session, with the coils in one order.");
    } else {
      reading.monitor().note(fitted);
    }
    return transform;
  }
}
