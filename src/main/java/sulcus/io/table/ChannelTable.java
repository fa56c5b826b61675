package sulcus.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.Units;

/** Channel types and bad channels, as BIDS gives them in {@code channels.tsv}. */
final class ChannelTable {
  private static final Map<ChannelType, String> TYPES =
      Map.of(
          ChannelType.MAG,
          "MEGMAG",
          ChannelType.GRAD,
          "MEGGRADPLANAR",
          ChannelType.REF_MEG,
          "MEGREFMAG",
          ChannelType.STIM,
          "TRIG");

  /** Types of BIDS that are kept as miscellaneous channels. */
  private static final String OTHER_TYPES =
      "(?i)MISC|OTHER|AUDIO|EYEGAZE|PUPIL|GSR|PPG|RESP|TEMP|SYSCLOCK|REF|ADC|DAC|PD|SEEG|ECOG|DBS";

  private ChannelTable() {}

  /**
   * The sensors with the table's types and bad marks. MEG types stay, since they come with the
   * coils.
   */
  static Sensors apply(Table table, Sensors sensors, Monitor monitor) {
    int name = table.require(ElectrodeTable.NAME_KEYS);
    int type = table.find("type");
    int status = table.find("status");
    int unit = table.find("units", "unit");
    ChannelNames lookup = new ChannelNames(sensors.names());
    // CTF ends each name with the system's number, which tables often leave out.
    ChannelNames bare =
        new ChannelNames(
            sensors.names().stream().map(each -> each.replaceFirst("-\\d{3,4}$", "")).toList());
    List<Channel> channels = new ArrayList<>(sensors.channels());
    List<String> strangers = new ArrayList<>();
    List<String> demoted = new ArrayList<>();
    table.forEachRow(
        row -> {
          int exact = lookup.indexOf(row.text(name));
          int at = exact >= 0 ? exact : bare.indexOf(row.text(name));
          if (at < 0) {
            strangers.add("\"" + row.text(name) + "\"");
          } else {
            Channel channel = channels.get(at);
            // A Laplacian stays what it is, whatever the type of its electrode.
            boolean other =
                channel.type() == ChannelType.MISC
                    && unit >= 0
                    && row.text(unit).matches("(?i).*v/.*");
            Channel typed =
                type < 0 || other || row.isMissing(type) || channel.coil() != null
                    ? channel
                    : channel.withType(type(row.text(type).toUpperCase(Locale.ROOT)));
            if (channel.type() == ChannelType.EEG
                && typed.type() == ChannelType.MISC
                && !row.text(type).matches(OTHER_TYPES)) {
              demoted.add(channel.name() + " (" + row.text(type) + ")");
            }
            channels.set(
                at,
                typed.withBad(
                    channel.bad() || (status >= 0 && row.text(status).equalsIgnoreCase("bad"))));
          }
        });
    if (!strangers.isEmpty()) {
      monitor.warn(
          table.path()
              + " names channels that the recording lacks: "
              + Text.list(strangers)
              + ". Check that it belongs to this recording.");
    }
    if (!demoted.isEmpty()) {
      monitor.warn(
          table.path()
              + " has types that are not known, which count as MISC: "
              + Text.list(demoted)
              + ". Write EEG for an electrode on the scalp.");
    }
    return sensors.withChannels(channels);
  }

  private static ChannelType type(String text) {
    String plain =
        text.replaceFirst("^[HV]EOG$", "EOG")
            .replace("MEGGRADAXIAL", "MEGMAG")
            .replaceFirst("^MEGREF.*", "MEGREFMAG");
    return Arrays.stream(ChannelType.values())
        .filter(type -> name(type).equals(plain) || type.name().equals(plain))
        .findFirst()
        .orElse(ChannelType.MISC);
  }

  private static String name(ChannelType type) {
    return TYPES.getOrDefault(type, type.name());
  }

  static void write(Path file, Sensors sensors) {
    TableWriter.write(
        file,
        List.of("name", "type", "units", "status"),
        sensors.channels(),
        c ->
            List.of(
                c.name(),
                name(c.type()),
                Units.customary(c.type()).name(),
                c.bad() ? "bad" : "good"));
  }
}
