package sulcus.imagej.internal.image;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.io.FileInfo;
import ij.plugin.frame.Recorder;
import ij.process.FloatPolygon;
import ij.process.ImageProcessor;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sulcus.command.Host;
import sulcus.command.internal.fmri.ImageThreshold;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Axes;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.dicom.DicomReader;
import sulcus.io.mgh.Mgh;
import sulcus.io.nifti.NiftiReader;

/** An image of any origin as a volume, with the voxels in the image's own order. */
public final class OpenImage {
  private static final Pattern LOCATION = Pattern.compile("(?m)^\\s*Location = (.+)$");

  private OpenImage() {}

  /** With any threshold that is set on the image, as its {@link ImageThreshold}. */
  public static Volume volume(ImagePlus image, Reading reading) {
    Volume volume = placed(image, reading);
    ImageProcessor shown = image.getProcessor();
    if (shown.isThreshold()) {
      double one = image.getCalibration().getCValue(shown.getMinThreshold());
      double other = image.getCalibration().getCValue(shown.getMaxThreshold());
      String title = image.getTitle();
      double lower = Math.min(one, other);
      double upper = Math.max(one, other);
      new ImageThreshold(lower, upper, () -> recordThreshold(title, lower, upper)).attachTo(volume);
    }
    return volume;
  }

  /** ImageJ records nothing when the threshold's sliders are dragged. */
  private static void recordThreshold(String title, double lower, double upper) {
    if (!Recorder.record || IJ.isMacro()) {
      return;
    }
    String name = '"' + title.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    String ends = lower + ", " + upper + ");\n";
    Recorder.recordString(
        Recorder.scriptMode()
            ? "IJ.setThreshold(WindowManager.getImage(" + name + "), " + ends
            : "selectImage(" + name + ");\nsetThreshold(" + ends);
  }

  /**
   * The geometry is that of the image's properties, of its file, or of its reader's keys, in that
   * order.
   */
  private static Volume placed(ImagePlus image, Reading reading) {
    CalibratedStack pixels = CalibratedStack.of(image);
    Optional<Path> path = file(image);
    return Anchor.in(image)
        .map(
            anchor ->
                VoxelFootprint.vouch(anchor, image, pixels)
                    .follow(pixels, image.getCalibration(), reading.monitor()))
        .or(
            () ->
                path.filter(Files::isRegularFile)
                    .flatMap(file -> ForeignFile.placed(file, pixels, reading))
                    .map(
                        volume ->
                            HeaderKeys.unchecked(
                                volume,
                                pixels,
                                "Sulcus cannot decode its file",
                                reading.monitor())))
        .or(
            () ->
                path.flatMap(file -> source(image, file, reading))
                    .map(file -> asInFile(pixels, file, reading.monitor())))
        .or(() -> HeaderKeys.volume(image, pixels, reading.monitor()))
        .orElseGet(() -> unoriented(image, pixels, reading));
  }

  /** An image that has just been read from a file, so that nobody can have flipped it. */
  public static Volume fresh(ImagePlus image, Path file, Reading reading) {
    return ForeignFile.placed(file, CalibratedStack.of(image), reading)
        .orElseGet(() -> volume(image, reading));
  }

  /** The file or folder from which another reader opened the image. */
  private static Optional<Path> file(ImagePlus image) {
    FileInfo info = image.getOriginalFileInfo();
    Matcher location = LOCATION.matcher(Objects.requireNonNullElse(image.getInfoProperty(), ""));
    File file =
        location.find()
            ? new File(location.group(1).strip())
            : info == null || info.directory == null || info.directory.isEmpty()
                ? new File("")
                : new File(info.directory, Objects.requireNonNullElse(info.fileName, ""));
    return Optional.of(file).filter(File::exists).map(File::toPath);
  }

  /** What Sulcus's own readers make of that file. */
  private static Optional<Volume> source(ImagePlus image, Path path, Reading reading) {
    File file = path.toFile();
    FormatReader dicom = new DicomReader();
    if (file.isDirectory()
        ? HeaderKeys.isDicom(image)
        : Formats.guarded(path, "DICOM", () -> dicom.recognises(path))) {
      try {
        return Formats.guarded(path, "DICOM", () -> dicom.read(path, reading)).first(Volume.class);
      } catch (InputException e) {
        // The folder may hold other series. The keys remain.
        return Optional.empty();
      }
    }
    return Formats.readerFor(path)
        .filter(reader -> file.isFile() && (reader instanceof NiftiReader || reader instanceof Mgh))
        .flatMap(reader -> Formats.read(path, reading).first(Volume.class));
  }

