package sulcus.io.result;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.Axis;
import sulcus.inverse.Estimate;
import sulcus.inverse.Quantity;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Formats;
import sulcus.io.npy.Npy;
import sulcus.io.npy.NpyArray;
import sulcus.io.table.ElectrodeTable;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;
import sulcus.signal.Montage;

/** An estimate's folder. */
public final class EstimateFiles {
  public static final String KIND = "estimate";

  private static final String VALUES = "values.npy";

  private static final String AXES = "axes";
  private static final String QUANTITY_KIND = "quantity_kind";
  private static final String SCALP = "scalp.npy";
  private static final String ELECTRODES = "electrodes.tsv";

  private EstimateFiles() {}

  /** Writes the files, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, SourceEstimate estimate) {
    return write(folder, Estimate.of(estimate, HeadFrame.UNKNOWN));
  }

  /** The same for any axes, a few sources at a time. */
  public static Map<String, Object> write(Path folder, Estimate estimate) {
    List<Axis> axes = estimate.axes();
    axes.stream()
        .skip(1)
        .forEach(
            axis ->
                TableWriter.write(
                    folder.resolve(table(axis.kind())),
                    List.of(Text.id(axis.kind())),
                    axis.size(),
                    k -> List.of(Math.rint(axis.values()[k] * 1e9) / 1e9)));
    Map<String, Object> results = new TreeMap<>();
    List<int[]> blocks = estimate.blocks();
    Parallel.all(
        () -> results.putAll(SourceFiles.write(folder, estimate.sources().space())),
        () ->
            Npy.write(
                folder.resolve(VALUES),
                axes.stream().map(Axis::size).toList(),
                blocks.size(),
                k -> estimate.rows(blocks.get(k))));
    Estimate.Peak peak = estimate.peak();
    Quantity quantity = estimate.quantity();
    results.putAll(
        Map.of(
            "title",
            estimate.title(),
            "quantity",
            quantity.name(),
            QUANTITY_KIND,
            Text.id(quantity.kind()),
            "unit",
            quantity.unit(),
            AXES,
            axes.stream().map(axis -> Text.id(axis.kind())).toList(),
            "peak_value",
            peak.value(),
            "peak_position_mm",
            peak.position().toArray()));
    results.putAll(placeOf(estimate.sources().space(), peak.source()));
    Optional.ofNullable(peak.at().get(Axis.Kind.TIME))
        .ifPresent(time -> results.put("peak_time_s", time));
    return results;
  }

  /** A peak's place in MNI space and its anatomical name, as far as they are known. */
  static Map<String, Object> placeOf(SourceSpace sources, int peak) {
    Map<String, Object> results = new TreeMap<>();
    Optional.ofNullable(sources.warp())
        .ifPresent(
            warp ->
                results.put("peak_mni_mm", warp.apply(sources.positions().get(peak)).toArray()));
    BuiltInAtlas.nameOf(sources, peak).ifPresent(name -> results.put("peak_region", name));
    return results;
  }

  private static String table(Axis.Kind kind) {
    return kind == Axis.Kind.FREQUENCY ? "frequencies.tsv" : Text.id(kind) + "s.tsv";
  }

  /** Adds what the electrodes measured, for the scalp map. */
  public static Map<String, Object> write(Path folder, ScalpData scalp) {
    Npy.write(folder.resolve(SCALP), scalp.values());
    ElectrodeTable.write(
        folder.resolve(ELECTRODES), new Montage(scalp.names(), scalp.positions(), List.of()));
    return Map.of("scalp_unit", scalp.unit());
  }

  /** All of an estimate of sources × times. */
  public static SourceEstimate read(Path folder) {
    Estimate estimate = open(folder);
    return Formats.guarded(
        folder,
        "estimate",
        () ->
            estimate.axes().size() > 2
                ? estimate.inMemory()
                : new SourceEstimate(
                    estimate.sources().space(),
                    estimate.axis(Axis.Kind.TIME).values(),
                    Npy.read(folder.resolve(VALUES)),
                    estimate.quantity(),
                    estimate.title()));
  }

  /** An estimate whose values stay in its folder until they are asked for. */
  public static Estimate open(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    return Formats.guarded(
        folder,
        "estimate",
        () -> {
          List<Axis> others =
              (manifest.has(AXES) ? manifest.figureTexts(AXES).stream().skip(1) : Stream.of("time"))
                  .map(name -> Text.constant(Axis.Kind.class, name).orElseThrow())
                  .map(
                      kind ->
                          new Axis(
                              kind,
                              Table.read(folder.resolve(table(kind))).rows().stream()
                                  .mapToDouble(row -> row.number(0))
                                  .toArray()))
                  .toList();
          Sources sources =
              new Sources(SourceFiles.read(folder, manifest), HeadFiles.frameOf(manifest));
          NpyArray values = NpyArray.open(folder.resolve(VALUES));
          Estimate estimate =
              new Estimate(
                  sources, others, quantity(manifest), manifest.text("title"), values::rows);
          // A vector stands for one column.
          if (!(values.shape().size() == 1 ? List.of(values.shape().get(0), 1) : values.shape())
              .equals(estimate.axes().stream().map(Axis::size).toList())) {
            throw new IllegalArgumentException("The values do not fit the axes");
          }
          return estimate;
        });
  }

  /** An older group's magnitudes have the name and unit of currents. */
  private static Quantity quantity(Manifest manifest) {
    Quantity implied = Quantity.implied(manifest.text("quantity"), manifest.text("unit"));
    return manifest.has(QUANTITY_KIND)
        ? implied.as(manifest.constant(QUANTITY_KIND, Quantity.Kind.class))
        : manifest.option("values").equals("magnitude") && implied.kind() == Quantity.Kind.CURRENT
            ? implied.as(
                manifest.option("versus").isEmpty()
                    ? Quantity.Kind.MAGNITUDE
                    : Quantity.Kind.DIFFERENCE)
            : implied;
  }

  public static Optional<ScalpData> readScalp(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    if (!manifest.has("scalp_unit")) {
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
