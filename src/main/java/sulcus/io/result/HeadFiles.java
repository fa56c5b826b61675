package sulcus.io.result;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.internal.Latest;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;
import sulcus.io.Formats;
import sulcus.io.surface.Gifti;
import sulcus.linalg.Matrix;

/** A head model's folder. */
public final class HeadFiles {
  public static final String KIND = "head-model";

  private static final List<String> BOUNDARIES =
      List.of("inner-skull.surf.gii", "outer-skull.surf.gii", "scalp.surf.gii");
  private static final String INFLATED = "cortex-inflated.surf.gii";
  private static final String FINE = "cortex-fine.surf.gii";

  /** All the surfaces that a head may have. */
  static final List<String> SURFACES =
      Stream.of(
              BOUNDARIES,
              List.of(SourceFiles.SURFACE, INFLATED, FINE),
              AlignmentFiles.names(""),
              AlignmentFiles.names("-fine"))
          .flatMap(List::stream)
          .toList();

  private static final int SUBDIVISIONS = 4;
  private static final String OFFSET = "surface_offset_mm";
  private static final String FIDUCIALS = "nasion_left_right_mm";
  private static final String TO_MNI = "to_mni";
  private static final String OMITS_WALL = "omits_wall";
  private static final String CENTRE = "centre_mm";
  private static final String FLOATING = "in_surface_frame";

  private static final Latest<Cortex> BUILT_IN = new Latest<>();

  private HeadFiles() {}

  /** Writes the surfaces, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, HeadModel head) {
    // A sphere's surfaces are for other tools; Sulcus itself reads the radii.
    List<Mesh> surfaces =
        head instanceof SphericalHead spheres
            ? IntStream.of(3, 2, 1)
                .mapToObj(k -> spheres.shell(Math.max(0, spheres.shells() - k)).mesh(SUBDIVISIONS))
                .toList()
            : ((SurfaceHead) head).surfaces();
    for (int i = 0; i < surfaces.size(); i++) {
      Gifti.write(folder.resolve(BOUNDARIES.get(i)), surfaces.get(i));
    }
    Cortex cortex = head.cortex();
    if (cortex != null) {
      Gifti.write(folder.resolve(SourceFiles.SURFACE), cortex.mesh());
      Gifti.write(folder.resolve(INFLATED), cortex.inflated());
      if (cortex.fine() != null) {
        Gifti.write(folder.resolve(FINE), cortex.fine());
      }
      AlignmentFiles.write(folder, "", cortex.folds());
      AlignmentFiles.write(folder, "-fine", cortex.fineFolds());
      AlignmentFiles.write(folder, cortex.warp());
    } else if (head instanceof SphericalHead spheres) {
      Gifti.write(folder.resolve(SourceFiles.SURFACE), spheres.brain().mesh(SUBDIVISIONS));
    }
    return describe(head);
  }

  /** All of a head but its meshes. Results that are made on it repeat this under {@code head}. */
  public static Map<String, Object> describe(HeadModel head) {
    Map<String, Object> results = describe(HeadFrame.of(head));
    results.putAll(
        Map.of("frame", Text.id(head.frame()), "conductivities_s_per_m", head.conductivities()));
    Optional.ofNullable(head.cortex())
        .ifPresent(cortex -> results.put("cortex_vertices", cortex.mesh().vertices().size()));
    Optional.ofNullable(head.cortex())
        .filter(cortex -> cortex.folds() != null)
        .ifPresent(cortex -> results.put(OMITS_WALL, cortex.omitsWall()));
    Optional.ofNullable(head.cortex())
        .map(Cortex::warp)
        .filter(warp -> !warp.isAffine())
        .ifPresent(warp -> results.put("warped", true));
    if (head instanceof SphericalHead spheres) {
      results.putAll(Map.of("model", "spheres", "radii_mm", spheres.radiiMm()));
    } else if (head instanceof SurfaceHead real) {
      results.put("model", "surfaces");
      results.put(
          "surface_vertices",
          real.surfaces().stream().map(mesh -> mesh.vertices().size()).toList());
    }
    return results;
  }

  /** The part of that which {@link #frameOf(Manifest)} reads back. */
  public static Map<String, Object> describe(HeadFrame head) {
    Map<String, Object> results = new TreeMap<>(Map.of(OFFSET, head.surfaceOffset().toArray()));
    if (head.floating()) {
      results.put(FLOATING, true);
    }
    Optional.ofNullable(head.centre()).ifPresent(centre -> results.put(CENTRE, centre.toArray()));
    Optional.ofNullable(head.landmarks())
        .ifPresent(
            l ->
                results.put(
                    FIDUCIALS,
                    Stream.of(l.nasion(), l.leftEar(), l.rightEar()).map(Vec3::toArray).toList()));
    Optional.ofNullable(head.toMni()).ifPresent(map -> results.put(TO_MNI, rows(map)));
    return results;
  }

  /** The first three rows of a transform's 4 × 4 matrix, in mm. */
  public static List<double[]> rows(Transform map) {
    return IntStream.range(0, 3)
        .mapToObj(
            i ->
                Stream.of(map.x(), map.y(), map.z(), map.shift())
                    .mapToDouble(column -> column.get(i))
                    .toArray())
        .toList();
  }

  /** The transform that {@link #rows} gave as one of a result's figures. */
  public static Optional<Transform> transform(
      Manifest result, String figure, Frame from, Frame to) {
    return transform(result.figureValue(figure), from, to);
  }

