package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Overlay;
import ij.gui.TextRoi;
import ij.measure.Calibration;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Font;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.NumberType;
import sulcus.io.Voxels;

/**
 * A volume as an ImageJ stack: axial slices from below upwards, with the front at the top and left
 * on the left.
 */
public final class VolumeImage {
  /** Air, then the tissues of a segmentation. */
  private static final int[] FIRST_COLOURS = {0, 0xe69f00, 0x56b4e9, 0x00c08b, 0x8c8c8c, 0xf2f2f2};

  private VolumeImage() {}

  public static ImagePlus of(String title, Volume stored) {
    boolean oriented = stored.space() != Volume.Space.UNKNOWN;
    Volume volume = oriented ? upright(stored) : stored;
    Grid grid = volume.grid();
    float[] values = volume.values();
    NumberType type = Voxels.smallestType(values);
    boolean unsigned =
        type != NumberType.FLOAT32
            && IntStream.range(0, values.length).allMatch(i -> values[i] >= 0);
    ImageStack stack = new ImageStack(grid.nx(), grid.ny());
    int area = grid.nx() * grid.ny();
    for (int at = 0; at < values.length; at += area) {
      ImageProcessor slice =
          new FloatProcessor(grid.nx(), grid.ny(), Arrays.copyOfRange(values, at, at + area));
      stack.addSlice(
          type == NumberType.UINT8
              ? slice.convertToByte(false)
              : unsigned ? slice.convertToShort(false) : slice);
    }
    ImagePlus image = new StackImage(title, stack);
    image.setDimensions(1, grid.nz(), volume.frames());
    image.setOpenAsHyperStack(volume.frames() > 1);
    image.setPosition(1, grid.nz() / 2 + 1, 1);
    calibrate(image.getCalibration(), volume, oriented);
    if (unsigned && isLabels(volume)) {
      // A range of 0 to 255 keeps one colour for each label, also for the paintbrush.
      image.getProcessor().setColorModel(labelColours());
      stack.setColorModel(labelColours());
      image.setDisplayRange(0, type == NumberType.UINT8 ? 255 : range(values, 1)[1]);
    } else {
      double[] range = range(values, 0.998);
      image.setDisplayRange(range[0], range[1]);
    }
    if (oriented) {
      Anchor.of(volume).attachTo(image);
    }
    return image;
  }

  /**
   * Opens a volume's window: enlarged if it has few voxels, and with its sides marked if they are
   * known.
   */
  public static void show(ImagePlus image) {
    if (Anchor.isOn(image) && image.getOverlay() == null) {
      image.setOverlay(sides(image.getWidth()));
    }
    Zoom.show(image);
  }

  private static Overlay sides(int width) {
    int size = Math.max(3, width / 14);
    Font font = new Font(Font.SANS_SERIF, Font.BOLD, size);
    Overlay overlay = new Overlay();
    for (TextRoi mark :
        List.of(
            new TextRoi(size / 4.0, 0.0, "L", font),
            new TextRoi((double) width - size, 0.0, "R", font))) {
      // White would be lost on a map of decreases, whose background is its brightest value.
      mark.setStrokeColor(Color.ORANGE);
      mark.setAntialiased(true);
      overlay.add(mark);
    }
    overlay.selectable(false);
    return overlay;
  }

  /** The same voxels; ImageJ's rows run down the screen. */
  static Grid upright(Grid stored) {
    Grid ras = stored.canonical();
    return new Grid(
        ras.nx(),
        ras.ny(),
        ras.nz(),
        new Transform(
                Frame.VOXEL,
                Frame.VOXEL,
                Vec3.X,
                Vec3.Y.times(-1),
                Vec3.Z,
                new Vec3(0, ras.ny() - 1.0, 0))
            .then(ras.toWorld()));
  }

  private static Volume upright(Volume volume) {
    Grid grid = upright(volume.grid());
    float[] values = new float[volume.values().length];
    for (int frame = 0; frame < volume.frames(); frame++) {
      System.arraycopy(
          volume.frame(frame).resampled(grid, true).values(),
          0,
          values,
          frame * grid.size(),
          grid.size());
    }
    return volume.with(grid, values);
  }

  static void calibrate(Calibration calibration, Volume volume, boolean oriented) {
    Grid grid = volume.grid();
    calibration.setUnit("mm");
    calibration.pixelWidth = grid.step(0).norm();
    calibration.pixelHeight = grid.step(1).norm();
    calibration.pixelDepth = grid.step(2).norm();
    calibration.frameInterval = volume.frameSeconds();
    if (oriented) {
      Vec3 origin = Anchor.origin(grid);
      calibration.xOrigin = origin.x();
      calibration.yOrigin = origin.y();
      calibration.zOrigin = origin.z();
      calibration.setInvertY(true);
    }
  }

  /** Whole numbers are labels if most voxels in the object equal their neighbours. */
  private static boolean isLabels(Volume volume) {
    float[] values = volume.values();
    return IntStream.range(1, volume.grid().size())
            .filter(i -> values[i] != 0)
            .map(i -> values[i] == values[i - 1] ? 1 : 0)
            .average()
            .orElse(0)
        > 0.6;
  }

  private static double[] range(float[] values, double share) {
    int stride = share == 1 ? 1 : values.length / 200_000 | 1;
    DoubleStream finite =
        IntStream.range(0, values.length / stride)
            .mapToDouble(i -> values[i * stride])
            .filter(Double::isFinite);
    if (share == 1) {
      return new double[] {0, finite.max().orElse(1)};
    }
    double[] sample = finite.filter(v -> v != 0).toArray();
    return sample.length == 0
        ? new double[] {0, 1}
        : new double[] {
          Math.min(0, Statistics.quantile(sample, 1 - share)),
          Math.max(0, Statistics.quantile(sample, share))
        };
  }

  /** Steps of the golden angle keep the hues of neighbouring labels apart. */
  private static IndexColorModel labelColours() {
    int[] colours =
        IntStream.range(0, 256)
            .map(
                k ->
                    k < FIRST_COLOURS.length
                        ? FIRST_COLOURS[k]
                        : Color.HSBtoRGB(0.381966f * k, 0.5f + k % 3 * 0.2f, 1 - k % 2 * 0.25f))
            .toArray();
    return new IndexColorModel(8, 256, colours, 0, false, -1, DataBuffer.TYPE_BYTE);
  }
}
