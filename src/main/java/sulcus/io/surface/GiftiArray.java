package sulcus.io.surface;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.w3c.dom.Element;
import sulcus.core.Limit;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.Formats;
import sulcus.io.NumberType;
import sulcus.linalg.Matrix;

/** One data array of a GIFTI file. */
record GiftiArray(Path file, Element element) {
  private static final Map<String, NumberType> TYPES =
      Map.of(
          "UINT8",
          NumberType.UINT8,
          "INT8",
          NumberType.INT8,
          "INT16",
          NumberType.INT16,
          "UINT16",
          NumberType.UINT16,
          "INT32",
          NumberType.INT32,
          "UINT32",
          NumberType.UINT32,
          "INT64",
          NumberType.INT64,
          "FLOAT32",
          NumberType.FLOAT32,
          "FLOAT64",
          NumberType.FLOAT64);

  boolean is(String intent) {
    return element.getAttribute("Intent").equals("NIFTI_INTENT_" + intent);
  }

  /**
   * The file that holds its values, if that is another; only its name counts, so it lies in the
   * same folder.
   */
  Optional<Path> external() {
    return Optional.of(element)
        .filter(e -> e.getAttribute("Encoding").equals("ExternalFileBinary"))
        .map(
            e ->
                file.resolveSibling(
                    e.getAttribute("ExternalFileName").replaceFirst(".*[/\\\\]", "")));
  }

  Optional<String> metadata(String name) {
    return Gifti.children(element, "MD")
        .filter(entry -> Gifti.text(entry, "Name").equals(name))
        .map(entry -> Gifti.text(entry, "Value"))
        .findFirst();
  }

  Matrix values() throws IOException {
    int rows = Integer.parseInt(element.getAttribute("Dim0").strip());
    int columns =
        element.getAttribute("Dimensionality").strip().equals("1")
            ? 1
            : Integer.parseInt(element.getAttribute("Dim1").strip());
    // A closed surface has two triangles for each vertex.
    Limit.VERTICES.require(is("TRIANGLE") ? rows / 2 : rows);
    Memory.require(
        3.0 * Double.BYTES * rows * columns,
        "An array of " + rows + " x " + columns + " numbers",
        "");
    double[] values = numbers(Math.multiplyExact(rows, columns));
    return element.getAttribute("ArrayIndexingOrder").equals("ColumnMajorOrder")
        ? Matrix.wrap(columns, rows, values).transpose()
        : Matrix.wrap(rows, columns, values);
  }

  private double[] numbers(int count) throws IOException {
    String text = Gifti.text(element, "Data");
    String encoding = element.getAttribute("Encoding");
    if (encoding.endsWith("ASCII")) {
      return Text.split(text, "\\s+").stream().mapToDouble(Double::parseDouble).toArray();
    }
    NumberType type =
        Objects.requireNonNull(
            TYPES.get(element.getAttribute("DataType").replace("NIFTI_TYPE_", "")));
    int size = Math.multiplyExact(count, type.bytes());
    ByteBuffer bytes;
    if (external().isPresent()) {
      Formats.requireContent(external().get());
      bytes =
          BinaryFile.of(external().get())
              .read((long) Text.parse(element.getAttribute("ExternalFileOffset")).orElse(0), size);
    } else {
      byte[] stored = Base64.getMimeDecoder().decode(text);
      // "GZip" means zlib to most writers, and gzip to some.
      InputStream plain = new ByteArrayInputStream(stored);
      try (InputStream in =
          !encoding.matches("GZip.*|.*B64GZ")
              ? plain
              : stored[0] == 0x1f ? new GZIPInputStream(plain) : new InflaterInputStream(plain)) {
        bytes = ByteBuffer.wrap(in.readNBytes(size));
      }
    }
    return type.getAll(
        bytes.order(
            element.getAttribute("Endian").contains("Big")
                ? ByteOrder.BIG_ENDIAN
                : ByteOrder.LITTLE_ENDIAN),
        count);
  }
}
