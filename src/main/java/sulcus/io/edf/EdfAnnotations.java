package sulcus.io.edf;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.signal.Event;

/**
 * The time-stamped annotation lists of an EDF+ file, in seconds from its first sample.
 *
 * @param recordStarts when each data record starts; not a number where the file does not say
 */
record EdfAnnotations(List<Event> events, double[] recordStarts) {
  private static final String END = "\u0014";
  private static final Pattern STAMP =
      Pattern.compile("([+-]\\d*\\.?\\d+|[+-]\\d+\\.)(?:\u0015(\\d*\\.?\\d*))?\u0014");
  private static final Pattern RECORD_STAMP = Pattern.compile(STAMP.pattern() + END);

  static EdfAnnotations read(BinaryFile file, EdfHeader header, Monitor monitor) {
    double[] starts = new double[header.records()];
    Arrays.fill(starts, Double.NaN);
    Set<Event> events = new LinkedHashSet<>();
    boolean keepsTime = true;
    for (EdfHeader.Signal signal :
        header.signals().stream().filter(EdfHeader.Signal::isAnnotations).toList()) {
      // A list that does not fit in its record is continued in the next by some writers.
      String unfinished = "";
      for (int record = 0; record < starts.length; record++) {
        monitor.step("Reading annotations", record, starts.length);
        ByteBuffer bytes =
            file.read(
                header.dataOffset() + (long) record * header.recordBytes() + signal.offset(),
                signal.samples() * signal.type().bytes());
        String text = StandardCharsets.ISO_8859_1.decode(bytes).toString();
        Matcher stamp = RECORD_STAMP.matcher(text);
        if (stamp.lookingAt()) {
          if (keepsTime) {
            starts[record] = Double.parseDouble(stamp.group(1));
          }
          text = text.startsWith("\0", stamp.end()) ? text.substring(stamp.end() + 1) : text;
        }
        boolean continues = !unfinished.isEmpty() && !STAMP.matcher(text).lookingAt();
        text = unfinished + (continues ? "" : "\0") + text;
        int whole = text.lastIndexOf('\0') + 1;
        Text.split(text.substring(0, whole), "\0+").forEach(list -> parse(list, events));
        unfinished = text.substring(whole);
      }
      parse(unfinished, events);
      keepsTime = false;
    }
    double first = Double.isNaN(starts[0]) ? 0 : starts[0];
    return new EdfAnnotations(
        events.stream().map(e -> new Event(e.onset() - first, e.duration(), e.name())).toList(),
        Arrays.stream(starts).map(s -> s - first).toArray());
  }

  private static void parse(String list, Set<Event> events) {
    Matcher stamp = STAMP.matcher(list);
    if (!stamp.lookingAt()) {
      return;
    }
    double duration = stamp.group(2) == null ? 0 : Text.parse(stamp.group(2)).orElse(0);
    for (String name : list.substring(stamp.end()).split(END, -1)) {
      // "name@@channel" ties an annotation to a channel, and is repeated for each.
      String decoded =
          Text.decode(name.getBytes(StandardCharsets.ISO_8859_1)).replaceFirst("@@.*", "").strip();
      if (!decoded.isEmpty()) {
        events.add(new Event(Double.parseDouble(stamp.group(1)), duration, decoded));
      }
    }
  }
}
