package sulcus.io.dicom;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;

/** The number of slices in a Siemens mosaic, and the direction in which they follow each other. */
record Mosaic(int count, Vec3 normal) {
  static Mosaic of(DataSet set) {
    Map<String, double[]> fields =
        IntStream.range(0x10, 0x100)
            .filter(block -> set.text(0x00290000 | block).equals("SIEMENS CSA HEADER"))
            .mapToObj(
                block -> fields(set.bytes(0x00290010 | block << 8).order(ByteOrder.LITTLE_ENDIAN)))
            .findFirst()
            .orElse(Map.of());
    double[] count = fields.getOrDefault("NumberOfImagesInMosaic", new double[0]);
    double[] normal = fields.getOrDefault("SliceNormalVector", new double[0]);
    int side = Math.min(set.unsignedShort(Slice.ROWS, 0), set.unsignedShort(Slice.COLUMNS, 0));
    if (count.length < 1 || normal.length < 3 || count[0] < 1 || count[0] > (double) side * side) {
      throw new InputException(
          "This Siemens mosaic has lost the private header that gives the number and order of its"
              + " slices. Export it again with its private tags.");
    }
    return new Mosaic((int) count[0], Plane.ras(Vec3.of(normal, 0)));
  }

  /**
   * A CSA header of the second kind: each field has a name of 64 bytes, five integers, and items of
   * text.
   */
  private static Map<String, double[]> fields(ByteBuffer in) {
    Map<String, double[]> fields = new HashMap<>();
    if (in.remaining() < 16 || !text(in, 4).equals("SV10")) {
      return fields;
    }
    in.position(16);
    for (int field = 0; field < in.getInt(8) && in.remaining() >= 84; field++) {
      String name = text(in, 64);
      int items = in.getInt(in.position() + 76);
      in.position(in.position() + 84);
      List<String> texts = new ArrayList<>();
      for (int item = 0; item < items; item++) {
        int length = in.getInt(in.position() + 4);
        texts.add(text(in.position(in.position() + 16), length));
        in.position(Math.min(in.limit(), in.position() + ((length + 3) & ~3)));
      }
      fields.put(name, texts.stream().flatMapToDouble(text -> Text.parse(text).stream()).toArray());
    }
    return fields;
  }

  private static String text(ByteBuffer in, int length) {
    return StandardCharsets.ISO_8859_1
        .decode(in.slice(in.position(), length))
        .toString()
        .replaceFirst("(?s)\\x00.*", "");
  }
}
