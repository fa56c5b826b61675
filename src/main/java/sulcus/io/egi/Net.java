package sulcus.io.egi;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.Limit;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;

/** The sensors that {@code coordinates.xml} or {@code sensorLayout.xml} lists. */
record Net(Path file, List<Node> sensors) {
  private static final String ELECTRODE = "0";
  private static final String REFERENCE = "1";

  static Net read(Path file) throws IOException {
    Node root = Node.read(file);
    return new Net(
        file,
        Stream.concat(
                root.all("sensorLayout", "sensors", "sensor").stream(),
                root.all("sensors", "sensor").stream())
            .toList());
  }

  /** The names of so many channels; the reference, which comes last, may not have been stored. */
  Optional<List<String>> names(int channels) {
    List<Node> electrodes = sensors.stream().filter(Net::isElectrode).toList();
    boolean fits =
        electrodes.size() == channels
            || (electrodes.size() == channels + 1
                && electrodes.get(channels).text("type").equals(REFERENCE));
    return fits
        ? Optional.of(electrodes.stream().limit(channels).map(Net::name).toList())
        : Optional.empty();
  }

  /** The positions, which are in cm, with x to the right and y to the nose. */
  Montage montage(Reading reading) {
    Limit.CHANNELS.require(sensors.size());
    MontageBuilder builder = new MontageBuilder(file, reading);
    for (Node sensor : sensors) {
      Vec3 place = new Vec3(sensor.number("x"), sensor.number("y"), sensor.number("z"));
      String landmark = sensor.text("name").replaceFirst("(?i) p[a-z]+auricular.*", "");
      if (isElectrode(sensor)) {
        builder.add(name(sensor), place);
      } else if (MontageBuilder.fiducial(landmark) > 0) {
        builder.add(landmark, place);
      } else {
        builder.add(DigitisedPoint.Kind.HEAD_SHAPE, place);
      }
    }
    return builder.buildUpright("cm");
  }

  private static boolean isElectrode(Node sensor) {
    return List.of(ELECTRODE, REFERENCE).contains(sensor.text("type"));
  }

  private static String name(Node sensor) {
    String name = sensor.text("name");
    if (!name.isEmpty() && !name.equals("None")) {
      return name;
    }
    // Older files number the reference 1001.
    int number = (int) sensor.number("number");
    return number > 1000 && sensor.text("type").equals(REFERENCE)
        ? "VREF"
        : MontageBuilder.unnamed(number - 1);
  }
}
