package sulcus.io.brainvision;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.ChannelLabels;
import sulcus.io.MontageBuilder;
import sulcus.io.internal.ChannelKinds;
import sulcus.io.positions.SignedAngles;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.Units;
import sulcus.signal.internal.Derivation;

/**
 * What a header says about its channels.
 *
 * @param scales from the stored numbers to SI units
 */
record ChannelInfos(List<Channel> list, double[] scales, List<String> units) {
  /** The format has no field for a type or a bad mark, but lets a program add properties. */
  static final String TYPE_PROPERTY = "Sulcus.Type";

  static final String BAD_PROPERTY = "Sulcus.Bad";
  private static final double LEAST_RADIUS_MM = 20;
  private static final double GREATEST_RADIUS_MM = 250;

  static ChannelInfos read(Sections header, Monitor monitor) {
    int count = header.count(Sections.COMMON, "NumberOfChannels");
    int listed = header.section("Channel Infos").size();
    if (count == 0 || count > listed) {
      throw InputException.in(
          header.path(),
          "it says NumberOfChannels="
              + count
              + ", but [Channel Infos] lists "
              + listed
              + ". Correct it, or export the recording again.");
    }
    Map<String, String> properties = new HashMap<>();
    header.section("Channel User Infos").values().stream()
        .map(value -> Sections.fields(value, 4))
        .forEach(fields -> properties.put(fields.get(0) + fields.get(2), fields.get(3)));
    List<Channel> channels = new ArrayList<>();
    double[] scales = new double[count];
    List<String> units = new ArrayList<>();
    List<String> references = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      String key = "Ch" + (c + 1);
      String entry = header.text("Channel Infos", key);
      if (entry.isEmpty()) {
        throw header.fault(key, entry, "a channel's name, resolution and unit");
      }
      List<String> fields = Sections.fields(entry, 4).stream().map(String::strip).toList();
      String name = fields.get(0).isEmpty() ? MontageBuilder.unnamed(c) : fields.get(0);
      // The specification's default; U+FFFD is a micro sign that an editor has lost.
      String spelled = fields.get(3).isEmpty() ? "µV" : fields.get(3).replace('\ufffd', 'µ');
      Optional<Units.Unit> unit = Units.parse(spelled);
      scales[c] =
          (fields.get(2).isEmpty() ? 1 : header.number(key, fields.get(2)))
              * unit.map(Units.Unit::factor).orElse(spelled.matches("[uµμ]S") ? 1e-6 : 1);
      ChannelType type =
          Text.constant(ChannelType.class, properties.getOrDefault(key + TYPE_PROPERTY, ""))
              .orElse(ChannelNames.typeOf(name));
      units.add(spelled);
      references.add(fields.get(1));

      channels.add(
          Channel.of(name, type).withBad("true".equals(properties.get(key + BAD_PROPERTY))));
    }
    List<String> names =
        ChannelLabels.distinct(withReferences(channels, references), header.path(), monitor);
    Sensors named =
        Sensors.of(
            IntStream.range(0, count)
                .mapToObj(c -> channels.get(c).withName(names.get(c)))
                .toList());
    return new ChannelInfos(
        placed(
            ChannelKinds.byUnits(named, units, header.path(), monitor).channels(), header, monitor),
        scales,
        units);
  }

  /** Where the electrodes' references differ, each label says its own. */
  private static List<String> withReferences(List<Channel> channels, List<String> references) {
    boolean differ =
        IntStream.range(0, channels.size())
                .filter(c -> channels.get(c).type() == ChannelType.EEG)
                .mapToObj(references::get)
                .distinct()
                .count()
            > 1;
    return IntStream.range(0, channels.size())
        .mapToObj(
            c -> {
              String name = channels.get(c).name();
              String joined = name + "-" + references.get(c);
              return differ
                      && channels.get(c).type() == ChannelType.EEG
                      && Derivation.of(name).reference().isEmpty()
                      && !Derivation.of(joined).reference().isEmpty()
                  ? joined
                  : name;
            })
        .toList();
  }

  /**
   * Coordinates are a radius in mm, or 1 on an ideal head, or 0 if unknown; then θ and φ in
   * degrees.
   */
  private static List<Channel> placed(List<Channel> channels, Sections header, Monitor monitor) {
    List<Channel> placed = new ArrayList<>();
    List<String> implausible = new ArrayList<>();
    for (Channel channel : channels) {
      String key = "Ch" + (placed.size() + 1);
      double[] values =
          Sections.fields(header.text("Coordinates", key), 3).stream()
              .mapToDouble(text -> Text.parse(text).orElse(Double.NaN))
              .toArray();
      double radius = Math.abs(values[0] - 1) < 0.05 ? MontageBuilder.NOMINAL_RADIUS : values[0];
      Vec3 position = new SignedAngles(values[1], values[2]).direction().times(radius);
      boolean given = channel.type() == ChannelType.EEG && radius > 0 && position.isFinite();
      boolean plausible = radius > LEAST_RADIUS_MM && radius < GREATEST_RADIUS_MM;
      if (given && !plausible) {
        implausible.add(channel.name());
      }
      placed.add(given && plausible ? channel.withPosition(position) : channel);
    }
    if (!implausible.isEmpty()) {
      monitor.warn(
          header.path()
              + ": the radii of "
              + Text.list(implausible)
              + " in [Coordinates] are not those of a head in mm, so they were left out. Give"
              + " positions with ‘sensors’.");
    }
    return placed;
  }

  /**
   * What the amplifier's and the recorder's filters left of the first channel, by the comment's
   * tables.
   */
  static Band band(Sections header) {
    Band band = Band.ALL;
    List<String> lines = header.comment();
    for (int i = 1; i < lines.size(); i++) {
      List<String> titles = Text.split(lines.get(i - 1), "\\s{2,}");
      List<String> cells = Text.split(lines.get(i), "\\s{2,}");
      for (int c = 0; c < Math.min(titles.size(), cells.size()); c++) {
        String title = titles.get(c);
        double value = Text.parse(cells.get(c)).orElse(0);
        double hertz = title.endsWith("[s]") ? 1 / (2 * Math.PI * value) : value;
        if (value > 0 && title.startsWith("Low Cutoff")) {
          band = band.and(new Band(hertz, Double.POSITIVE_INFINITY));
        } else if (value > 0 && title.startsWith("High Cutoff")) {
          band = band.and(new Band(0, hertz));
        }
      }
    }
    return band.lowHz() < band.highHz() ? band : Band.ALL;
  }
}
