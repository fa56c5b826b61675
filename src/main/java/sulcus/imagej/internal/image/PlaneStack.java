package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.gui.TextRoi;
import ij.measure.Calibration;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import sulcus.command.Host;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.render.Canvas;
import sulcus.render.ColourScale;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;
import sulcus.signal.Units;
import sulcus.spectral.SignalSet;
import sulcus.spectral.Spectra;

/**
 * Spectra as a calibrated 32-bit image. Over time there is a slice for each signal, with time to
 * the right and frequency upwards, and each value fills a block of pixels.
 */
public final class PlaneStack extends VirtualStack {
  private static final int WIDE = 640;
  private static final int HIGH = 320;

  private final Path result;
  private final Spectra spectra;
  private final Units.Display unit;
  private final int across;
  private final int up;

  private PlaneStack(Path result, Spectra spectra, int across, int up) {
    super(across * spectra.times().length, up * spectra.frequencies().length);
    this.result = result;
    this.spectra = spectra;
    this.across = across;
    this.up = up;
    unit =
        Units.display(spectra.quantity().unit(), Math.abs(spectra.values().data()[spectra.peak()]));
    setBitDepth(32);
  }

  /** At the signal that peaks. The spectra have times. */
  public static ImagePlus of(String title, Path result, Spectra spectra) {
    PlaneStack stack =
        new PlaneStack(
            result,
            spectra,
            Math.max(1, WIDE / spectra.times().length),
            Math.max(1, HIGH / spectra.frequencies().length));
    ImagePlus image = new StackImage(title, stack);
    Calibration calibration = image.getCalibration();
    calibration.setXUnit("s");
    calibration.setYUnit("Hz");
    calibration.setZUnit("signal");
    calibration.setValueUnit(stack.unit.name());
    calibration.pixelWidth = stack.stepSeconds() / stack.across;
    calibration.pixelHeight = spectra.stepHz() / stack.up;
    calibration.xOrigin = stack.column(0) - 0.5;
    calibration.yOrigin = stack.row(0) - 0.5;
    calibration.setInvertY(true);
    int peak = spectra.peak();
    image.setSlice(peak / spectra.values().columns() + 1);
    ColourScale scale =
        ColourScale.upTo(
            1.02 * Math.abs(spectra.values().data()[peak]) / stack.unit.factor(),
            spectra.quantity().kind().hasOwnSign());
    image.getProcessor().setLut(EstimateStack.lookupTable(scale));
    image.setDisplayRange(scale.low(), scale.high());
    image.setOverlay(stack.marks());
    return image;
  }

  private double stepSeconds() {
    return spectra.times().length > 1 ? spectra.times()[1] - spectra.times()[0] : 1;
  }

  private double column(double seconds) {
    return ((seconds - spectra.times()[0]) / stepSeconds() + 0.5) * across;
  }

  private double row(double hertz) {
    return getHeight() - ((hertz - spectra.range().lowHz()) / spectra.stepHz() + 0.5) * up;
  }

  /** A veil over the spoilt times, and the axes' values. */
  private Overlay marks() {
    Overlay overlay = new Overlay();
    for (int f = 0; f < spectra.frequencies().length; f++) {
      int from = (int) Math.round(column(spectra.clean().get(f).from()));
      int to = (int) Math.round(column(spectra.clean().get(f).to()));
      for (Roi end :
          List.of(
              new Roi(0, getHeight() - (f + 1) * up, from, up),
              new Roi(to, getHeight() - (f + 1) * up, getWidth() - to, up))) {
        end.setFillColor(new Color(0xa0c8c8c8, true));
        overlay.add(end);
      }
    }
    for (double tick :
        Canvas.ticks(
            spectra.times()[0] - stepSeconds() / 2, spectra.times()[spectra.times().length - 1])) {
      overlay.add(
          label(
              "| " + Text.number(tick) + " s",
              Math.min(column(tick) - 2, getWidth() + 20),
              getHeight() - 15));
    }
    for (double tick :
        Canvas.ticks(spectra.range().lowHz() - spectra.stepHz() / 2, spectra.range().highHz())) {
      if (row(tick) < getHeight() - 22) {
        overlay.add(label("– " + Text.number(tick) + " Hz", 0, row(tick) - 8));
      }
    }
    overlay.selectable(false);
    return overlay;
  }

  private TextRoi label(String text, double x, double y) {
    TextRoi label = new TextRoi(x, y, text, new Font(Font.SANS_SERIF, Font.PLAIN, 11));
    label.setStrokeColor(spectra.quantity().kind().hasOwnSign() ? Color.BLACK : Color.GREEN);
    return label;
  }

  public Path result() {
    return result;
  }

  public Spectra spectra() {
    return spectra;
  }

  /** The band and the span that a selection's bounds cover on such an image; empty without one. */
  public static Optional<Host.Area> selected(ImagePlus image) {
    if (!(image.getStack() instanceof PlaneStack stack) || image.getRoi() == null) {
      return Optional.empty();
    }
    Rectangle box =
        image.getRoi().getBounds().intersection(new Rectangle(stack.getWidth(), stack.getHeight()));
    double[] hertz = stack.spectra.frequencies();
    double[] times = stack.spectra.times();
    return box.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Host.Area(
                new Band(
                    hertz[(stack.getHeight() - box.y - box.height) / stack.up],
                    hertz[(stack.getHeight() - 1 - box.y) / stack.up]),
                new TimeSpan(
                    times[box.x / stack.across], times[(box.x + box.width - 1) / stack.across])));
  }

  @Override
  public ImageProcessor getProcessor(int index) {
    Matrix plane = spectra.of(index - 1);
    return new FloatProcessor(
        getWidth(),
        getHeight(),
        floats(
            Matrix.of(
                getHeight(),
                getWidth(),
                (y, x) -> plane.get((getHeight() - 1 - y) / up, x / across) / unit.factor())),
        getColorModel());
  }

  private static float[] floats(Matrix values) {
    float[] pixels = new float[values.data().length];
    for (int k = 0; k < pixels.length; k++) {
      pixels[k] = (float) values.data()[k];
    }
    return pixels;
  }

  @Override
  public int getSize() {
    return spectra.signals().size();
  }

  @Override
  public int size() {
    return getSize();
  }

  @Override
  public String getSliceLabel(int index) {
    SignalSet signals = spectra.signals();
    return signals.kind() == SignalSet.Kind.SOURCES
        ? "source " + signals.names().get(index - 1)
        : signals.names().get(index - 1);
  }
}
