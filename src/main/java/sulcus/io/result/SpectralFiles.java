package sulcus.io.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Sources;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.Quantity;
import sulcus.io.Formats;
import sulcus.io.npy.Npy;
import sulcus.io.npy.NpyArray;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.ChannelType;
import sulcus.signal.TimeSpan;
import sulcus.spectral.Links;
import sulcus.spectral.SignalSet;
import sulcus.spectral.Spectra;

/** The folders of spectra, of power over time and frequency, and of connectivity. */
public final class SpectralFiles {
  public static final String SPECTRUM = "spectrum";
  public static final String TIME_FREQUENCY = "time-frequency";
  public static final String CONNECTIVITY = "connectivity";

  private static final String VALUES = "values.npy";
  private static final String P = "p.npy";
  private static final String SIGNALS = "signals.tsv";
  private static final String FREQUENCIES = "frequencies.tsv";
  private static final String TIMES = "times.tsv";
  private static final String EDGES = "edges.tsv";

  /** The folder that holds the sources of regions, and the table in it that says whose they are. */
  private static final String SOURCES = "sources";

  private static final String MEMBERS = "regions.tsv";

  private SpectralFiles() {}

  /** Whether a result is of one of these kinds. */
  public static boolean holds(Manifest result) {
    return List.of(SPECTRUM, TIME_FREQUENCY, CONNECTIVITY).contains(result.kind());
  }

  private static void axis(Path file, String name, double[] values) {
    TableWriter.write(file, List.of(name), values.length, k -> List.of(rounded(values[k])));
  }

  private static double rounded(double value) {
    return Math.rint(value * 1e9) / 1e9;
  }

  private static double[] axis(Path file, int column) {
    return Table.read(file).rows().stream().mapToDouble(row -> row.number(column)).toArray();
  }

  /** Writes the files, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, Spectra spectra) {
    double[] hertz = spectra.frequencies();
    axis(folder.resolve(FREQUENCIES), "frequency", hertz);
    if (spectra.hasTimes()) {
      axis(folder.resolve(TIMES), "time", spectra.times());
      TableWriter.write(
          folder.resolve(EDGES),
          List.of("frequency", "clean_from", "clean_to"),
          hertz.length,
          f ->
              List.of(
                  rounded(hertz[f]),
                  rounded(spectra.clean().get(f).from()),
                  rounded(spectra.clean().get(f).to())));
    }
    write(folder.resolve(VALUES), spectra, spectra.values());
    Map<String, Object> figures = write(folder, spectra.signals());
    figures.putAll(
        Map.of(
            "title",
            spectra.title(),
            "quantity",
            spectra.quantity().name(),
            "quantity_kind",
            Text.id(spectra.quantity().kind()),
            "unit",
            spectra.quantity().unit()));
    return figures;
  }

  /** Writes other values in the shape of these. */
  public static void write(Path file, Spectra like, Matrix values) {
    Npy.write(
        file,
        like.hasTimes()
            ? List.of(values.rows(), like.frequencies().length, like.times().length)
            : List.of(values.rows(), values.columns()),
        1,
        part -> values);
  }

  public static Map<String, Object> write(Path folder, Links links) {
    Npy.write(folder.resolve(VALUES), links.values());
    Npy.write(folder.resolve(P), links.p());
    Map<String, Object> figures = write(folder, links.signals());
    figures.putAll(
        Map.of(
            "title",
            links.title(),
            "quantity",
            links.quantity().name(),
            "measure",
            links.method().toString(),
            "seed_region",
            links.seed(),
            "difference",
            links.difference(),
            "band_hz",
            List.of(links.band().lowHz(), links.band().highHz())));
    return figures;
  }

  private static Map<String, Object> write(Path folder, SignalSet signals) {
    Map<String, Object> figures = new TreeMap<>(Map.of("signals", Text.id(signals.kind())));
    if (signals.kind() != SignalSet.Kind.SOURCES) {
      TableWriter.write(
          folder.resolve(SIGNALS),
          List.of("name", "type", "x", "y", "z"),
          signals.size(),
          s -> {
            Vec3 place = signals.places().get(s);
            return List.of(
                signals.names().get(s),
                signals.types().isEmpty() ? "region" : Text.id(signals.types().get(s)),
                place.x(),
                place.y(),
                place.z());
          });
    }
    signals
        .sources()
        .ifPresent(
            sources ->
                figures.putAll(SourceFiles.write(sourcesIn(folder, signals), sources.space())));
    if (signals.kind() == SignalSet.Kind.REGIONS) {
      TableWriter.write(
          folder.resolve(SOURCES).resolve(MEMBERS),
          List.of("signal", "row"),
          IntStream.range(0, signals.size())
              .boxed()
              .flatMap(
                  s -> Arrays.stream(signals.members().get(s)).mapToObj(row -> List.of(s, row)))
              .toList(),
          cells -> cells);
    }
    return figures;
  }

