package sulcus.render;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;
import sulcus.signal.Spectrum;
import sulcus.signal.Units;

/** Power spectra in decibels, with a panel for each type of channel. */
public final class SpectrumFigure {
  private static final double SEGMENT_SECONDS = 2;

  private SpectrumFigure() {}

  /** Estimates and draws the spectra of a recording's good channels. */
  public static Canvas draw(Recording recording, Monitor monitor) {
    List<ChannelType> present =
        Arrays.stream(ChannelType.values())
            .filter(type -> type != ChannelType.STIM && recording.sensors().good(type).length > 0)
            .toList();
    if (present.isEmpty()) {
      throw new InputException(
          "A spectrum needs a channel that is neither bad nor a trigger. Mark one as good.");
    }
    Spectrum spectrum = Spectrum.welch(recording, SEGMENT_SECONDS, monitor);
    monitor.note(
        "The spectrum is the mean over "
            + Text.count(spectrum.segments(), "segment")
            + " of "
            + Text.number(1 / spectrum.stepHz())
            + " s.");
    List<LinePlot> panels = present.stream().map(type -> panel(spectrum, type)).toList();
    return LinePlot.figure(panels, panels.size() == 4 ? 2 : Math.min(3, panels.size()));
  }

  /**
   * Each good channel and their mean power; 0 Hz is left out, since each segment has lost its mean.
   */
  static LinePlot panel(Spectrum spectrum, ChannelType type) {
    Units.Display unit =
        switch (type.unit()) {
          case "V" -> new Units.Display("µV²", 1e-12);
          case "T" -> new Units.Display("fT²", 1e-30);
          case "T/m" -> new Units.Display("(fT/cm)²", 1e-26);
          default -> new Units.Display("unit²", 1);
        };
    int count = spectrum.density().columns();
    double[] hertz = Arrays.copyOfRange(spectrum.frequencies(), 1, count);
    // A flat channel has no level in decibels, and a missing one has no power at all.
    int[] rows =
        Arrays.stream(spectrum.sensors().good(type))
            .filter(c -> Arrays.stream(spectrum.density().row(c)).sum() > 0)
            .toArray();
    Matrix power =
        spectrum.density().selectRows(rows).columnRange(1, count).times(1 / unit.factor());
    List<LinePlot.Curve> curves = new ArrayList<>();
    for (int c = 0; c < rows.length; c++) {
      curves.add(new LinePlot.Curve("", hertz, decibels(power.row(c))));
    }
    curves.add(
        new LinePlot.Curve(
            "Mean power of the channels", hertz, decibels(power.transpose().rowMeans())));
    return new LinePlot(
        type.name() + " (" + Text.count(rows.length, "channel") + ")",
        "Frequency (Hz)",
        "Power (dB re 1 " + unit.name() + "/Hz)",
        curves);
  }

  private static double[] decibels(double[] power) {
    return Arrays.stream(power).map(p -> 10 * Math.log10(p)).toArray();
  }
}
