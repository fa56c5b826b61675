package sulcus.io.dicom;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import sulcus.core.Limit;
import sulcus.core.Text;
import sulcus.io.WholeFile;

/**
 * The elements of a DICOM file or of a sequence's item (PS3.5, chapter 7), without the patient's
 * group.
 */
final class DataSet {
  static final int PIXELS = 0x7fe00010;

  private static final int ITEM = 0xfffee000;
  private static final int ITEM_END = 0xfffee00d;
  private static final int SEQUENCE_END = 0xfffee0dd;
  private static final int UNDEFINED = -1;

  private static final Set<String> LONG_FORMS =
      Set.of("OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV");

  private final Map<Integer, ByteBuffer> values = new HashMap<>();
  private final Map<Integer, List<DataSet>> sequences = new HashMap<>();
  private final List<ByteBuffer> fragments = new ArrayList<>();
  private String syntax = "";

  private DataSet() {}

  /** Whether a file that starts with these bytes is DICOM; old files have no preamble. */
  static boolean isDicom(byte[] start) {
    return hasPreamble(start)
        || (start.length >= 132
            && (start[0] == 8 || start[0] == 2)
            && start[1] == 0
            && start[2] >= 0
            && start[2] <= 0x16
            && start[3] == 0
            && (isExplicit(ByteBuffer.wrap(start))
                || (start[4] > 0
                    && start[5] == 0
                    && start[6] == 0
                    && start[7] == 0
                    && start[0] == 8)));
  }

  private static boolean hasPreamble(byte[] start) {
    return start.length >= 132
        && new String(start, 128, 4, StandardCharsets.US_ASCII).equals("DICM");
  }

  private static boolean isExplicit(ByteBuffer in) {
    return in.remaining() >= 6
        && Character.isUpperCase(in.get(in.position() + 4) & 0x7f)
        && Character.isUpperCase(in.get(in.position() + 5) & 0x7f);
  }

  static DataSet parse(byte[] file) throws IOException {
    ByteBuffer in =
        ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).position(hasPreamble(file) ? 132 : 0);
    DataSet set = new DataSet();
    while (in.remaining() >= 8 && in.getShort(in.position()) == 2) {
      set.element(in, isExplicit(in), 0);
    }
    set.syntax = set.text(0x00020010);
    if (set.syntax.equals("1.2.840.10008.1.2.1.99")) {
      Inflater inflater = new Inflater(true);
      try (InputStream deflated =
          new InflaterInputStream(
              new ByteArrayInputStream(file, in.position(), in.remaining()), inflater)) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (byte[] part = deflated.readNBytes(1 << 20);
            part.length > 0;
            part = deflated.readNBytes(1 << 20)) {
          WholeFile.requireRoom((long) whole.size() + part.length);
          whole.writeBytes(part);
        }
        in = ByteBuffer.wrap(whole.toByteArray());
      } finally {
        inflater.end();
      }
    }
    in.order(
        set.syntax.equals("1.2.840.10008.1.2.2") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    boolean explicit = isExplicit(in);
    while (in.remaining() >= 8 && !set.has(PIXELS)) {
      set.element(in, explicit, 0);
    }
    return set;
  }

  private static int tag(ByteBuffer in) {
    return in.getShort() << 16 | (in.getShort() & 0xffff);
  }

  private static ByteBuffer take(ByteBuffer in, int length) throws EOFException {
    if (length < 0 || length > in.remaining()) {
      throw new EOFException();
    }
    ByteBuffer part = in.slice(in.position(), length).order(in.order());
    in.position(in.position() + length);
    return part;
  }

  /** Reads one element; false at the end of an item. */
  private boolean element(ByteBuffer in, boolean explicit, int depth) throws IOException {
    int tag = tag(in);
    if (tag == ITEM_END) {
      in.getInt();
      return false;
    }
    String form = explicit ? StandardCharsets.US_ASCII.decode(take(in, 2)).toString() : "UN";
    int length = explicit ? in.getShort() & 0xffff : 0;
    length = LONG_FORMS.contains(form) ? in.getInt() : length;
    if (tag == PIXELS && length == UNDEFINED) {
      while (tag(in) == ITEM) {
        fragments.add(take(in, in.getInt()));
      }
      values.put(tag, take(in, in.getInt()));
      return true;
    }
    ByteBuffer value = length == UNDEFINED ? in : take(in, length);
    // Only the functional groups of a multi-frame image are looked into.
    if (length == UNDEFINED
        || tag >>> 16 == 0x5200
        || (depth > 0 && form.equals("SQ"))
        || (depth > 0
            && !explicit
            && length >= 8
            && tag(value.duplicate().order(in.order())) == ITEM)) {
      sequences.put(tag, items(value, !form.equals("UN"), depth + 1));
    } else if (tag >>> 16 != 0x0010) {
      values.put(tag, value);
    }
    return true;
  }

  private static List<DataSet> items(ByteBuffer in, boolean explicit, int depth)
      throws IOException {
    Limit.NESTING.require(depth);
    List<DataSet> items = new ArrayList<>();
    while (in.hasRemaining()) {
      int tag = tag(in);
      int length = in.getInt();
      if (tag == SEQUENCE_END) {
        break;
      }
      ByteBuffer body = length == UNDEFINED ? in : take(in, length);
      DataSet item = new DataSet();
      boolean more = true;
      while (more && body.hasRemaining()) {
        more = item.element(body, explicit, depth);
      }
      items.add(item);
    }
    return items;
  }

  String syntax() {
    return syntax;
  }

  boolean has(int tag) {
    return values.containsKey(tag);
  }

  ByteBuffer bytes(int tag) {
    ByteBuffer value = values.getOrDefault(tag, ByteBuffer.allocate(0));
    return value.duplicate().order(value.order());
  }

  /** The pieces of compressed pixels, after their table of offsets. */
  List<ByteBuffer> fragments() {
    return fragments.stream().skip(1).toList();
  }

  List<DataSet> items(int tag) {
    return sequences.getOrDefault(tag, List.of());
  }

  String text(int tag) {
    return StandardCharsets.ISO_8859_1.decode(bytes(tag)).toString().replace('\0', ' ').strip();
  }

  /** Numbers that are stored as text. */
  double[] numbers(int tag) {
    return Text.split(text(tag), "\\\\").stream()
        .flatMapToDouble(part -> Text.parse(part).stream())
        .toArray();
  }

  double number(int tag, double otherwise) {
    return Arrays.stream(numbers(tag)).findFirst().orElse(otherwise);
  }

  int unsignedShort(int tag, int otherwise) {
    return bytes(tag).remaining() < 2 ? otherwise : bytes(tag).getShort() & 0xffff;
  }
}
