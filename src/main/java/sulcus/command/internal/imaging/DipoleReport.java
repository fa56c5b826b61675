package sulcus.command.internal.imaging;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.DipoleFitting;
import sulcus.analysis.SensorsOnHead;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.command.Job;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.core.Text;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.inverse.Contrast;
import sulcus.inverse.Dipole;
import sulcus.inverse.DipoleFit;
import sulcus.io.result.DipoleFiles;
import sulcus.render.DipoleFigure;
import sulcus.signal.Units;

/** Words, writes and draws fitted dipoles. */
public final class DipoleReport {
  private DipoleReport() {}

  /** {@code scans} are the head's labels and scan, as far as it has them. */
  public static void write(DipoleFitting.Fit fit, List<Volume> scans, Job job, Path folder) {
    SensorsOnHead setup = fit.sensors();
    Contrast data = fit.data();
    DipoleFit.Solution best = fit.best();
    new MapReport(job, folder).data(data, fit.checks());
    SensorReport.write(setup, job, folder);
    Warp toMni = setup.head().warp().orElse(null);
    DipoleFiles.writeWarped(folder, fit.solutions(), data.axis(), setup.toModel().inverse(), toMni);
    job.results(
        Map.of(
            "frame",
            Text.id(setup.head().frame()),
            "goodness",
            best.goodness(),
            "residual_over_noise",
            best.residualOverNoise()));
    if (fit.solutions().size() > 1) {
      job.note(
          "The best of "
              + Text.count(fit.solutions().size(), "fit")
              + " is at "
              + Text.number(data.axis().time(best.range().from()), 4)
              + " s.");
    }
    tell(job, best, toMni);
    DipoleFigure.of(
            setup.head(),
            scans.isEmpty() ? null : scans.get(scans.size() - 1),
            setup.sensors().select(data.rows()),
            data.axis(),
            fit.solutions(),
            best)
        .save(folder.resolve("dipoles.png"));
  }

  private static void tell(Job job, DipoleFit.Solution fit, @Nullable Warp toMni) {
    for (int k = 0; k < fit.dipoles().size(); k++) {
      Dipole dipole = fit.dipoles().get(k);
      job.note(
          "Dipole "
              + (k + 1)
              + " is at "
              + dipole.position()
              + " mm"
              + (toMni == null
                  ? ""
                  : ", or MNI "
                      + toMni.apply(dipole.position())
                      + BuiltInAtlas.nameOf(dipole.position(), toMni)
                          .map(name -> ", in " + name)
                          .orElse(""))
              + ", with "
              + Units.format(Arrays.stream(dipole.moments()).max().orElseThrow(), "A·m")
              + " and a 95 % confidence volume of "
              + Text.number(dipole.confidenceVolumeMm3(), 3)
              + " mm³.");
    }
    job.note("The goodness of fit is " + Text.number(100 * fit.goodness(), 3) + " %.");
  }
}
