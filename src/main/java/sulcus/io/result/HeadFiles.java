package sulcus.io.result;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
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

  /** All that a head may have. */
  static final List<String> SURFACES =
      Stream.concat(BOUNDARIES.stream(), Stream.of(EstimateFiles.SURFACE, INFLATED, FINE)).toList();

  private static final int SUBDIVISIONS = 4;
  private static final String OFFSET = "surface_offset_mm";
  private static final String FIDUCIALS = "nasion_left_right_mm";
  private static final String TO_MNI = "to_mni";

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
      Gifti.write(folder.resolve(EstimateFiles.SURFACE), cortex.mesh());
      Gifti.write(folder.resolve(INFLATED), cortex.inflated());
      if (cortex.fine() != null) {
        Gifti.write(folder.resolve(FINE), cortex.fine());
      }
    } else if (head instanceof SphericalHead spheres) {
      Gifti.write(folder.resolve(EstimateFiles.SURFACE), spheres.brain().mesh(SUBDIVISIONS));
    }
    return describe(head);
  }

  /** All of a head but its meshes. Results that are made on it repeat this under {@code head}. */
  public static Map<String, Object> describe(HeadModel head) {
    Map<String, Object> results =
        new TreeMap<>(
            Map.of(
                "frame",
                Text.id(head.frame()),
                "conductivities_s_per_m",
                head.conductivities(),
                OFFSET,
                head.surfaceOffset().toArray()));
    Optional.ofNullable(head.cortex())
        .ifPresent(cortex -> results.put("cortex_vertices", cortex.mesh().vertices().size()));
    if (head instanceof SphericalHead spheres) {
      results.putAll(
          Map.of(
              "model",
              "spheres",
              "centre_mm",
              spheres.centre().toArray(),
              "radii_mm",
              spheres.radiiMm()));
    } else if (head instanceof SurfaceHead real) {
      results.put("model", "surfaces");
      results.put(
          "surface_vertices",
          real.surfaces().stream().map(mesh -> mesh.vertices().size()).toList());
      Optional.ofNullable(real.landmarks())
          .ifPresent(
              l ->
                  results.put(
                      FIDUCIALS,
                      Stream.of(l.nasion(), l.leftEar(), l.rightEar())
                          .map(Vec3::toArray)
                          .toList()));
      Optional.ofNullable(real.toMni()).ifPresent(map -> results.put(TO_MNI, rows(map)));
    }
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

  /** The transform that {@link #rows} gave under a key. */
  public static Optional<Transform> transform(
      JsonObject results, String key, Frame from, Frame to) {
    return table(results, key)
        .map(rows -> Transform.of(from, to, rows.columnRange(0, 3), Vec3.of(rows.column(3), 0)));
  }

  /** What {@link #describe} gave for the head that a result was made on; empty if it has none. */
  public static JsonObject in(Manifest result) {
    return Objects.requireNonNullElseGet(result.results().getAsJsonObject("head"), JsonObject::new);
  }

  /** What is added to FreeSurfer's surface frame, from what {@link #describe} gave. */
  public static Vec3 surfaceOffset(JsonObject head) {
    return head.has(OFFSET)
        ? Vec3.of(new Gson().fromJson(head.get(OFFSET), double[].class), 0)
        : Vec3.ZERO;
  }

  /** The way to MNI space, from what {@link #describe} gave. */
  public static Optional<Transform> toMni(JsonObject head) {
    return transform(head, TO_MNI, Frame.MRI, Frame.MNI);
  }

  /** The fiducials, from what {@link #describe} gave. */
  public static Optional<Landmarks> landmarks(JsonObject head) {
    return table(head, FIDUCIALS)
        .map(
            rows ->
                new Landmarks(
                    Frame.MRI,
                    Vec3.of(rows.data(), 0),
                    Vec3.of(rows.data(), 3),
                    Vec3.of(rows.data(), 6)));
  }

  private static Optional<Matrix> table(JsonObject results, String key) {
    return Optional.ofNullable(results.get(key))
        .map(json -> new Gson().fromJson(json, double[][].class))
        .map(rows -> Matrix.of(rows.length, rows[0].length, (i, j) -> rows[i][j]));
  }

  public static HeadModel read(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    return Formats.guarded(
        folder.resolve(Manifest.FILE),
        "head model",
        () -> {
          Frame frame = manifest.constant("frame", Frame.class);
          Function<String, Mesh> mesh = name -> Gifti.mesh(folder.resolve(name), frame);
          Cortex cortex =
              manifest.results().has("cortex_vertices")
                  ? new Cortex(
                      mesh.apply(EstimateFiles.SURFACE),
                      mesh.apply(INFLATED),
                      manifest.files().contains(FINE) ? mesh.apply(FINE) : null)
                  : null;
          double[] conductivities = manifest.numbers("conductivities_s_per_m");
          Vec3 offset = surfaceOffset(manifest.results());
          return manifest.text("model").equals("spheres")
              ? new SphericalHead(
                  frame,
                  Vec3.of(manifest.numbers("centre_mm"), 0),
                  manifest.numbers("radii_mm"),
                  conductivities,
                  cortex,
                  offset)
              : new SurfaceHead(
                  BOUNDARIES.stream().limit(conductivities.length).map(mesh).toList(),
                  conductivities,
                  cortex,
                  offset,
                  landmarks(manifest.results()).orElse(null),
                  toMni(manifest.results()).orElse(null));
        });
  }
}
