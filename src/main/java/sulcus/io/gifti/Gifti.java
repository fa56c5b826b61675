package sulcus.io.gifti;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.NumberType;

/** Reads and writes a mesh as a GIFTI surface. */
public final class Gifti {
  private static final String POINTS = "NIFTI_INTENT_POINTSET";
  private static final String TRIANGLES = "NIFTI_INTENT_TRIANGLE";

  private Gifti() {}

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
              + array(POINTS, "FLOAT32", points)
              + array(TRIANGLES, "INT32", triangles)
              + "</GIFTI>\n");
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  private static String array(String intent, String type, ByteBuffer values) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(values.array());
    }
    return "<DataArray Intent=\""
        + intent
        + "\" DataType=\"NIFTI_TYPE_"
        + type
        + "\" ArrayIndexingOrder=\"RowMajorOrder\" Dimensionality=\"2\" Dim0=\""
        + values.capacity() / 12
        + "\" Dim1=\"3\" Encoding=\"GZipBase64Binary\" Endian=\"LittleEndian\""
        + " ExternalFileName=\"\" ExternalFileOffset=\"0\">\n"
        + "<Data>"
        + Base64.getEncoder().encodeToString(packed.toByteArray())
        + "</Data>\n</DataArray>\n";
  }

  /** Reads a surface that Sulcus wrote, whose coordinates are in a known frame. */
  public static Mesh read(Path file, Frame frame) {
    return Formats.guarded(
        file,
        "GIFTI",
        () -> {
          NodeList arrays = parse(file).getElementsByTagName("DataArray");
          double[] points = values(arrays, POINTS, NumberType.FLOAT32);
          List<Vec3> vertices =
              IntStream.range(0, points.length / 3).mapToObj(i -> Vec3.of(points, 3 * i)).toList();
          return new Mesh(
              new Points(frame, vertices),
              Arrays.stream(values(arrays, TRIANGLES, NumberType.INT32))
                  .mapToInt(v -> (int) v)
                  .toArray());
        });
  }

  private static double[] values(NodeList arrays, String intent, NumberType type)
      throws IOException {
    Element array =
        IntStream.range(0, arrays.getLength())
            .mapToObj(i -> (Element) arrays.item(i))
            .filter(e -> e.getAttribute("Intent").equals(intent))
            .findFirst()
            .orElseThrow();
    int count = Math.multiplyExact(3, Integer.parseInt(array.getAttribute("Dim0")));
    byte[] packed =
        Base64.getMimeDecoder().decode(array.getElementsByTagName("Data").item(0).getTextContent());
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return type.getAll(
          ByteBuffer.wrap(in.readNBytes(Math.multiplyExact(count, type.bytes())))
              .order(ByteOrder.LITTLE_ENDIAN),
          count);
    }
  }

  private static Element parse(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(in).getDocumentElement();
    } catch (SAXException | ParserConfigurationException e) {
      throw new InputException(file + ": its XML is damaged. Make the file again.", e);
    }
  }
}
