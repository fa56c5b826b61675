package sulcus.command.internal.options;

import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.signal.ChannelNames;
import sulcus.signal.Sensors;

/** Reads the options that name channels. */
public final class ChannelSelection {
  private ChannelSelection() {}

  /** The rows of a comma-separated list of labels. */
  public static int[] rows(String flag, String labels, Sensors sensors) {
    ChannelNames lookup = new ChannelNames(sensors.names());
    return Text.split(labels, ",").stream()
        .mapToInt(
            label -> {
              int row = lookup.indexOf(label);
              if (row < 0) {
                throw new InputException(
                    flag
                        + " names "
                        + label
                        + ", which is not a channel of the recording. Its channels are "
                        + Text.list(sensors.names())
                        + "."
                        + (flag.equals("--reference")
                            ? " --add-reference restores the electrode that they were measured"
                                + " against."
                            : ""));
              }
              return row;
            })
        .distinct()
        .toArray();
  }
}
