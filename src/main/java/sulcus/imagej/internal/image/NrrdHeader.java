package sulcus.imagej.internal.image;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;

/**
 * The geometry in an NRRD file's header, of which Bio-Formats passes on only the voxel size, in
 * microns if it has no unit.
 */
record NrrdHeader(Map<String, String> fields) {
  private static final int LONGEST = 1 << 16;
  private static final Map<String, Vec3> SPACES =
      Map.of(
          "right-anterior-superior",
          new Vec3(1, 1, 1),
          "ras",
          new Vec3(1, 1, 1),
          "left-anterior-superior",
          new Vec3(-1, 1, 1),
          "las",
          new Vec3(-1, 1, 1),
          "left-posterior-superior",
          new Vec3(-1, -1, 1),
          "lps",
          new Vec3(-1, -1, 1));
  private static final Pattern VECTOR = Pattern.compile("\\(([^,()]+),([^,()]+),([^,()]+)\\)");

  /** Empty if the file is of another kind. */
  static Optional<NrrdHeader> of(Path file) {
    String text =
        Formats.guarded(
            file,
            "NRRD",
            () -> {
              try (InputStream in = Files.newInputStream(file)) {
                return new String(in.readNBytes(LONGEST), StandardCharsets.ISO_8859_1);
              }
            });
    if (!text.startsWith("NRRD")) {
      return Optional.empty();
    }
    Map<String, String> fields = new HashMap<>();
    text.lines()
        .takeWhile(line -> !line.isEmpty())
        .map(line -> Text.lower(line).split(": ", 2))
        .filter(parts -> parts.length == 2)
        .forEach(parts -> fields.put(parts[0], parts[1].strip()));
    return Optional.of(new NrrdHeader(fields));
  }

  private String field(String key) {
    return fields.getOrDefault(key, "");
  }

  /** The unit of length that the header states, or "". */
  String unit() {
    return fields
        .getOrDefault("space units", field("units"))
        .replaceFirst("^[\"\\s]*([^\"\\s]*).*", "$1");
  }

  private List<Vec3> vectors(String key) {
    return VECTOR
        .matcher(field(key))
        .results()
        .map(
            found ->
                Vec3.of(
                    IntStream.rangeClosed(1, 3)
                        .mapToDouble(k -> Text.parse(found.group(k).strip()).orElse(Double.NaN))
                        .toArray(),
                    0))
        .filter(vector -> Double.isFinite(vector.norm()))
        .toList();
  }

  /** From voxels to the world, if the header names the sides of the body. */
  Optional<Transform> toWorld(CalibratedStack pixels, double millimetres) {
    Vec3 signs = SPACES.get(field("space").replace("-time", "").replaceFirst("st$", "s"));
    List<Vec3> columns = new ArrayList<>(vectors("space directions"));
    if (signs == null || columns.size() != 3) {
      return Optional.empty();
    }
    if (!field("sizes")
        .matches(
            pixels.width() + "\\s+" + pixels.height() + "\\s+" + pixels.depth() + "(\\s.*)?")) {
      throw pixels.refusal("is not of the size that its header gives");
    }
    columns.add(vectors("space origin").stream().findFirst().orElse(Vec3.ZERO));
    columns.replaceAll(
        v -> new Vec3(v.x() * signs.x(), v.y() * signs.y(), v.z()).times(millimetres));
    return Optional.of(
            new Transform(
                Frame.VOXEL,
                Frame.MRI,
                columns.get(0),
                columns.get(1),
                columns.get(2),
                columns.get(3)))
        .filter(affine -> affine.determinant() != 0);
  }
}
