package sulcus.io.surface;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.scijava.plugin.Plugin;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.Surface;
import sulcus.io.WholeFile;
import sulcus.io.internal.Xml;
import sulcus.linalg.Matrix;

/** Reads GIFTI surfaces, labels and maps in every encoding, and writes surfaces. */
@Plugin(type = FormatReader.class)
public final class Gifti implements FormatReader {
  @Override
  public String formatName() {
    return "GIFTI";
  }

  @Override
  public List<String> extensions() {
    return List.of(".gii", ".gii.gz");
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    BinaryFile bytes = BinaryFile.unpacking(file, reading.monitor());
    return read(file, bytes.read(0, WholeFile.requireRoom(bytes.size())).array());
  }

  /**
   * A surface that Sulcus wrote, whose coordinates are in a known frame; {@code file} names it in
   * messages.
   */
  static Mesh mesh(Path file, byte[] xml, Frame frame) {
    return Formats.guarded(
        file,
        "GIFTI",
        () ->
            read(file, xml)
                .first(Surface.class)
                .orElseThrow()
                .mesh()
                .transformed(Transform.identity(Frame.MRI, frame)));
  }

  /** The same, from a file. */
  public static Mesh mesh(Path file, Frame frame) {
    return Formats.guarded(file, "GIFTI", () -> mesh(file, WholeFile.bytes(file), frame));
  }

  private static Contents read(Path file, byte[] xml) throws IOException {
    Element root = parse(file, xml);
    List<GiftiArray> arrays =
        children(root, "DataArray").map(element -> new GiftiArray(file, element)).toList();
    if (arrays.isEmpty()) {
      throw InputException.in(file, "it holds no GIFTI data array. Export it again.");
    }
    Function<String, Optional<GiftiArray>> first =
        intent -> arrays.stream().filter(array -> array.is(intent)).findFirst();
    Optional<GiftiArray> points = first.apply("POINTSET");
    Optional<GiftiArray> labels = first.apply("LABEL");
    Object item;
    if (points.isPresent()) {
      GiftiArray triangles =
          first
              .apply("TRIANGLE")
              .orElseThrow(
                  () ->
                      InputException.in(
                          file, "it has points but no triangles. Export it as a whole surface."));
      item =
          surface(
              points.get(), Surface.mesh(points.get().values().data(), triangles.values().data()));
    } else if (labels.isPresent()) {
      List<Element> table = children(root, "Label").toList();
      List<Integer> keys =
          table.stream()
              .map(
                  label ->
                      Integer.parseInt(
                          label.getAttribute(label.hasAttribute("Key") ? "Key" : "Index")))
              .toList();
      item =
          new Parcellation(
              table.stream().map(label -> label.getTextContent().strip()).toList(),
              Arrays.stream(labels.get().values().data())
                  .mapToInt(key -> keys.indexOf((int) key))
                  .toArray());
    } else {
      List<Matrix> maps = new ArrayList<>();
      for (GiftiArray array : arrays) {
        maps.add(array.values());
      }
      item =
          new VertexValues(
              maps.size() == 1
                  ? maps.get(0)
                  : Matrix.of(
                      maps.get(0).rows(),
                      maps.size(),
                      (vertex, map) -> maps.get(map).get(vertex, 0)));
    }
    return new Contents(
        List.of(item),
        arrays.stream().flatMap(array -> array.external().stream()).distinct().toList());
  }

  /** FreeSurfer exports its own frame, and keeps the offset to the world's in the metadata. */
  private static Surface surface(GiftiArray points, Mesh mesh) {
    double[] offset =
        Stream.of("R", "A", "S")
            .flatMap(axis -> points.metadata("VolGeomC_" + axis).stream())
            .mapToDouble(Double::parseDouble)
            .toArray();
    if (offset.length < 3) {
      return Surface.inWorld(mesh);
    }
    return text(points.element(), "DataSpace").contains("SCANNER")
        ? new Surface(mesh, Vec3.of(offset, 0), false)
        : Surface.inSurfaceFrame(mesh, Optional.of(Vec3.of(offset, 0)));
  }

