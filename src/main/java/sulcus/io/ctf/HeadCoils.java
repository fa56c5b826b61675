package sulcus.io.ctf;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.signal.DigitisedPoint;

/**
 * Where the head coils were, from the {@code .hc} file.
 *
 * @param toHead from CTF's head frame, which has x to the nasion coil and y to the left
 * @param points the coils in the head frame; three of them are its fiducials
 */
record HeadCoils(Transform toHead, Transform deviceToHead, List<DigitisedPoint> points) {
  private static final int SPARE = 4;
  private static final double MISFIT_MM = 1;

  /** Empty if the coils were not located. */
  static Optional<HeadCoils> read(Path file, Monitor monitor) {
    Lines lines = Lines.read(file);
    if (lines.texts().stream().anyMatch(line -> Text.lower(line).contains("unable"))) {
      return Optional.empty();
    }
    Map<Integer, Vec3> standard = new TreeMap<>();
    Map<Integer, Vec3> dewar = new TreeMap<>();
    Map<Integer, Vec3> head = new TreeMap<>();
    int[] filled = lines.filled();
    for (int i = 0; i < filled.length; i += 4) {
      String title = Text.lower(lines.text(filled[i]));
      if (i + 3 >= filled.length) {
        throw lines.fault(filled[i], "a coil lacks its x, y and z");
      }
      Vec3 place =
          new Vec3(
              lines.number(filled[i + 1], 2),
              lines.number(filled[i + 2], 2),
              lines.number(filled[i + 3], 2));
      Map<Integer, Vec3> group =
          !title.contains("measured") ? standard : title.contains("to head") ? head : dewar;
      int number = number(title);
      if (number > 0) {
        group.putIfAbsent(number, place.times(10));
      }
    }
    if (head.isEmpty() && dewar.isEmpty()) {
      return Optional.empty();
    }
    List<Integer> both = head.keySet().stream().filter(dewar::containsKey).toList();
    if (!both.containsAll(List.of(1, 2, 3))) {
      throw InputException.in(
          file,
          "it lacks the nasion, left ear or right ear coil, relative to the dewar or to the head."
              + " Copy it again, or give the coils these names.");
    }
    if (dewar.equals(standard) && !file.toString().matches("(?is).*(noise|empty)[^/\\\\]*")) {
      monitor.warn(
          file
              + ": the head coils are at their standard places, so the head was not located and"
              + " sources cannot be placed. Take the .hc file of a run in which it was.");
    }
    return Optional.of(fitted(file, both, dewar, head, monitor));
  }

  /** A fiducial's number, that of the spare coil, or 0. */
  private static int number(String title) {
    return title.contains("left ear")
        ? DigitisedPoint.LEFT_EAR
        : title.contains("right ear")
            ? DigitisedPoint.RIGHT_EAR
            : title.contains("spare")
                ? SPARE
                : Text.split(title, "\\s+").stream()
                    .mapToInt(MontageBuilder::fiducial)
                    .max()
                    .orElse(0);
  }

  private static HeadCoils fitted(
      Path file,
      List<Integer> numbers,
      Map<Integer, Vec3> dewar,
      Map<Integer, Vec3> head,
      Monitor monitor) {
    Points own = new Points(Frame.UNKNOWN, numbers.stream().map(head::get).toList());
    Transform toHead = new Landmarks(Frame.UNKNOWN, own.get(1), own.get(0), own.get(2)).toHead();
    Points onHead = toHead.apply(own);
    Points inDevice =
        Resource.DEWAR_TO_DEVICE.apply(
            new Points(Frame.UNKNOWN, numbers.stream().map(dewar::get).toList()));
    Transform deviceToHead = RigidMotion.fit(inDevice, onHead);
    double misfit = RigidMotion.worstMisfit(deviceToHead, inDevice, onHead);
    if (!(misfit < MISFIT_MM)) {
      monitor.warn(
          file
              + ": its coils in the dewar and on the head disagree by "
              + Text.number(misfit, 2)
              + " mm, so the head's place is in doubt. Check whether the file was edited.");
    }
    return new HeadCoils(
        toHead,
        deviceToHead,
        IntStream.range(0, own.size())
            .mapToObj(
                i ->
                    new DigitisedPoint(
                        i < 3 ? DigitisedPoint.Kind.FIDUCIAL : DigitisedPoint.Kind.HEAD_COIL,
                        numbers.get(i),
                        onHead.get(i)))
            .toList());
  }
}
