package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.gui.Overlay;
import ij.gui.TextRoi;
import ij.measure.Calibration;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.Font;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.anatomy.SourceSpace;
import sulcus.command.Definition;
import sulcus.command.Host;
import sulcus.command.MacroOptions;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.inverse.SourceEstimate;
import sulcus.render.ColourScale;
import sulcus.render.CorticalImage;
import sulcus.render.VolumeMap;
import sulcus.signal.Units;

/**
 * An estimate as a calibrated 32-bit stack over time, whose slices are computed as they are viewed.
 * Values are in the unit that reads best, such as µV, since ImageJ's tables round to three
 * decimals.
 */
public final class EstimateStack extends VirtualStack {
  /** The row of the source that each pixel shows, or -1. */
  @FunctionalInterface
  private interface Layout {
    int source(int x, int y, int z);
  }

  private final Path result;
  private final SourceEstimate estimate;
  private final SourceEstimate.Peak peak;
  private final Units.Display unit;
  private final Layout layout;
  private final int depth;
  private final Host.Form form;

  private EstimateStack(
      Path result,
      SourceEstimate estimate,
      Host.Form form,
      int width,
      int height,
      int depth,
      Layout layout) {
    super(width, height);
    this.result = result;
    this.estimate = estimate;
    this.form = form;
    this.depth = depth;
    this.layout = layout;
    peak = estimate.peak();
    unit = Units.display(estimate.unit(), Math.abs(peak.value()));
    setBitDepth(32);
  }

  /** The standard views of a cortex, or a sphere unrolled. */
  public static ImagePlus of(String title, Path result, SourceEstimate estimate) {
    CorticalImage map = new CorticalImage(estimate);
    EstimateStack stack =
        new EstimateStack(
            result,
            estimate,
            Host.Form.STACK,
            (int) map.image().dimension(0),
            (int) map.image().dimension(1),
            1,
            (x, y, z) -> map.source(x, y));
    ImagePlus image = stack.image(title, 0, map.marks());
    Calibration calibration = image.getCalibration();
    calibration.setUnit("mm");
    calibration.pixelWidth = map.pixelMm();
    calibration.pixelHeight = map.pixelMm();
    calibration.xOrigin = image.getWidth() / 2.0;
    calibration.yOrigin = image.getHeight() / 2.0;
    calibration.setInvertY(true);
    return image;
  }

  /**
   * Axial slices on a scan's grid, laid out as the scan is when it is opened; with no scan, on a
   * grid of 2 mm.
   */
  public static ImagePlus onGrid(
      String title, Path result, SourceEstimate estimate, Optional<Volume> scan) {
    Grid grid =
        VolumeImage.upright(
            scan.map(Volume::grid).orElseGet(() -> VolumeMap.gridAround(estimate.sources())));
    VolumeMap map = new VolumeMap(estimate.sources(), grid);
    EstimateStack stack =
        new EstimateStack(
            result, estimate, Host.Form.HYPERSTACK, grid.nx(), grid.ny(), grid.nz(), map::source);
    Vec3 peak =
        grid.toWorld().inverse().apply(estimate.sources().positions().get(stack.peak.source()));
    ImagePlus image =
        stack.image(
            title,
            (int) Math.max(0, Math.min(grid.nz() - 1, Math.round(peak.z()))),
            List.of(
                new CorticalImage.Mark("L", 1, 0),
                new CorticalImage.Mark("R", grid.nx() - markSize(grid.nx()), 0)));
    // The frames are unlike each other, so the anchor holds what they share: where there are
    // sources.
    float[] covered = new float[grid.size()];
    for (int z = 0, i = 0; z < grid.nz(); z++) {
      for (int y = 0; y < grid.ny(); y++) {
        for (int x = 0; x < grid.nx(); x++) {
          covered[i++] = map.source(x, y, z) < 0 ? Float.NaN : 1;
        }
      }
    }
    Volume outline =
        new Volume(
            grid,
            covered,
            scan.map(Volume::space).orElse(Volume.Space.SCANNER),
            scan.map(Volume::surfaceOffset).orElse(Vec3.ZERO),
            image.getCalibration().frameInterval);
    VolumeImage.calibrate(image.getCalibration(), outline, true);
    Anchor.of(outline).attachTo(image);
    VoxelFootprint.of(grid, covered).attachTo(image, grid);
    return image;
  }