  static Stream<Element> children(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagName(name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i));
  }

  static String text(Element parent, String name) {
    return children(parent, name)
        .findFirst()
        .map(child -> child.getTextContent().strip())
        .orElse("");
  }

  private static Element parse(Path file, byte[] xml) throws IOException {
    try {
      return Xml.parse(xml);
    } catch (SAXException e) {
      throw new InputException(
          file
              + ": this is not a GIFTI file, or it was cut short: its XML is damaged. Export it"
              + " again.",
          e);
    }
  }

  public static void write(Path file, Mesh mesh) {
    ByteBuffer points =
        ByteBuffer.allocate(12 * mesh.vertices().size()).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(mesh.vertices().toMatrix().data())
        .forEach(value -> points.putFloat((float) value));
    ByteBuffer triangles =
        ByteBuffer.allocate(4 * mesh.triangles().length).order(ByteOrder.LITTLE_ENDIAN);
    triangles.asIntBuffer().put(mesh.triangles());
    try {
      Files.writeString(
          file,
          "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
              + "<GIFTI Version=\"1.0\" NumberOfDataArrays=\"2\">\n"
              + array("POINTSET", "FLOAT32", points, 3)
              + array("TRIANGLE", "INT32", triangles, 3)
              + "</GIFTI>\n");
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  /** A value per vertex at each time, which its array's metadata give in seconds. */
  public static void write(Path file, double[] times, IntFunction<double[]> values) {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<GIFTI Version=\"1.0\" NumberOfDataArrays=\""
              + times.length
              + "\">\n");
      for (int t = 0; t < times.length; t++) {
        double[] column = values.apply(t);
        ByteBuffer floats = ByteBuffer.allocate(4 * column.length).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(column).forEach(value -> floats.putFloat((float) value));
        out.write(
            array("TIME_SERIES", "FLOAT32", floats, 1)
                .replace(
                    "<Data>",
                    "<MetaData><MD><Name>Time</Name><Value>"
                        + Text.number(times[t], 12)
                        + "</Value></MD></MetaData>\n<Data>"));
      }
      out.write("</GIFTI>\n");
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  /** Key 0 is for the vertices of no region. */
  static void write(Path file, Parcellation regions) {
    ByteBuffer keys =
        ByteBuffer.allocate(4 * regions.labels().length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(regions.labels()).forEach(label -> keys.putInt(label + 1));
    String table =
        IntStream.range(0, regions.names().size())
            .mapToObj(
                k ->
                    "<Label Key=\""
                        + (k + 1)
                        + "\">"
                        + regions.names().get(k).replace("&", "&amp;").replace("<", "&lt;")
                        + "</Label>\n")
            .collect(Collectors.joining());
    try {
      Files.writeString(
          file,
          "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
              + "<GIFTI Version=\"1.0\" NumberOfDataArrays=\"1\">\n"
              + "<LabelTable>\n"
              + table
              + "</LabelTable>\n"
              + array("LABEL", "INT32", keys, 1)
              + "</GIFTI>\n");
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  private static String array(String intent, String type, ByteBuffer values, int columns)
      throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (OutputStream out = new DeflaterOutputStream(packed, deflater, 1 << 16)) {
      out.write(values.array());
    } finally {
      deflater.end();
    }
    return "<DataArray Intent=\"NIFTI_INTENT_"
        + intent
        + "\" DataType=\"NIFTI_TYPE_"
        + type
        + "\" ArrayIndexingOrder=\"RowMajorOrder\" Dimensionality=\""
        + Math.min(2, columns)
        + "\" Dim0=\""
        + values.capacity() / (4 * columns)
        + (columns > 1 ? "\" Dim1=\"" + columns : "")
        + "\" Encoding=\"GZipBase64Binary\" Endian=\"LittleEndian\""
        + " ExternalFileName=\"\" ExternalFileOffset=\"0\">\n"
        + "<Data>"
        + Base64.getEncoder().encodeToString(packed.toByteArray())
        + "</Data>\n</DataArray>\n";
  }
}
