package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * An image's place in the world, as kept in its ImageJ properties, with the fingerprint of the
 * pixels for which it holds.
 */
public record Anchor(Grid grid, Volume.Space space, Vec3 surfaceOffset, Fingerprint fingerprint) {
  private static final String AFFINE = "sulcus.affine";
  private static final String SIZE = "sulcus.size";
  private static final String SPACE = "sulcus.space";
  private static final String OFFSET = "sulcus.offset";
  private static final String FINGERPRINT = "sulcus.fingerprint";

  static Anchor of(Volume volume) {
    return new Anchor(
        volume.grid(), volume.space(), volume.surfaceOffset(), Fingerprint.of(volume));
  }

  /** Whether Sulcus has laid the image out, upright. */
  static boolean isOn(ImagePlus image) {
    return image.getProp(AFFINE) != null;
  }

  public static Optional<Anchor> in(ImagePlus image) {
    if (!isOn(image)) {
      return Optional.empty();
    }
    Function<String, double[]> numbers =
        key ->
            Text.split(image.getProp(key), " ").stream().mapToDouble(Double::parseDouble).toArray();
    try {
      double[] affine = numbers.apply(AFFINE);
      int[] size = Arrays.stream(numbers.apply(SIZE)).mapToInt(n -> (int) n).toArray();
      return Optional.of(
          new Anchor(
              new Grid(
                  size[0],
                  size[1],
                  size[2],
                  new Transform(
                      Frame.VOXEL,
                      Frame.MRI,
                      Vec3.of(affine, 0),
                      Vec3.of(affine, 3),
                      Vec3.of(affine, 6),
                      Vec3.of(affine, 9))),
              Text.constant(Volume.Space.class, image.getProp(SPACE)).orElseThrow(),
              Vec3.of(numbers.apply(OFFSET), 0),
              Fingerprint.decoded(size, image.getProp(FINGERPRINT))));
    } catch (RuntimeException e) {
      throw new InputException(
          "The sulcus properties of the image \""
              + image.getTitle()
              + "\" are damaged. Open its file again with Open Brain Data.",
          e);
    }
  }

  void attachTo(ImagePlus image) {
    image.setProp(AFFINE, text(grid.step(0), grid.step(1), grid.step(2), grid.position(0)));
    image.setProp(SIZE, grid.nx() + " " + grid.ny() + " " + grid.nz());
    image.setProp(SPACE, Text.id(space));
    image.setProp(OFFSET, text(surfaceOffset));
    image.setProp(FINGERPRINT, fingerprint.encoded());
  }

  private static String text(Vec3... vectors) {
    return Arrays.stream(vectors)
        .flatMapToDouble(v -> Arrays.stream(v.toArray()))
        .mapToObj(Double::toString)
        .collect(Collectors.joining(" "));
  }

  /** The origin for ImageJ's calibration, which moves it in a crop unless it is exactly zero. */
  static Vec3 origin(Grid grid) {
    return grid.toWorld().inverse().shift().plus(new Vec3(1e-7, 1e-7, 0));
  }

  /** Places pixels that were shown with this anchor and may have been edited since. */
  Volume follow(CalibratedStack pixels, Calibration calibration, Monitor monitor) {
    Vec3 spacing =
        new Vec3(
            calibration.pixelWidth / grid.step(0).norm(),
            calibration.pixelHeight / grid.step(1).norm(),
            grid.nz() == 1 ? 1 : calibration.pixelDepth / grid.step(2).norm());
    if (spacing.distance(new Vec3(1, 1, 1)) > 1e-3 || pixels.depth() != grid.nz()) {
      throw pixels.refusal("was rescaled or resliced, or its slices or voxel size have changed");
    }
    int left = (int) Math.round(origin(grid).x() - calibration.xOrigin);
    int top = (int) Math.round(origin(grid).y() - calibration.yOrigin);
    if (pixels.width() == grid.nx() && pixels.height() == grid.ny()) {
      return place(pixels, monitor);
    }
    if (!fingerprint.isMostlyKeptIn(
        Fingerprint.ofPart(
            fingerprint.size(), pixels.values(), pixels.width(), pixels.height(), left, top))) {
      throw pixels.refusal("has another size, and does not match a plain crop of what it was");
    }
    return volume(
        pixels,
        Transform.translation(Frame.VOXEL, Frame.VOXEL, new Vec3(left, top, 0))
            .then(grid.toWorld()));
  }

  /** Places pixels of the original size. */
  Volume place(CalibratedStack pixels, Monitor monitor) {
    Volume volume = volume(pixels, grid.toWorld());
    Fingerprint.Change change = fingerprint.changeTo(Fingerprint.of(volume));
    switch (change) {
      case FLIPPED -> throw pixels.refusal("was flipped, turned or resliced");
      case MOVED -> throw pixels.refusal("was shifted or rotated");
      case FILTERED ->
          monitor.warn(
              "The image \""
                  + pixels.title()
                  + "\" was changed throughout, as by a filter. It was not flipped, but a small"
                  + " shift or rotation would go unseen.");
      case REPLACED ->
          monitor.warn(
              "The image \""
                  + pixels.title()
                  + "\" is too unlike what was opened to check its sides. Its position is right"
                  + " only if it was not flipped, turned or shifted.");
      default -> {}
    }
    return volume;
  }

  private Volume volume(CalibratedStack pixels, Transform toWorld) {
    return pixels.on(toWorld, space, surfaceOffset);
  }
}
