package sulcus.io.neuroscan;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.internal.StoredUnits;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;

/** Reads a Neuroscan average. */
@Plugin(type = FormatReader.class)
public final class AvgReader implements FormatReader {
  /** Unused bytes before each channel's samples. */
  private static final int LEAD_IN = 5;

  @Override
  public String formatName() {
    return "Neuroscan average";
  }

  @Override
  public List<String> extensions() {
    return List.of(".avg");
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    Setup setup = Setup.read(path);
    if (setup.eventTable().isPresent()) {
      throw InputException.in(
          path, "this is a continuous recording, not an average. End its name in .cnt.");
    }
    int points = setup.epochLength();
    if (setup.isSpectrum() || points == 0 || !Double.isFinite(setup.epochStart())) {
      throw InputException.in(
          path, "it holds a spectrum, or no times. Export an average in the time domain.");
    }
    int stride = LEAD_IN + 4 * points;
    setup.file().require(setup.dataOffset(), (long) stride * setup.channels());
    Matrix data = Matrix.zeros(setup.channels(), points);
    int trials = Math.max(1, setup.acceptedSweeps());
    for (int c = 0; c < setup.channels(); c++) {
      Setup.Electrode electrode = setup.electrodes().get(c);
      // What is stored is the sum of the sweeps.
      double scale =
          1e-6 * electrode.calibration() / (electrode.sweeps() > 0 ? electrode.sweeps() : trials);
      ByteBuffer sums =
          setup
              .file()
              .readLittleEndian(setup.dataOffset() + (long) c * stride + LEAD_IN, 4 * points);
      for (int t = 0; t < points; t++) {
        data.set(c, t, scale * sums.getFloat(4 * t));
      }
    }
    return Contents.of(
        new Evoked(
            String.valueOf(path.getFileName()).replaceFirst("\\.[^.]*$", ""),
            setup.sensors(reading.monitor()),
            new TimeAxis(setup.epochStart(), setup.rateHz(), points),
            data,
            Math.max(trials, setup.electrodes().get(0).sweeps()),
            Band.ALL),
        StoredUnits.microvolts(setup.channels()));
  }
}
