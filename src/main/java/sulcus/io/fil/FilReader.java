package sulcus.io.fil;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.ChannelLabels;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.io.WholeFile;
import sulcus.io.bids.BidsFile;
import sulcus.io.internal.StoredUnits;
import sulcus.io.table.Table;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.Units;

/** Reads {@code x_meg.bin} with the tables and JSON files that describe it. */
@Plugin(type = FormatReader.class)
public final class FilReader implements FormatReader {
  private static final String ENDING = "_meg.bin";
  private static final String PRECISION = "precision";
  private static final String CUT = "cut";
  private static final int QUSPIN = 8002;
  private static final Vec3 NOWHERE = new Vec3(Double.NaN, Double.NaN, Double.NaN);
  private static final Map<String, ChannelType> TYPES =
      Map.of("MEGMAG", ChannelType.MAG, "MEGREFMAG", ChannelType.REF_MEG, "TRIG", ChannelType.STIM);

  @Override
  public String formatName() {
    return "FIL OPM";
  }

  @Override
  public List<String> extensions() {
    return List.of(ENDING);
  }

  @Override
  public List<String> options() {
    return List.of(PRECISION, CUT);
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    Path description = required(path, "meg", ".json");
    Path list = required(path, "channels", ".tsv");
    Optional<Path> positions = sidecar(path, "positions", ".tsv");
    Optional<Path> system = sidecar(path, "coordsystem", ".json");
    double rate =
        Optional.ofNullable(json(description).get("SamplingFrequency"))
            .filter(JsonElement::isJsonPrimitive)
            .map(value -> Text.parse(value.getAsString()).orElse(0))
            .filter(value -> value > 1e-3 && value < 1e7)
            .orElseThrow(
                () ->
                    InputException.in(description, "it has no SamplingFrequency. Add it, in Hz."));
    OpmPlaces places =
        new OpmPlaces(path, system.map(FilReader::json).orElseGet(JsonObject::new), reading);
    Map<String, Coil> coils =
        positions.map(file -> places.coils(Table.read(file, reading), QUSPIN)).orElse(Map.of());
    Table table = Table.read(list, reading);
    int name = table.require("name");
    int type = table.require("type");
    int unit = table.require("units", "unit");
    int status = table.find("status");
    List<Table.Row> rows = table.rows();
    List<String> names =
        ChannelLabels.distinct(
            rows.stream().map(row -> row.text(name)).toList(), list, reading.monitor());
    List<Channel> channels = new ArrayList<>();
    for (Table.Row row : rows) {
      ChannelType kind =
          TYPES.getOrDefault(row.text(type).toUpperCase(Locale.ROOT), ChannelType.MISC);
      channels.add(
          new Channel(
              names.get(channels.size()),
              kind,
              status >= 0 && row.text(status).equalsIgnoreCase("bad"),
              null,
              kind.isSignal()
                  ? coils.getOrDefault(
                      row.text(name), new Coil(QUSPIN, 0, NOWHERE, NOWHERE, NOWHERE, NOWHERE))
                  : null));
    }
    List<String> units = rows.stream().map(row -> row.text(unit)).toList();
    Samples samples = samples(path, units, reading);
    return new Contents(
        List.of(
            new Recording(
                coils.isEmpty() ? Sensors.of(channels) : places.onHead(channels),
                rate,
                samples,
                List.of(),
                Band.ALL),
            new StoredUnits(units, false)),
        Stream.of(Optional.of(description), Optional.of(list), positions, system)
            .flatMap(Optional::stream)
            .toList());
  }

  /** The run's own, or else one that it inherits in a BIDS study. */
  private static Optional<Path> sidecar(Path path, String kind, String ending) {
    String name = String.valueOf(path.getFileName());
    return Optional.of(
            path.resolveSibling(
                name.substring(0, name.length() - ENDING.length()) + "_" + kind + ending))
        .filter(Files::isRegularFile)
        .or(() -> BidsFile.of(path).flatMap(file -> file.sidecar(kind, ending)));
  }

  private static Path required(Path path, String kind, String ending) {
    return sidecar(path, kind, ending)
        .orElseThrow(
            () ->
                InputException.in(
                    path,
                    "its _" + kind + ending + " is not beside it. Copy all files of the run."));
  }

  private static JsonObject json(Path file) {
    return Formats.guarded(
        file, "JSON", () -> JsonParser.parseString(WholeFile.text(file)).getAsJsonObject());
  }

  private static Samples samples(Path path, List<String> units, Reading reading)
      throws IOException {
    BinaryFile file = BinaryFile.of(path);
    NumberType type =
        reading.choice(PRECISION, "single", "double").orElse("single").equals("single")
            ? NumberType.FLOAT32
            : NumberType.FLOAT64;
    long stride = (long) type.bytes() * units.size();
    if (stride == 0
        || file.size() < stride
        || (file.size() % stride != 0 && reading.choice(CUT, "keep").isEmpty())) {
      throw InputException.in(
          path,
          "its size does not fit the "
              + Text.count(units.size(), "channel")
              + " of its table. Check that the table is this run's. If the file was cut short, copy"
              + " it again, or take its whole samples with ‘reading option’ cut=keep.");
    }
    return type.multiplexed(
        file,
        0,
        ByteOrder.BIG_ENDIAN,
        units.stream()
            .mapToDouble(unit -> Units.parse(unit).map(Units.Unit::factor).orElse(1.0))
            .toArray(),
        Limit.SAMPLES.checked(file.size() / stride));
  }
}
