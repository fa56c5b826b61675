package sulcus.io.surface;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.io.Surface;
import sulcus.io.WholeFile;

/** Reads FreeSurfer's triangle surfaces and annotations, and writes its surfaces. */
@Plugin(type = FormatReader.class)
public final class FreeSurferReader implements FormatReader {
  static final List<String> SURFACES =
      List.of(
          ".surf",
          ".white",
          ".pial",
          ".inflated",
          ".sphere",
          ".sphere.reg",
          ".orig",
          ".smoothwm",
          ".midthickness",
          "_surface");

  private static final int TRIANGLES = 0xfffffe;
  private static final Pattern OFFSET =
      Pattern.compile("(?s)valid = 1.*?c_?ras\\s*=\\s*(\\S+)\\s+(\\S+)\\s+(\\S+)");

  @Override
  public String formatName() {
    return "FreeSurfer";
  }

  @Override
  public List<String> extensions() {
    return Stream.concat(SURFACES.stream(), Stream.of(".annot")).toList();
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(WholeFile.bytes(file));
    return Contents.of(
        Text.lower(file.toString()).endsWith(".annot")
            ? parcellation(file, bytes)
            : surface(file, bytes));
  }

  private static Surface surface(Path file, ByteBuffer bytes) throws IOException {
    if (bytes.limit() < 16 || bytes.getInt(0) >>> 8 != TRIANGLES) {
      throw InputException.in(
          file,
          "this is not a FreeSurfer triangle surface: it does not start as one. Convert it with"
              + " mris_convert.");
    }
    // A line about its maker and an empty line come first.
    int end = 3;
    while (bytes.get(end) != '\n') {
      end++;
    }
    bytes.position(end + 2);
    int vertices = Limit.VERTICES.checked(bytes.getInt());
    int triangles = bytes.getInt();
    BinaryFile.of(file).require(bytes.position(), 12L * vertices + 12L * triangles);
    Mesh mesh =
        Surface.mesh(
            take(bytes, NumberType.FLOAT32, 3 * vertices),
            take(bytes, NumberType.INT32, 3 * triangles));
    // Tag 2 says whether the coordinates are the scanner's already.
    boolean inWorld =
        bytes.remaining() >= 8
            && bytes.getInt(bytes.position()) == 2
            && bytes.getInt(bytes.position() + 4) == 1;
    Matcher footer = OFFSET.matcher(StandardCharsets.ISO_8859_1.decode(bytes));
    Optional<Vec3> offset =
        footer.find()
            ? Optional.of(
                Vec3.of(
                    IntStream.rangeClosed(1, 3)
                        .mapToDouble(g -> Double.parseDouble(footer.group(g)))
                        .toArray(),
                    0))
            : Optional.empty();
    return inWorld
        ? new Surface(mesh, offset.orElse(Vec3.ZERO), false)
        : Surface.inSurfaceFrame(mesh, offset);
  }

  private static double[] take(ByteBuffer bytes, NumberType type, int count) {
    double[] values = type.getAll(bytes.slice(), count);
    bytes.position(bytes.position() + count * type.bytes());
    return values;
  }

  private static String string(ByteBuffer bytes) {
    int length = bytes.getInt();
    String text = StandardCharsets.UTF_8.decode(bytes.slice(bytes.position(), length)).toString();
    bytes.position(bytes.position() + length);
    return text.replace("\0", "");
  }

  /** Each vertex has a colour, and a table gives each colour's name. */
  private static Parcellation parcellation(Path file, ByteBuffer bytes) {
    double[] pairs = take(bytes, NumberType.INT32, Math.multiplyExact(2, bytes.getInt()));
    if (!bytes.hasRemaining() || bytes.getInt() == 0) {
      throw InputException.in(
          file, "it has no table of region names. Save it with its colour table.");
    }
    int entries = bytes.getInt();
    boolean numbered = entries < 0;
    if (numbered) {
      bytes.getInt();
    }
    string(bytes);
    entries = numbered ? bytes.getInt() : entries;
    List<String> names = new ArrayList<>();
    Map<Integer, Integer> regions = new HashMap<>();
    for (int i = 0; i < entries; i++) {
      if (numbered) {
        bytes.getInt();
      }
      names.add(string(bytes));
      double[] colour = take(bytes, NumberType.INT32, 4);
      regions.putIfAbsent((int) (colour[0] + 256 * colour[1] + 65536 * colour[2]), i);
    }
    int[] labels = new int[pairs.length / 2];
    Arrays.fill(labels, -1);
    for (int i = 0; i < pairs.length; i += 2) {
      labels[(int) pairs[i]] = regions.getOrDefault((int) pairs[i + 1], -1);
    }
    return new Parcellation(names, labels);
  }

  static void write(Path file, Surface surface) {
    Vec3 offset = surface.surfaceOffset();
    Mesh mesh =
        surface
            .mesh()
            .transformed(Transform.translation(Frame.MRI, Frame.SURFACE, offset.times(-1)));
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeBytes("\u00ff\u00ff\u00fecreated by Sulcus\n\n");
      out.writeInt(mesh.vertices().size());
      out.writeInt(mesh.triangleCount());
      for (double value : mesh.vertices().toMatrix().data()) {
        out.writeFloat((float) value);
      }
      for (int corner : mesh.triangles()) {
        out.writeInt(corner);
      }
      if (!surface.floating()) {
        for (int tag : new int[] {2, 0, 20}) {
          out.writeInt(tag);
        }
        out.writeBytes(
            String.join(
                "\n",
                "valid = 1  # volume info valid",
                "filename = none",
                "volume = 256 256 256",
                "voxelsize = 1 1 1",
                "xras   = -1 0 0",
                "yras   = 0 0 -1",
                "zras   = 0 1 0",
                "cras   = " + offset.x() + " " + offset.y() + " " + offset.z(),
                ""));
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
