package sulcus.io.nihon;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.Reading;
import sulcus.io.table.TextFile;
import sulcus.signal.Event;

/** The entries of a {@code .LOG} file, timed by how much had been recorded. */
final class EventLog {
  private static final int ENTRY_BYTES = 45;
  private static final int TEXT_BYTES = 20;

  /** So many blocks on lies the rest of each entry: more text, and the part of a second. */
  private static final int DETAILS = 22;

  private EventLog() {}

  static List<Event> read(Path path, Reading reading) throws IOException {
    BinaryFile file = BinaryFile.of(path);
    Optional<Charset> encoding = TextFile.encoding(reading);
    int blocks = DataBlock.count(file);
    List<Event> events = new ArrayList<>();
    for (int b = 0; b < blocks; b++) {
      List<String> entries = entries(file, b);
      List<String> details = blocks < DETAILS ? entries(file, b + DETAILS) : List.of();
      for (int i = 0; i < entries.size(); i++) {
        String entry = entries.get(i);
        String detail =
            details.size() == entries.size() ? details.get(i) : "\0".repeat(ENTRY_BYTES);
        int clock = Integer.parseInt(entry.substring(TEXT_BYTES, TEXT_BYTES + 6));
        int seconds = clock / 10000 * 3600 + clock / 100 % 100 * 60 + clock % 100;
        byte[] text =
            (entry.substring(0, TEXT_BYTES) + detail.substring(0, TEXT_BYTES))
                .replaceFirst("(?s)\0.*", "")
                .getBytes(StandardCharsets.ISO_8859_1);
        events.add(
            new Event(
                seconds + Text.parse("0." + detail.substring(24, 30)).orElse(0),
                0,
                encoding
                    .map(page -> new String(text, page))
                    .orElseGet(() -> Text.decode(text))
                    .strip()));
      }
    }
    return events;
  }

  /** With a character for each byte. */
  private static List<String> entries(BinaryFile file, int block) {
    long start = DataBlock.address(file, block);
    int count = start == 0 ? 0 : (int) DataBlock.unsigned(file, start + 0x12, 1);
    String all =
        StandardCharsets.ISO_8859_1.decode(file.read(start + 0x14, count * ENTRY_BYTES)).toString();
    return IntStream.range(0, count)
        .mapToObj(i -> all.substring(i * ENTRY_BYTES, (i + 1) * ENTRY_BYTES))
        .toList();
  }
}
