package sulcus.io;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.ChannelNames;

/** The channel labels of a file. */
public final class ChannelLabels {
  private ChannelLabels() {}

  /** The labels with blank ones named, and repeated ones numbered with a warning. */
  public static List<String> distinct(List<String> labels, Path file, Monitor monitor) {
    Limit.CHANNELS.require(labels.size());
    List<String> filled =
        IntStream.range(0, labels.size())
            .mapToObj(i -> labels.get(i).isEmpty() ? MontageBuilder.unnamed(i) : labels.get(i))
            .toList();
    List<String> names = ChannelNames.unique(filled);
    if (!names.equals(filled)) {
      monitor.warn(
          file
              + " repeats channel labels; they are now "
              + Text.list(
                  IntStream.range(0, names.size())
                      .filter(i -> !names.get(i).equals(filled.get(i)))
                      .mapToObj(names::get)
                      .toList())
              + ".");
    }
    return names;
  }
}
