package sulcus.io.result;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.Contrast;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.KernelFilter;
import sulcus.inverse.bayes.ArtifactDipoles;
import sulcus.inverse.bayes.BayesianFilter;
import sulcus.inverse.bayes.Extent;
import sulcus.inverse.bayes.SourceModel;
import sulcus.io.Formats;
import sulcus.io.WholeFile;
import sulcus.io.npy.Npy;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;

/**
 * The filter that a folder keeps, so that it can be applied to other data. {@code filter.json}
 * describes it. Kernels are in {@code filter.npy}, piece below piece; a hierarchical Bayesian
 * filter keeps its variances, gain and noise instead.
 */
public final class FilterFiles {
  private static final String DESCRIPTION = "filter.json";
  private static final String KERNEL = "filter.npy";
  private static final String CHANNELS = "channels.tsv";
  private static final String VARIANCES = "variances.npy";
  private static final String GAIN = "gain.npy";
  private static final String NOISE = "noise.npy";
  private static final String WHITENER = "whitener.npy";
  private static final String ARTIFACT_GAIN = "artifact-gain.npy";
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();

  private record Description(
      String quantity,
      String unit,
      int components,
      String frame,
      String placement,
      double[] changes,
      @Nullable Bayes bayes) {}

  private record Bayes(
      double fwhm,
      List<TimeSpan> windows,
      List<String> artifacts,
      List<Vec3> positions,
      List<String> moments,
      @Nullable List<Extent> extents,
      @Nullable Double loose) {}

  private FilterFiles() {}

  /**
   * Writes into an estimate's folder, after the estimate; or into any other folder, with the
   * sources.
   */
  public static void write(Path folder, KeptFilter filter) {
    SourceSpace sources = filter.sources();
    if (!Files.exists(folder.resolve(SourceFiles.POSITIONS))) {
      SourceFiles.write(folder, sources);
    }
    writeWithoutSources(folder, filter);
  }

  /**
   * The same into a folder that gets its sources from an estimate, which may be written meanwhile.
   */
  public static void writeWithoutSources(Path folder, KeptFilter filter) {
    SourceSpace sources = filter.sources();
    LeadFieldFiles.writeChannels(folder.resolve(CHANNELS), filter.channels());
    Bayes bayes = null;
    if (filter instanceof BayesianFilter bayesian) {
      bayes = writeBayesian(folder, bayesian);
    } else {
      Npy.write(
          folder.resolve(KERNEL),
          List.of(filter.pieces() * sources.size() * filter.components(), filter.channels().size()),
          filter.pieces(),
          filter::kernel);
    }
    Description description =
        new Description(
            filter.quantity(),
            filter.unit(),
            filter.components(),
            Text.id(sources.positions().frame()),
            Text.id(sources.placement()),
            filter.changes(),
            bayes);
    try {
      Files.writeString(folder.resolve(DESCRIPTION), GSON.toJson(description) + "\n");
    } catch (IOException e) {
      throw InputException.io("write", folder.resolve(DESCRIPTION), e);
    }
  }

  private static Bayes writeBayesian(Path folder, BayesianFilter filter) {
    SourceModel model = filter.model();
    Npy.write(folder.resolve(VARIANCES), filter.variances());
    Npy.write(folder.resolve(GAIN), model.leadField().gain());
    Npy.write(folder.resolve(NOISE), model.noise());
    Npy.write(folder.resolve(WHITENER), model.whitener());
    ArtifactDipoles artifacts = model.artifacts();
    if (artifacts == null) {
      return new Bayes(
          model.fwhmMm(),
          filter.windows(),
          List.of(),
          List.of(),
          List.of(),
          filter.extents(),
          model.loose());
    }
    Npy.write(folder.resolve(ARTIFACT_GAIN), artifacts.gain());
    return new Bayes(
        model.fwhmMm(),
        filter.windows(),
        artifacts.names(),
        artifacts.positions().list(),
        artifacts.moments(),
        filter.extents(),
        model.loose());
  }

  /** The filter that a folder keeps, if it keeps one. */
  public static Optional<KeptFilter> read(Path folder, Monitor monitor) {
    if (!Files.isRegularFile(folder.resolve(DESCRIPTION))) {
      return Optional.empty();
    }
    return Optional.of(
        Formats.guarded(
            folder,
            "inverse filter",
            () -> {
              Description about =
                  GSON.fromJson(WholeFile.text(folder.resolve(DESCRIPTION)), Description.class);
              SourceSpace sources =
                  SourceFiles.read(
                      folder,
                      Text.constant(Frame.class, about.frame).orElseThrow(),
                      Text.constant(SourceSpace.Placement.class, about.placement).orElseThrow());
              List<Channel> channels = LeadFieldFiles.readChannels(folder.resolve(CHANNELS));
              if (about.bayes != null) {
                return readBayesian(
                    folder,
                    about.bayes,
                    new LeadField(
                        channels,
                        sources,
                        about.components == 1 ? Orientation.NORMAL : Orientation.FREE,
                        Npy.read(folder.resolve(GAIN))),
                    monitor);
              }
              Matrix all = Npy.read(folder.resolve(KERNEL));
              int pieces = about.changes.length + 1;
              int rows = all.rows() / pieces;
              return new KernelFilter(
                  channels,
                  sources,
                  about.components,
                  about.quantity,
                  about.unit,
                  about.changes,
                  pieces == 1
                      ? List.of(all)
                      : IntStream.range(0, pieces)
                          .mapToObj(
                              p ->
                                  all.selectRows(
                                      IntStream.range(p * rows, (p + 1) * rows).toArray()))
                          .toList());
            }));
  }

  private static KeptFilter readBayesian(
      Path folder, Bayes bayes, LeadField leadField, Monitor monitor) {
    ArtifactDipoles artifacts =
        bayes.moments.isEmpty()
            ? null
            : new ArtifactDipoles(
                bayes.artifacts,
                new Points(leadField.sources().positions().frame(), bayes.positions),
                bayes.moments,
                Npy.read(folder.resolve(ARTIFACT_GAIN)));
    return BayesianFilter.of(
            new SourceModel(
                leadField,
                Npy.read(folder.resolve(NOISE)),
                Npy.read(folder.resolve(WHITENER)),
                bayes.fwhm,
                artifacts,
                Objects.requireNonNullElse(bayes.loose, 1.0)),
            bayes.windows,
            Npy.read(folder.resolve(VARIANCES)),
            monitor)
        .with(Objects.requireNonNullElse(bayes.extents, List.of()));
  }

  /** Each trial's values, as trials × sources × times, with a table of their conditions. */
  public static void writeTrials(Path folder, Contrast data, KeptFilter filter, Monitor monitor) {
    List<Trial> trials =
        data.conditions().stream()
            .flatMap(c -> c.requireTrials("‘trials’").trials().stream())
            .toList();
    TimeAxis times = data.axis().slice(data.range());
    Npy.write(
        folder.resolve("trials.npy"),
        List.of(trials.size(), filter.sources().size(), times.count()),
        trials.size(),
        i -> {
          monitor.step("Imaging single trials", i, trials.size());
          return Contrast.magnitudes(
              filter.apply(data.range().of(trials.get(i).data()).selectRows(data.rows()), times),
              filter.components());
        });
    TableWriter.write(
        folder.resolve("trials.tsv"),
        List.of("condition", "sample"),
        trials,
        trial -> List.of(trial.condition(), trial.sample()));
  }
}
