package sulcus.io.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sulcus.decode.Bins;
import sulcus.decode.Decoder;
import sulcus.decode.Readout;
import sulcus.decode.Regression;
import sulcus.decode.Training;
import sulcus.decode.Trajectory;
import sulcus.io.Formats;
import sulcus.io.npy.Npy;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;

/** A decoder's folder, and the table of what it decodes. */
public final class DecoderFiles {
  public static final String KIND = "decoder";
  private static final String TERMS = "terms.npy";
  private static final String WEIGHTS = "weights.npy";
  private static final String CHANNELS = "channels.tsv";

  private DecoderFiles() {}

  /** Writes the files, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, Training.Fit fit) {
    Decoder decoder = fit.decoder();
    List<Matrix> kernels = decoder.terms().kernels();
    Npy.write(
        folder.resolve(TERMS),
        List.of(kernels.size() * kernels.get(0).rows(), decoder.channels().size()),
        kernels.size(),
        kernels::get);
    List<Regression> regressions = fit.regressions();
    Npy.write(
        folder.resolve(WEIGHTS),
        List.of(kernels.get(0).rows(), regressions.get(0).weights().columns()),
        regressions.size(),
        k -> regressions.get(k).weights());
    LeadFieldFiles.writeChannels(folder.resolve(CHANNELS), decoder.channels());
    Bins bins = decoder.terms().bins();
    return new TreeMap<>(
        Map.of(
            "targets",
            decoder.targets(),
            "offsets",
            decoder.offsets(),
            "rate_hz",
            bins.rateHz(),
            "bin_samples",
            bins.samples(),
            "filter_changes_s",
            bins.changes()));
  }

  static Decoder read(Path folder, Manifest manifest) {
    return Formats.guarded(
        folder,
        "decoder",
        () -> {
          Bins bins =
              new Bins(
                  manifest.number("rate_hz"),
                  (int) manifest.number("bin_samples"),
                  manifest.numbers("filter_changes_s"));
          Matrix all = Npy.read(folder.resolve(TERMS));
          int pieces = bins.changes().length + 1;
          int rows = all.rows() / pieces;
          return new Decoder(
              LeadFieldFiles.readChannels(folder.resolve(CHANNELS)),
              manifest.figureTexts("targets"),
              new Readout(
                  bins,
                  IntStream.range(0, pieces)
                      .mapToObj(
                          p -> all.selectRows(IntStream.range(p * rows, (p + 1) * rows).toArray()))
                      .toList()),
              manifest.numbers("offsets"));
        });
  }

  /** The weights of the sensors or sources, with the rows of the decoder's terms. */
  public static Matrix weights(Path folder) {
    return Npy.read(folder.resolve(WEIGHTS));
  }

  /** Writes {@code trial time}, and for each target its decoded value and any measured one. */
  public static void writePaths(Path file, List<String> targets, List<Trajectory> paths) {
    List<String> header = new ArrayList<>(List.of("trial", "time"));
    List<Boolean> known =
        IntStream.range(0, targets.size())
            .mapToObj(k -> paths.stream().anyMatch(path -> path.knows(k)))
            .toList();
    for (int k = 0; k < targets.size(); k++) {
      header.addAll(
          known.get(k)
              ? List.of(targets.get(k), targets.get(k) + "_measured")
              : List.of(targets.get(k)));
    }
    try (TableWriter writer = new TableWriter(file, header)) {
      for (Trajectory path : paths) {
        for (int t = 0; t < path.times().length; t++) {
          List<Object> cells =
              new ArrayList<>(List.of(path.trial(), Math.rint(path.times()[t] * 1e9) / 1e9));
          for (int k = 0; k < targets.size(); k++) {
            cells.add(path.decoded().get(k, t));
            if (known.get(k)) {
              cells.add(path.measured().get(k, t));
            }
          }
          writer.row(cells);
        }
      }
    }
  }
}
