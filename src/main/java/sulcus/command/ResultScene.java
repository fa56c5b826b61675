package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.command.internal.report.MapTitle;
import sulcus.command.internal.report.ResultHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.result.DipoleFiles;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.PriorFiles;
import sulcus.io.result.Results;
import sulcus.io.table.Table;
import sulcus.render.Backdrop;
import sulcus.render.Drape;
import sulcus.render.ScanSlices;
import sulcus.render.Scene;
import sulcus.signal.ChannelType;

/**
 * A result as the viewer shows it, with the head, scan and sensors that its recorded options lead
 * to. What is gone or has changed since is left out. The manifest has the paths at which the inputs
 * are now.
 *
 * @param missing why the head or the sensors could not be had
 */
public record ResultScene(Path folder, Manifest manifest, Scene scene, List<String> missing) {

  private static final int SUBDIVISIONS = 4;

  public ResultScene {
    missing = List.copyOf(missing);
  }

  /** Whether a result holds a map or dipoles. */
  public static boolean canShow(Manifest manifest) {
    return List.of(EstimateFiles.KIND, PriorFiles.KIND, DipoleFiles.KIND).contains(manifest.kind());
  }

  public static ResultScene read(Path folder, Monitor monitor) {
    Manifest.read(folder);
    return of(
        folder,
        EstimateChoice.withMap(
            folder, Results.read(folder, Reading.anything(monitor)), Optional.empty()),
        monitor);
  }

  /** From what has been read of the folder already. */
  public static ResultScene of(Path folder, Contents contents, Monitor monitor) {
    Manifest manifest =
        contents
            .first(Manifest.class)
            .filter(stored -> canShow(stored) || contents.first(SourceEstimate.class).isPresent())
            .map(stored -> Manifest.existsIn(folder) ? Lineage.current(folder, monitor) : stored)
            .orElseThrow(
                () ->
                    InputException.in(
                        folder,
                        "it is not an estimate, a prior or a dipole fit. Run an inverse method such"
                            + " as linear-inverse first."));
    Optional<SourceEstimate> estimate = contents.first(SourceEstimate.class);
    List<Scene.Dipole> dipoles = estimate.isPresent() ? List.of() : dipoles(folder);
    Frame frame = manifest.constant("frame", Frame.class);
    List<String> missing = new ArrayList<>();
    List<Vec3> coils = new ArrayList<>();
    Contents head = Contents.of();
    try {
      Optional<Path> field =
          ResultHead.leadField(manifest)
              .filter(Files::isDirectory)
              .filter(path -> !manifest.option("channels").equals("eeg"));
      field.ifPresent(path -> Manifest.read(path, LeadFieldFiles.KIND));
      field.ifPresent(path -> coils.addAll(coils(path)));
      head =
          ResultHead.folder(manifest, monitor)
              .map(path -> Results.read(path, new Reading(Volume.class, Map.of(), monitor)))
              .orElse(head);
    } catch (InputException e) {
      missing.add(String.valueOf(e.getMessage()));
    }
    Optional<HeadModel> model = head.first(HeadModel.class).filter(found -> found.frame() == frame);
    List<Mesh> shells =
        model.orElse(null) instanceof SurfaceHead real ? real.surfaces() : spheres(manifest, frame);
    Mesh cortex =
        estimate
            .map(map -> map.sources().surface())
            .or(() -> model.map(HeadModel::cortex).map(Cortex::mesh))
            .orElse(estimate.isEmpty() && !shells.isEmpty() ? shells.get(0) : null);
    Points brain =
        cortex != null
            ? cortex.vertices()
            : estimate
                .map(map -> map.sources().positions())
                .orElseGet(
                    () -> new Points(frame, dipoles.stream().map(Scene.Dipole::position).toList()));
    ScanSlices scan =
        head.all(Volume.class).stream()
            .filter(volume -> frame == Frame.MRI)
            .reduce((first, last) -> last)
            .map(volume -> ScanSlices.of(volume, brain))
            .orElseGet(
                () ->
                    ScanSlices.missing(
                        missing.isEmpty() ? "This head has no MRI." : "No MRI. " + missing.get(0)));
    Optional<ScalpData> scalp = contents.first(ScalpData.class);
    boolean magnetic =
        scalp.filter(data -> data.unit().contains("T")).isPresent()
            || manifest.option("channels").equals("meg");
    List<Vec3> measured = scalp.map(data -> data.positions().list()).orElse(List.of());
    Backdrop backdrop =
        new Backdrop(
                cortex,
                shells,
                magnetic || coils.containsAll(measured) ? List.of() : measured,
                magnetic && coils.isEmpty() ? measured : coils,
                scan)
            .naming(names(estimate, model, manifest));
    String name = String.valueOf(folder.toAbsolutePath().normalize().getFileName());
    Drape drape = new Drape(model.map(HeadModel::cortex).orElse(null), List.of(), null);
    return new ResultScene(
        folder,
        manifest,
        estimate
            .map(map -> scene(name, manifest, map, backdrop.under(map.sources(), drape)))
            .orElseGet(() -> new Scene(name, "", "", backdrop, null, null, dipoles)),
        missing);
  }

