package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.dicom.Plane;

/** The geometry in the text that ImageJ's DICOM reader and Bio-Formats attach to an image. */
final class HeaderKeys {
  private static final String POSITION = "0020,0032";

  private HeaderKeys() {}

  static boolean isDicom(ImagePlus image) {
    return !values(text(image, 1), POSITION).isEmpty();
  }

  static Optional<Volume> volume(ImagePlus image, CalibratedStack pixels, Monitor monitor) {
    Optional<Transform> toWorld = isDicom(image) ? dicom(image, pixels) : nifti(image, pixels);
    toWorld.ifPresent(
        found -> {
          Calibration calibration = image.getCalibration();
          if (calibration.scaled()
              && Math.abs(
                      calibration.pixelWidth
                              * found.y().norm()
                              / (calibration.pixelHeight * found.x().norm())
                          - 1)
                  > 0.01) {
            throw pixels.refusal("was rescaled or turned");
          }
        });
    return toWorld.map(
        found ->
            unchecked(
                pixels.on(found, Volume.Space.SCANNER, Vec3.ZERO),
                pixels,
                "its file cannot be read",
                monitor));
  }

  /** Warns that a volume's pixels could not be compared with its file's. */
  static Volume unchecked(Volume volume, CalibratedStack pixels, String cause, Monitor monitor) {
    monitor.warn(
        "The image \""
            + pixels.title()
            + "\" is placed by its header's text alone, since "
            + cause
            + ". That is right only if it was not flipped, turned or shifted. Open Brain Data opens"
            + " it safely.");
    return volume;
  }

  /** A slice's own header if it has one, and otherwise the image's. */
  private static String text(ImagePlus image, int slice) {
    String label = Objects.requireNonNullElse(image.getStack().getSliceLabel(slice), "");
    return label.contains(POSITION)
        ? label
        : Objects.requireNonNullElse(image.getInfoProperty(), "");
  }

  /**
   * A key's values, from lines such as "key name: 1\2" and "key name #3 = 1\2", in the order of
   * their numbers.
   */
  private static List<double[]> values(String text, String key) {
    return Pattern.compile(
            "(?m)^\\s*" + Pattern.quote(key) + "(?: [^#=:\\n]*)?(?:#(\\d{1,9}) *)?[=:](.*)$")
        .matcher(text)
        .results()
        .sorted(
            Comparator.comparingInt(
                line -> line.group(1) == null ? 0 : Integer.parseInt(line.group(1))))
        .map(
            line ->
                Text.split(line.group(2), "\\\\").stream()
                    .flatMapToDouble(part -> Text.parse(part).stream())
                    .toArray())
        .toList();
  }

  private static double[] first(String text, String key) {
    return values(text, key).stream().findFirst().orElse(new double[0]);
  }

  private static boolean differs(String text, String key, int size) {
    return Arrays.stream(first(text, key)).anyMatch(stated -> stated != size);
  }

  private static Optional<Transform> dicom(ImagePlus image, CalibratedStack pixels) {
    String header = text(image, 1);
    List<double[]> positions = values(header, POSITION);
    List<double[]> instances = values(header, "0020,0013");
    if (positions.size() == 1) {
      positions =
          IntStream.rangeClosed(1, pixels.depth())
              .mapToObj(slice -> first(text(image, slice), POSITION))
              .toList();
    } else if (instances.size() == positions.size()
        && instances.stream().allMatch(number -> number.length == 1)) {
      // Bio-Formats orders slices by instance number, whichever file it looked at first.
      positions =
          IntStream.range(0, positions.size())
              .boxed()
              .sorted(Comparator.comparingDouble(k -> instances.get(k)[0]))
              .map(positions::get)
              .toList();
    }
    List<Plane> planes =
        positions.stream()
            .flatMap(
                position ->
                    Plane.of(position, first(header, "0020,0037"), first(header, "0028,0030"))
                        .stream())
            .toList();
    if (planes.isEmpty()) {
      return Optional.empty();
    }
    if (planes.size() > 1 && planes.stream().distinct().count() == 1) {
      throw new InputException(
          "The image \""
              + pixels.title()
              + "\" has the position of only one slice, and its DICOM files cannot be found. Open"
              + " them with Open Brain Data, or convert them to NIfTI.");
    }
    if (planes.size() != pixels.depth()
        || differs(header, "0028,0011", pixels.width())
        || differs(header, "0028,0010", pixels.height())
        || header.contains("MOSAIC")) {
      throw pixels.refusal("is not of the size that its DICOM header gives, or is a mosaic");
    }

    try {
      return Optional.of(
          Plane.stack(
                  planes,
                  pixels.width(),
                  pixels.height(),
                  Arrays.stream(first(header, "0018,0050")).findFirst().orElse(1))
              .toWorld());
    } catch (InputException e) {
      InputException refusal = pixels.refusal("has slices that are missing or out of order");
      refusal.addSuppressed(e);
      throw refusal;
    }
  }

  private static Optional<Transform> nifti(ImagePlus image, CalibratedStack pixels) {
    String header = text(image, 1);
    double[] columns =
        IntStream.range(0, 12)
            .mapToObj(
                k -> first(header, "Affine transform " + "XYZ".charAt(k % 3) + "[" + k / 3 + "]"))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    Optional<Transform> sform =
        Optional.of(columns)
            .filter(all -> all.length == 12)
            .map(
                all ->
                    new Transform(
                        Frame.VOXEL,
                        Frame.MRI,
                        Vec3.of(all, 0),
                        Vec3.of(all, 3),
                        Vec3.of(all, 6),
                        Vec3.of(all, 9)))
            .filter(affine -> affine.determinant() != 0);
    if (sform.isPresent()
        && (differs(header, "SizeX", pixels.width())
            || differs(header, "SizeY", pixels.height())
            || differs(header, "SizeZ", pixels.depth()))) {
      throw pixels.refusal("is not of the size that its header gives");
    }
    return sform;
  }
}