  private static Optional<Transform> transform(Optional<?> rows, Frame from, Frame to) {
    return rows.map(found -> Matrix.wrap(3, 4, numbers(found)))
        .map(all -> Transform.of(from, to, all.columnRange(0, 3), Vec3.of(all.column(3), 0)));
  }

  /** How the head of a head-model result lies, or the head that any other result was made on. */
  public static HeadFrame frameOf(Manifest result) {
    return frameOf(result.kind().equals(KIND) ? result.figures() : result.figureGroup("head"));
  }

  private static HeadFrame frameOf(Map<String, Object> head) {
    Function<String, Optional<double[]>> numbers =
        key -> Optional.ofNullable(head.get(key)).map(HeadFiles::numbers);
    return new HeadFrame(
        transform(Optional.ofNullable(head.get(TO_MNI)), Frame.MRI, Frame.MNI).orElse(null),
        numbers
            .apply(FIDUCIALS)
            .map(mm -> new Landmarks(Frame.MRI, Vec3.of(mm, 0), Vec3.of(mm, 3), Vec3.of(mm, 6)))
            .orElse(null),
        numbers.apply(CENTRE).map(mm -> Vec3.of(mm, 0)).orElse(null),
        numbers.apply(OFFSET).map(mm -> Vec3.of(mm, 0)).orElse(Vec3.ZERO),
        head.containsKey(FLOATING));
  }

  private static double[] numbers(Object value) {
    return value instanceof List<?> list
        ? list.stream().flatMapToDouble(item -> Arrays.stream(numbers(item))).toArray()
        : new double[] {((Number) value).doubleValue()};
  }

  /**
   * The transform that {@link #rows} gave under a key.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #transform(Manifest,
   *     String, Frame, Frame)}.
   */
  @Deprecated
  public static Optional<Transform> transform(
      JsonObject results, String key, Frame from, Frame to) {
    return transform(Optional.ofNullable(results.get(key)).map(PlainJson::of), from, to);
  }

  /**
   * What {@link #describe} gave for the head that a result was made on; empty if it has none.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #frameOf(Manifest)} or
   *     {@link Manifest#figureGroup}.
   */
  @Deprecated
  public static JsonObject in(Manifest result) {
    return Objects.requireNonNullElseGet(result.results().getAsJsonObject("head"), JsonObject::new);
  }

  /**
   * What is added to FreeSurfer's surface frame.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #frameOf(Manifest)}.
   */
  @Deprecated
  public static Vec3 surfaceOffset(JsonObject head) {
    return frameOf(PlainJson.of(head)).surfaceOffset();
  }

  /**
   * The way to MNI space.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #frameOf(Manifest)}.
   */
  @Deprecated
  public static Optional<Transform> toMni(JsonObject head) {
    return Optional.ofNullable(frameOf(PlainJson.of(head)).toMni());
  }

  /**
   * The fiducials.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #frameOf(Manifest)}.
   */
  @Deprecated
  public static Optional<Landmarks> landmarks(JsonObject head) {
    return Optional.ofNullable(frameOf(PlainJson.of(head)).landmarks());
  }

  public static HeadModel read(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    return Formats.guarded(
        folder.resolve(Manifest.FILE),
        "head model",
        () -> {
          Frame frame = manifest.constant("frame", Frame.class);
          Function<String, Mesh> mesh = name -> Gifti.mesh(folder.resolve(name), frame);
          HeadFrame lie = frameOf(manifest);
          Cortex cortex =
              !manifest.has("cortex_vertices")
                  ? null
                  : TemplateHead.owns(folder)
                      ? BUILT_IN.of(folder, () -> cortex(folder, manifest, mesh))
                      : cortex(folder, manifest, mesh);
          double[] conductivities = manifest.numbers("conductivities_s_per_m");
          Vec3 offset = lie.surfaceOffset();
          return manifest.text("model").equals("spheres")
              ? new SphericalHead(
                  frame,
                  Vec3.of(manifest.numbers(CENTRE), 0),
                  manifest.numbers("radii_mm"),
                  conductivities,
                  cortex,
                  offset)
              : new SurfaceHead(
                  BOUNDARIES.stream().limit(conductivities.length).map(mesh).toList(),
                  conductivities,
                  cortex,
                  offset,
                  lie.landmarks(),
                  lie.toMni());
        });
  }

  private static Cortex cortex(Path folder, Manifest manifest, Function<String, Mesh> mesh) {
    return Parallel.both(
        () -> Optional.of(FINE).filter(manifest.files()::contains).map(mesh),
        () -> Optional.ofNullable(AlignmentFiles.folds(folder, "-fine")),
        (fine, fineFolds) ->
            new Cortex(
                mesh.apply(SourceFiles.SURFACE),
                mesh.apply(INFLATED),
                fine.orElse(null),
                AlignmentFiles.folds(folder, ""),
                fineFolds.orElse(null),
                Optional.ofNullable(frameOf(manifest).toMni())
                    .map(
                        affine ->
                            AlignmentFiles.warp(folder)
                                .map(stored -> new Warp(affine, stored.shifts()))
                                .orElseGet(() -> Warp.of(affine)))
                    .orElse(null),
                manifest.figureValue(OMITS_WALL).filter(Boolean.TRUE::equals).isPresent()));
  }
}