  private static Scene scene(
      String name, Manifest manifest, SourceEstimate map, Backdrop backdrop) {
    boolean running = map.times().length > 1;
    return new Scene(
        name,
        running ? MapTitle.band(manifest) : "",
        running ? "" : MapTitle.details(manifest, map, 0),
        backdrop,
        Scene.Activity.of(map),
        null,
        List.of());
  }

  /** The AAL name of the source at a place, or for dipoles of the place itself. */
  private static Function<Vec3, Optional<String>> names(
      Optional<SourceEstimate> estimate, Optional<HeadModel> model, Manifest manifest) {
    if (estimate.isPresent()) {
      SourceSpace sources =
          BuiltInAtlas.withWarp(estimate.get().sources(), HeadFiles.frameOf(manifest));
      return place -> BuiltInAtlas.nameOf(sources, sources.positions().nearest(place));
    }
    Optional<Warp> toMni =
        model
            .map(HeadModel::cortex)
            .map(Cortex::warp)
            .or(() -> model.map(HeadFrame::of).map(HeadFrame::toMni).map(Warp::of));
    return place -> toMni.flatMap(way -> BuiltInAtlas.nameOf(place, way));
  }

  /** The prior that the estimate was made with, as it was recorded; empty if there was none. */
  public String prior() {
    return manifest.option("prior");
  }

  private static List<Vec3> coils(Path leadField) {
    Table table = Table.read(leadField.resolve("channels.tsv"));
    int type = table.require("type");
    return table.rows().stream()
        .filter(
            row ->
                !row.text(type).equals(Text.id(ChannelType.EEG))
                    && !row.isMissing(table.require("x")))
        .map(row -> vector(table, row, ""))
        .distinct()
        .toList();
  }

  private static Vec3 vector(Table table, Table.Row row, String prefix) {
    return Vec3.of(
        Stream.of("x", "y", "z")
            .mapToDouble(axis -> row.number(table.require(prefix + axis)))
            .toArray(),
        0);
  }

  private static List<Mesh> spheres(Manifest result, Frame frame) {
    if (!result.has("head.radii_mm")) {
      return List.of();
    }
    Vec3 centre = Vec3.of(result.numbers("head.centre_mm"), 0);
    return Arrays.stream(result.numbers("head.radii_mm"))
        .mapToObj(radius -> new Sphere(frame, centre, radius).mesh(SUBDIVISIONS))
        .toList();
  }

  /**
   * Each dipole at each sample: its place from the fit that is nearest in time, and its moment from
   * the time courses.
   */
  private static List<Scene.Dipole> dipoles(Path folder) {
    Table fits = Table.read(folder.resolve("dipoles.tsv"));
    Table courses = Table.read(folder.resolve("time-courses.tsv"));
    int number = fits.require("dipole");
    int when = fits.require("time");
    Map<Integer, List<Table.Row>> byNumber =
        fits.rows().stream()
            .collect(
                Collectors.groupingBy(
                    row -> (int) row.number(number), TreeMap::new, Collectors.toList()));
    List<Scene.Dipole> dipoles = new ArrayList<>();
    courses.forEachRow(
        sample ->
            byNumber.forEach(
                (k, rows) -> {
                  double time = sample.number(courses.require("time"));
                  Table.Row fit =
                      Collections.min(
                          rows,
                          Comparator.comparingDouble(row -> Math.abs(row.number(when) - time)));
                  dipoles.add(
                      new Scene.Dipole(
                          k,
                          time,
                          vector(fits, fit, ""),
                          vector(fits, fit, "n")
                              .times(sample.number(courses.require("moment_" + k)))));
                }));
    if (dipoles.isEmpty()) {
      throw InputException.in(folder, "its tables hold no dipole. Run dipole-fit again.");
    }
    return dipoles;
  }
}
