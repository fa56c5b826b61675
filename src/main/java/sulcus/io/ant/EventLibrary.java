package sulcus.io.ant;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Text;

/** The entries of an {@code .evt} file, which is an archive of the recorder's objects. */
final class EventLibrary {
  /** What stands before each object: a tag, and the name of its class with its length. */
  private static final Pattern OBJECT = Pattern.compile("(?s)\\xff{4}.class dc(\\w+?)_c");

  private static final int VERSION_AT = 12;

  /** The types of values, as Windows numbers them. */
  private static final int INT16 = 2;

  private static final int INT32 = 3;
  private static final int FLOAT = 4;
  private static final int DOUBLE = 5;
  private static final int STRING = 8;
  private static final int BOOLEAN = 11;
  private static final int UINT32 = 19;
  private static final int ARRAY = 0x6000;

  /** An event at a time of day; {@code days} has the whole seconds. */
  record Entry(double days, double fraction, double duration, String name) {}

  private final ByteBuffer bytes;
  private final int version;

  private EventLibrary(ByteBuffer bytes) {
    this.bytes = bytes;
    version = bytes.getInt(VERSION_AT);
  }

  static List<Entry> read(Path file) throws IOException {
    Limit.TEXT_BYTES.require(Files.size(file));
    byte[] all = Files.readAllBytes(file);
    Matcher object = OBJECT.matcher(new String(all, StandardCharsets.ISO_8859_1));
    if (!object.find() || !object.group(1).equals("EventsLibrary")) {
      throw InputException.in(
          file, "this is not one of ANT's event files. Copy it again, or move it away.");
    }
    ByteBuffer bytes = ByteBuffer.wrap(all).order(ByteOrder.LITTLE_ENDIAN).position(object.end());
    EventLibrary library = new EventLibrary(bytes);
    library.text();
    List<Entry> entries = new ArrayList<>();
    // Each class adds fields of its own, so the next object is found by its tag.
    for (int left = bytes.getInt(); left > 0; left--) {
      if (!object.find(bytes.position())) {
        throw InputException.in(file, "it has fewer events than it announces. Copy it again.");
      }
      bytes.position(object.end());
      entries.add(library.entry(object.group(1)));
    }
    return entries;
  }

  private Entry entry(String kind) {
    // A number, an identifier, and perhaps a class.
    skip(20);
    if (bytes.getInt() == -1) {
      text();
    }
    text();
    if (version >= 78) {
      text();
    }
    // The type, the state, and whether it is an original.
    skip(9);
    double duration = bytes.getDouble();
    skip(8);
    double days = bytes.getDouble();
    double fraction = bytes.getDouble();
    Map<String, String> values = new HashMap<>();
    for (int left = version >= 19 ? bytes.getInt() : 0; left > 0; left--) {
      values.put(text(), value());
      text();
    }
    String description = values.getOrDefault("Name:", "");
    if (kind.equals("EventMarker")) {
      // A channel and its reference.
      text();
      text();
      description = text();
    }
    String condition = values.getOrDefault("Condition", "");
    String name =
        kind.equals("ArtefactEvent")
            ? "BAD_artefact"
            : description.equalsIgnoreCase("impedance")
                ? "impedance"
                : condition.matches("(?i)amplifier (dis|re)connected")
                    ? condition
                    : Stream.of(values.getOrDefault("EventCode", "0"), condition, description)
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining("/"));
    return new Entry(days, fraction, duration, name);
  }

  /** A whole number or a text; "" for anything else. */
  private String value() {
    int type = bytes.getChar();
    if ((type & ARRAY) == 0) {
      return scalar(type);
    }
    int inner = bytes.getChar();
    scalar(inner);
    for (int left = inner >= INT16 ? bytes.getInt() : 0; left > 0; left--) {
      scalar(inner);
    }
    return "";
  }

  private String scalar(int type) {
    return switch (type) {
      case 0, 1 -> "";
      case INT16, BOOLEAN -> Integer.toString(bytes.getShort());
      case INT32, UINT32 -> Integer.toString(bytes.getInt());
      case FLOAT, DOUBLE -> {
        skip(type == FLOAT ? 4 : 8);
        yield "";
      }
      case STRING -> new String(take(bytes.getInt()), StandardCharsets.UTF_16LE).replace("\0", "");
      default -> throw new IllegalArgumentException("A value of type " + type);
    };
  }

  /** A length that does not fit in a byte follows in two, or in four. */
  private String text() {
    int length = bytes.get() & 0xff;
    length = length == 0xff ? bytes.getChar() : length;
    return Text.decode(take(length == 0xffff ? bytes.getInt() : length));
  }

  private byte[] take(int count) {
    skip(count);
    return Arrays.copyOfRange(bytes.array(), bytes.position() - count, bytes.position());
  }

  private void skip(int count) {
    Objects.checkFromIndexSize(bytes.position(), count, bytes.limit());
    bytes.position(bytes.position() + count);
  }
}
