package sulcus.imagej;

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
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import sulcus.core.Text;
import sulcus.inverse.SourceEstimate;
import sulcus.render.ColourScale;
import sulcus.render.CorticalImage;
import sulcus.signal.Units;

/**
 * An estimate as a calibrated 32-bit stack over time, whose frames are computed as they are viewed.
 */
final class EstimateStack extends VirtualStack {
  private final RandomAccessibleInterval<FloatType> image;
  private final double[] times;
  private final double factor;

  private EstimateStack(RandomAccessibleInterval<FloatType> image, double[] times, double factor) {
    super((int) image.dimension(0), (int) image.dimension(1));
    this.image = image;
    this.times = times;
    this.factor = factor;
    setBitDepth(32);
  }

  /**
   * Values are in the unit that reads best, such as µV, since ImageJ's tables round to three
   * decimals.
   */
  static ImagePlus of(String title, SourceEstimate estimate) {
    CorticalImage map = new CorticalImage(estimate);
    SourceEstimate.Peak peak = estimate.peak();
    Units.Display unit = Units.display(estimate.unit(), Math.abs(peak.value()));
    double[] times = estimate.times();
    ImagePlus stack = new ImagePlus(title, new EstimateStack(map.image(), times, unit.factor()));
    stack.setDimensions(1, 1, times.length);
    Calibration calibration = stack.getCalibration();
    calibration.setUnit("mm");
    calibration.pixelWidth = map.pixelMm();
    calibration.pixelHeight = map.pixelMm();
    calibration.xOrigin = stack.getWidth() / 2.0;
    calibration.yOrigin = stack.getHeight() / 2.0;
    calibration.setInvertY(true);
    calibration.setValueUnit(unit.name());
    calibration.setTimeUnit("sec");
    calibration.frameInterval = times.length > 1 ? times[1] - times[0] : 0;
    stack.setProp("sulcus.unit", unit.name());
    stack.setProp("sulcus.start", times[0]);
    stack.setSlice(peak.sample() + 1);
    // The margin keeps a negative peak out of the first colour.
    ColourScale scale =
        ColourScale.upTo(1.02 * Math.abs(peak.value()) / unit.factor(), estimate.isSigned());
    stack.setLut(lookupTable(scale));
    stack.setDisplayRange(scale.low(), scale.high());
    Overlay marks = new Overlay();
    map.marks().forEach(mark -> marks.add(text(mark)));
    stack.setOverlay(marks);
    return stack;
  }

  private static TextRoi text(CorticalImage.Mark mark) {
    TextRoi text =
        new TextRoi(
            mark.column(),
            mark.row(),
            mark.text(),
            new Font(Font.SANS_SERIF, Font.BOLD, mark.text().length() > 1 ? 14 : 20));
    text.setStrokeColor(Color.WHITE);
    return text;
  }

  /** ImageJ draws pixels that are not numbers in the first colour, so that one is grey. */
  private static LUT lookupTable(ColourScale scale) {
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
  public ImageProcessor getProcessor(int frame) {
    float[] pixels = new float[getWidth() * getHeight()];
    int pixel = 0;
    for (FloatType value : Views.flatIterable(Views.hyperSlice(image, 2, frame - 1L))) {
      pixels[pixel++] = (float) (value.get() / factor);
    }
    return new FloatProcessor(getWidth(), getHeight(), pixels, getColorModel());
  }

  @Override
  public int getSize() {
    return times.length;
  }

  @Override
  public int size() {
    return times.length;
  }

  @Override
  public String getSliceLabel(int frame) {
    // ImageJ would take the end of "0.1 s" for a file name's extension, and cut it off.
    return Text.number(Math.rint(times[frame - 1] * 1e6) / 1e3, 7) + " ms";
  }
}
