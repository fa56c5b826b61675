package sulcus.io.result;

import java.nio.file.Path;
import java.util.List;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.Contrast;
import sulcus.io.npy.Npy;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.signal.Sensors;
import sulcus.signal.Trial;

/** The linear filter that an estimate's folder keeps, so that it can be applied to other data. */
public final class FilterFiles {
  private static final String KERNEL = "filter.npy";
  private static final String CHANNELS = "channels.tsv";

  private FilterFiles() {}

  /** {@code kernel} has a row per source, or three when they are free, and a column per channel. */
  public static void write(Path folder, Matrix kernel, Sensors channels) {
    Npy.write(folder.resolve(KERNEL), kernel);
    TableWriter.write(
        folder.resolve(CHANNELS),
        List.of("name", "type"),
        channels.channels(),
        channel -> List.of(channel.name(), Text.id(channel.type())));
  }

  /** Each trial's values, as trials × sources × times, with a table of their conditions. */
  public static void writeTrials(
      Path folder, Contrast data, Matrix kernel, int components, Monitor monitor) {
    List<Trial> trials =
        data.conditions().stream()
            .flatMap(c -> c.requireTrials("--trials").trials().stream())
            .toList();
    Npy.write(
        folder.resolve("trials.npy"),
        List.of(trials.size(), kernel.rows() / components, data.range().count()),
        trials.size(),
        i -> {
          monitor.step("Imaging single trials", i, trials.size());
          return Contrast.magnitudes(
              kernel.times(data.range().of(trials.get(i).data()).selectRows(data.rows())),
              components);
        });
    TableWriter.write(
        folder.resolve("trials.tsv"),
        List.of("condition", "sample"),
        trials,
        trial -> List.of(trial.condition(), trial.sample()));
  }
}
