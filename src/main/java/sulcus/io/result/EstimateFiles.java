package sulcus.io.result;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Formats;
import sulcus.io.npy.Npy;
import sulcus.io.surface.Gifti;
import sulcus.io.table.ElectrodeTable;
import sulcus.io.table.SourceTable;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;
import sulcus.signal.Montage;

/** An estimate's folder. */
public final class EstimateFiles {
  public static final String KIND = "estimate";

  static final String SURFACE = "cortex.surf.gii";
  private static final String VALUES = "values.npy";
  static final String POSITIONS = "positions.tsv";
  private static final String TIMES = "times.tsv";
  private static final String SCALP = "scalp.npy";
  private static final String ELECTRODES = "electrodes.tsv";

  private EstimateFiles() {}

  /** Writes the files, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, SourceEstimate estimate) {

    TableWriter.write(
        folder.resolve(TIMES),
        List.of("time"),
        estimate.times().length,
        t -> List.of(Math.rint(estimate.times()[t] * 1e9) / 1e9));
    Map<String, Object> results = new TreeMap<>();
    Parallel.all(
        () -> results.putAll(writeSources(folder, estimate.sources())),
        () -> Npy.write(folder.resolve(VALUES), estimate.values()));
    SourceEstimate.Peak peak = estimate.peak();
    results.putAll(
        Map.of(
            "title",
            estimate.title(),
            "quantity",
            estimate.quantity(),
            "unit",
            estimate.unit(),
            "peak_value",
            peak.value(),
            "peak_time_s",
            estimate.times()[peak.sample()],
            "peak_position_mm",
            estimate.sources().positions().get(peak.source()).toArray()));
    return results;
  }

  /** Adds what the electrodes measured, for the scalp map. */
  public static Map<String, Object> write(Path folder, ScalpData scalp) {
    Npy.write(folder.resolve(SCALP), scalp.values());
    ElectrodeTable.write(
        folder.resolve(ELECTRODES), new Montage(scalp.names(), scalp.positions(), List.of()));
    return Map.of("scalp_unit", scalp.unit());
  }

  static Map<String, Object> writeSources(Path folder, SourceSpace sources) {
    SourceTable.write(folder.resolve(POSITIONS), sources);
    if (sources.surface() != null) {
      Gifti.write(folder.resolve(SURFACE), sources.surface());
    }
    return new TreeMap<>(
        Map.of(
            "frame",
            Text.id(sources.positions().frame()),
            "placement",
            Text.id(sources.placement()),
            "sources",
            sources.size()));
  }

  static SourceSpace readSources(Path folder, Manifest manifest) {
    return readSources(
        folder,
        manifest.constant("frame", Frame.class),
        manifest.constant("placement", SourceSpace.Placement.class));
  }

  static SourceSpace readSources(Path folder, Frame frame, SourceSpace.Placement placement) {
    Path table = folder.resolve(POSITIONS);
    if (placement == SourceSpace.Placement.TABLE) {
      return SourceTable.read(table, frame, placement, null);
    }
    return Parallel.both(
        () -> SourceTable.read(table, frame, placement, null),
        () -> Gifti.mesh(folder.resolve(SURFACE), frame),
        (rows, mesh) ->
            new SourceSpace(rows.positions(), rows.normals(), rows.indices(), placement, mesh));
  }

  public static SourceEstimate read(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    return Formats.guarded(
        folder,
        "estimate",
        () -> {
          double[] times =
              Table.read(folder.resolve(TIMES)).rows().stream()
                  .mapToDouble(row -> row.number(0))
                  .toArray();
          return new SourceEstimate(
              readSources(folder, manifest),
              times,
              Npy.read(folder.resolve(VALUES)),
              manifest.text("quantity"),
              manifest.text("unit"),
              manifest.text("title"));
        });
  }

  public static Optional<ScalpData> readScalp(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    if (!manifest.results().has("scalp_unit")) {
      return Optional.empty();
    }
    return Formats.guarded(
        folder,
        "estimate",
        () -> {
          List<Table.Row> rows = Table.read(folder.resolve(ELECTRODES)).rows();
          Points positions =
              new Points(
                  manifest.constant("frame", Frame.class),
                  rows.stream()
                      .map(row -> new Vec3(row.number(1), row.number(2), row.number(3)))
                      .toList());
          return Optional.of(
              new ScalpData(
                  rows.stream().map(row -> row.text(0)).toList(),
                  positions,
                  Npy.read(folder.resolve(SCALP)),
                  manifest.text("scalp_unit")));
        });
  }
}