  /**
   * Other readers keep a file's rows and columns, but may reverse its slices and leave its values
   * unscaled.
   */
  private static Volume asInFile(CalibratedStack pixels, Volume file, Monitor monitor) {
    Grid grid = file.grid();
    if (!pixels.fits(grid)) {
      throw pixels.refusal("is not of the size of its file");
    }
    Grid backwards =
        new Grid(
            grid.nx(),
            grid.ny(),
            grid.nz(),
            new Transform(
                    Frame.VOXEL,
                    Frame.VOXEL,
                    Vec3.X,
                    Vec3.Y,
                    Vec3.Z.times(-1),
                    new Vec3(0, 0, grid.nz() - 1.0))
                .then(grid.toWorld()));
    if (file.values().length == pixels.values().length
        && areProportional(file.values(), pixels.values())) {
      return file;
    }
    Volume reversed = file.resampled(backwards, true);
    Anchor other = Anchor.of(reversed);
    Fingerprint now = Fingerprint.of(pixels.on(grid.toWorld(), file.space(), Vec3.ZERO));
    boolean isReversed =
        EnumSet.of(Fingerprint.Change.NONE_OR_PAINTED, Fingerprint.Change.FILTERED)
            .contains(other.fingerprint().changeTo(now));
    Anchor own = Anchor.of(file);
    return (isReversed && own.fingerprint().changeTo(now) == Fingerprint.Change.FLIPPED
            ? other
            : own)
        .place(pixels, monitor);
  }

  private static boolean areProportional(float[] scaled, float[] raw) {
    DoubleSummaryStatistics a =
        IntStream.range(0, raw.length)
            .mapToDouble(i -> scaled[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    DoubleSummaryStatistics b =
        IntStream.range(0, raw.length)
            .mapToDouble(i -> raw[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    double span = a.getMax() - a.getMin();
    double slope = span / (b.getMax() - b.getMin());
    return slope > 0
        && Double.isFinite(slope)
        && IntStream.range(0, raw.length)
            .allMatch(
                i ->
                    Float.compare(scaled[i], raw[i]) == 0
                        || Math.abs(a.getMin() + slope * (raw[i] - b.getMin()) - scaled[i])
                            < 1e-5 * span);
  }

  private static Volume unoriented(ImagePlus image, CalibratedStack pixels, Reading reading) {
    int[] size = {pixels.width(), pixels.height(), pixels.depth()};
    return Axes.unoriented(
        size,
        VoxelSize.of(image.getCalibration(), pixels, reading.monitor()),
        Axes.middle(size),
        pixels.values(),
        pixels.frameSeconds(),
        reading);
  }

  /** The image's point selection, in the world. */
  public static Optional<Host.Marked> points(ImagePlus image, Monitor monitor) {
    if (!(image.getRoi() instanceof PointRoi roi)) {
      return Optional.empty();
    }
    Volume volume = volume(image, Reading.anything(monitor));
    if (volume.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          "The image \""
              + image.getTitle()
              + "\" has no known orientation, so its points have no place in the head. Open the"
              + " scan with Open Brain Data, and mark them there.");
    }
    FloatPolygon marks = roi.getFloatPolygon();
    List<Vec3> voxels =
        IntStream.range(0, marks.npoints)
            .mapToObj(
                k -> {
                  int slice =
                      roi.getPointPosition(k) > 0
                          ? roi.getPointPosition(k)
                          : image.getCurrentSlice();
                  return new Vec3(
                      marks.xpoints[k],
                      marks.ypoints[k],
                      image.convertIndexToPosition(slice)[1] - 1.0);
                })
            .toList();
    return Optional.of(
        new Host.Marked(
            image.getTitle(), volume.grid().toWorld().apply(new Points(Frame.VOXEL, voxels))));
  }
}