  private static Path sourcesIn(Path folder, SignalSet signals) {
    try {
      return signals.kind() == SignalSet.Kind.SOURCES
          ? folder
          : Files.createDirectories(folder.resolve(SOURCES));
    } catch (IOException e) {
      throw InputException.io("write", folder.resolve(SOURCES), e);
    }
  }

  /** A result's signals, without its values. */
  public static SignalSet signals(Path folder) {
    Manifest manifest = Manifest.read(folder);
    return Formats.guarded(
        folder,
        manifest.kind(),
        () -> {
          SignalSet.Kind kind = manifest.constant("signals", SignalSet.Kind.class);
          if (kind == SignalSet.Kind.SOURCES) {
            return SignalSet.of(
                new Sources(SourceFiles.read(folder, manifest), HeadFiles.frameOf(manifest)));
          }
          List<Table.Row> rows = Table.read(folder.resolve(SIGNALS)).rows();
          List<String> names = rows.stream().map(row -> row.text(0)).toList();
          return kind == SignalSet.Kind.REGIONS
              ? regions(folder.resolve(SOURCES), manifest, names)
              : SignalSet.ofSensors(
                  names,
                  rows.stream()
                      .map(row -> Text.constant(ChannelType.class, row.text(1)).orElseThrow())
                      .toList(),
                  new Points(
                      Frame.HEAD,
                      rows.stream()
                          .map(
                              row ->
                                  new Vec3(
                                      row.numberOrNaN(2), row.numberOrNaN(3), row.numberOrNaN(4)))
                          .toList()));
        });
  }

  private static SignalSet regions(Path folder, Manifest manifest, List<String> names) {
    List<IntStream.Builder> members =
        Stream.generate(IntStream::builder).limit(names.size()).toList();
    Table.read(folder.resolve(MEMBERS))
        .forEachRow(row -> members.get((int) row.number(0)).add((int) row.number(1)));
    Map<String, int[]> regions = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(s -> regions.put(names.get(s), members.get(s).build().toArray()));
    return SignalSet.ofRegions(
        new Sources(SourceFiles.read(folder, manifest), HeadFiles.frameOf(manifest)), regions);
  }

  /** A result of the kind {@link #SPECTRUM} or {@link #TIME_FREQUENCY}. */
  public static Spectra readSpectra(Path folder) {
    boolean timed = Manifest.read(folder).kind().equals(TIME_FREQUENCY);
    Manifest manifest = Manifest.read(folder, timed ? TIME_FREQUENCY : SPECTRUM);
    SignalSet signals = signals(folder);
    return Formats.guarded(
        folder,
        manifest.kind(),
        () -> {
          NpyArray values = NpyArray.open(folder.resolve(VALUES));
          Memory.require(
              values.shape().stream()
                  .mapToDouble(size -> size)
                  .reduce(Double.BYTES, (a, b) -> a * b),
              "Reading it",
              "");
          return new Spectra(
              signals,
              axis(folder.resolve(FREQUENCIES), 0),
              timed ? axis(folder.resolve(TIMES), 0) : new double[0],
              values.rows(IntStream.range(0, values.shape().get(0)).toArray()),
              new Quantity(
                  manifest.constant("quantity_kind", Quantity.Kind.class),
                  manifest.text("quantity"),
                  manifest.text("unit")),
              manifest.text("title"),
              timed
                  ? Table.read(folder.resolve(EDGES)).rows().stream()
                      .map(row -> new TimeSpan(row.number(1), row.number(2)))
                      .toList()
                  : List.of());
        });
  }

  public static Links readLinks(Path folder) {
    Manifest manifest = Manifest.read(folder, CONNECTIVITY);
    SignalSet signals = signals(folder);
    return Formats.guarded(
        folder,
        CONNECTIVITY,
        () ->
            new Links(
                signals,
                manifest.text("seed_region"),
                manifest.constant("measure", Links.Method.class),
                new Band(manifest.numbers("band_hz")[0], manifest.numbers("band_hz")[1]),
                Npy.read(folder.resolve(VALUES)),
                Npy.read(folder.resolve(P)),
                Boolean.parseBoolean(manifest.text("difference")),
                manifest.text("title")));
  }
}
