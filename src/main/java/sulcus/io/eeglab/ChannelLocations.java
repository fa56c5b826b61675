package sulcus.io.eeglab;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.ChannelLabels;
import sulcus.io.MontageBuilder;
import sulcus.io.mat.ToolboxChannels;
import sulcus.io.mat.Value;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/** The channels of a data set, from its {@code chanlocs} and {@code chaninfo}. */
final class ChannelLocations {
  private ChannelLocations() {}

  static Sensors read(Value set, int count, Path file, Monitor monitor) {
    List<Value> stated =
        set.get("chanlocs").items().stream().filter(Value.Struct.class::isInstance).toList();
    if (!stated.isEmpty() && stated.size() != count) {
      throw InputException.in(
          file,
          "it has "
              + Text.count(count, "channel")
              + ", but chanlocs describes "
              + stated.size()
              + ". Correct that in EEGLAB.");
    }
    List<Value> entries = stated.isEmpty() ? Collections.nCopies(count, Value.empty()) : stated;
    List<String> names =
        ChannelLabels.distinct(
            entries.stream().map(entry -> entry.get("labels").text().strip()).toList(),
            file,
            monitor);
    Sensors sensors =
        Sensors.of(
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        Channel.of(
                            names.get(i),
                            ToolboxChannels.type(entries.get(i).get("type").text(), names.get(i))))
                .toList());
    int[] located =
        IntStream.range(0, count)
            .filter(i -> sensors.get(i).type() == ChannelType.EEG || isFiducial(entries.get(i)))
            .filter(i -> position(entries.get(i)).norm() > 0)
            .toArray();
    if (located.length == 0) {
      return sensors;
    }
    Value info = set.get("chaninfo");
    UnaryOperator<Vec3> turn = axes(info.get("nosedir").text());
    return ToolboxChannels.placed(
        sensors,
        () -> {
          MontageBuilder builder = new MontageBuilder(file, monitor);
          for (int i : located) {
            builder.add(names.get(i), turn.apply(position(entries.get(i))));
          }
          for (Value entry : info.get("nodatchans").items()) {
            if (isFiducial(entry)) {
              builder.add(fiducialName(entry), turn.apply(position(entry)));
            }
          }
          return builder.buildUpright("");
        },
        file,
        monitor);
  }

  private static boolean isFiducial(Value entry) {
    return entry.get("type").text().strip().equalsIgnoreCase("FID");
  }

  private static String fiducialName(Value entry) {
    String description = Text.lower(entry.get("description").text());
    return Stream.of("nasion", "left", "right")
        .filter(description::startsWith)
        .findFirst()
        .orElse(entry.get("labels").text().strip());
  }

  /** The Cartesian position, or else the polar one, in which a radius of 0.5 is the equator. */
  private static Vec3 position(Value entry) {
    Vec3 point =
        new Vec3(entry.get("X").number(), entry.get("Y").number(), entry.get("Z").number());
    return point.isFinite()
        ? point
        : Vec3.spherical(
            Math.PI * entry.get("radius").number(), -Math.toRadians(entry.get("theta").number()));
  }

  /** The turn about z that brings the nose to +y. */
  private static UnaryOperator<Vec3> axes(String nose) {
    return switch (Text.lower(nose).strip()) {
      case "+y" -> p -> p;
      case "-y" -> p -> new Vec3(-p.x(), -p.y(), p.z());
      case "-x" -> p -> new Vec3(p.y(), -p.x(), p.z());
      default -> ToolboxChannels::fromNoseFirst;
    };
  }
}