  private static int markSize(int width) {
    return Math.max(8, Math.min(20, width / 12));
  }

  /** At the peak's time, and at a slice from 0. */
  private ImagePlus image(String title, int slice, List<CorticalImage.Mark> marks) {
    double[] times = estimate.times();
    ImagePlus image = new StackImage(title, this);
    image.setDimensions(1, depth, times.length);
    image.setOpenAsHyperStack(depth > 1 && times.length > 1);
    Calibration calibration = image.getCalibration();
    calibration.setValueUnit(unit.name());
    calibration.setTimeUnit("sec");
    calibration.frameInterval =
        (times[times.length - 1] - times[0]) / Math.max(1, times.length - 1);
    image.setProp("sulcus.unit", unit.name());
    image.setProp("sulcus.start", times[0]);
    image.setPosition(1, slice + 1, peak.sample() + 1);
    // The margin keeps a negative peak out of the first colour.
    ColourScale scale =
        ColourScale.upTo(1.02 * Math.abs(peak.value()) / unit.factor(), estimate.isSigned());
    // The image's own setLut would drop a stack of one slice, and with it the way to the sources.
    image.getProcessor().setLut(lookupTable(scale));
    image.setDisplayRange(scale.low(), scale.high());
    Overlay overlay = new Overlay();
    marks.forEach(mark -> overlay.add(text(mark)));
    image.setOverlay(overlay);
    return image;
  }

  public Path result() {
    return result;
  }

  SourceSpace sources() {
    return estimate.sources();
  }

  /** The row of the source that a pixel shows; -1 if there is none, as off the image. */
  int source(int x, int y, int z) {
    return x < 0 || y < 0 || x >= getWidth() || y >= getHeight() ? -1 : layout.source(x, y, z);
  }

  /** The macro line that opens the stored result in this form. */
  public String opening() {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("input", Workspace.SHARED.nameOf(result));
    options.put("as", Text.id(form));
    return MacroOptions.call(Definition.of("open").label(), options) + "\n";
  }

  private TextRoi text(CorticalImage.Mark mark) {
    TextRoi text =
        new TextRoi(
            mark.column(),
            mark.row(),
            mark.text(),
            new Font(
                Font.SANS_SERIF, Font.BOLD, mark.text().length() > 1 ? 14 : markSize(getWidth())));
    text.setStrokeColor(Color.WHITE);
    return text;
  }

  /** ImageJ draws pixels that are not numbers in the first colour, so that one is grey. */
  static LUT lookupTable(ColourScale scale) {
    byte[][] channels = new byte[3][256];
    for (int i = 0; i < 256; i++) {
      int rgb = i == 0 ? 0x404040 : scale.rgb(scale.at(i / 255.0));
      for (int c = 0; c < 3; c++) {
        channels[c][i] = (byte) (rgb >> (16 - 8 * c));
      }
    }
    return new LUT(channels[0], channels[1], channels[2]);
  }

  @Override
  public ImageProcessor getProcessor(int index) {
    int width = getWidth();
    float[] pixels = new float[width * getHeight()];
    int z = (index - 1) % depth;
    int sample = (index - 1) / depth;
    for (int y = 0; y < getHeight(); y++) {
      for (int x = 0; x < width; x++) {
        int source = layout.source(x, y, z);
        pixels[y * width + x] =
            source < 0
                ? Float.NaN
                : (float) (estimate.values().get(source, sample) / unit.factor());
      }
    }
    return new FloatProcessor(getWidth(), getHeight(), pixels, getColorModel());
  }

  @Override
  public int getSize() {
    return depth * estimate.times().length;
  }

  @Override
  public int size() {
    return getSize();
  }

  @Override
  public String getSliceLabel(int index) {
    // ImageJ would take the end of "0.1 s" for a file name's extension, and cut it off.
    return Text.number(Math.rint(estimate.times()[(index - 1) / depth] * 1e6) / 1e3, 7) + " ms";
  }
}
