package sulcus.io.ant;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Text;
import sulcus.io.BinaryFile;

/**
 * The chunks of a RIFF file, by their names.
 *
 * @param word the bytes of a size or a count: 4 in RIFF and 8 in RF64
 */
record Riff(BinaryFile file, int word, Map<String, Chunk> chunks) {
  /** A recording has under ten. */
  private static final int MOST_CHUNKS = 1000;

  record Chunk(long offset, long size) {}

  static Riff read(BinaryFile file) {
    Riff riff = new Riff(file, name(file, 0).equals("RF64") ? 8 : 4, new HashMap<>());
    long size = riff.count(file.readLittleEndian(4, riff.word));
    file.require(4 + riff.word, size);
    riff.walk(8 + riff.word, 4 + riff.word + size, "");
    return riff;
  }

  private void walk(long from, long to, String list) {
    long at = from;
    for (int i = 0; i < MOST_CHUNKS && at + 4 + word <= to; i++) {
      String name = name(file, at);
      long size = count(file.readLittleEndian(at + 4, word));
      long body = at + 4 + word;
      file.require(body, size);
      if (name.equals("LIST") && list.isEmpty()) {
        walk(body + 4, body + size, name(file, body) + "/");
      } else {
        chunks.putIfAbsent(list + name.strip(), new Chunk(body, size));
      }
      at = body + size + size % 2;
    }
  }

  private static String name(BinaryFile file, long at) {
    return StandardCharsets.ISO_8859_1.decode(file.read(at, 4)).toString();
  }

  /** The next size or count. */
  long count(ByteBuffer bytes) {
    return word == 8 ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
  }

  Chunk chunk(String name) {
    Chunk chunk = chunks.get(name);
    if (chunk == null) {
      throw InputException.in(
          file.path(),
          "it lacks its \""
              + name
              + "\" part, so it was not closed properly or holds no samples in time. Export it"
              + " again.");
    }
    return chunk;
  }

  ByteBuffer bytes(String name) {
    Chunk chunk = chunk(name);
    return file.readLittleEndian(chunk.offset, Limit.TEXT_BYTES.checked(chunk.size));
  }

  /** The lines under each {@code [Title]} of a chunk of text. */
  Map<String, List<String>> sections(String name) {
    Map<String, List<String>> sections = new HashMap<>();
    List<String> lines = new ArrayList<>();
    for (String line : Text.split(Text.decode(bytes(name).array()), "[\\n\\x00]")) {
      if (line.startsWith("[") && line.endsWith("]")) {
        lines = new ArrayList<>();
        sections.putIfAbsent(line.substring(1, line.length() - 1), lines);
      } else if (!line.startsWith(";")) {
        lines.add(line);
      }
    }
    return sections;
  }

  double number(Map<String, List<String>> sections, String title) {
    return Text.parse(String.join(" ", sections.getOrDefault(title, List.of())))
        .orElseThrow(
            () ->
                InputException.in(
                    file.path(),
                    "its header has no number under [" + title + "]. Export it again."));
  }
}
