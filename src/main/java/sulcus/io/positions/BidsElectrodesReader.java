package sulcus.io.positions;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.table.ElectrodeTable;
import sulcus.io.table.Table;
import sulcus.io.table.TextFile;

/**
 * Reads BIDS's {@code electrodes.tsv} with the unit, axes and landmarks of its {@code
 * coordsystem.json}.
 */
@Plugin(type = FormatReader.class)
public final class BidsElectrodesReader implements FormatReader {
  private static final String TABLE = "electrodes.tsv";
  private static final String SIDECAR = "coordsystem.json";
  private static final Pattern RIGHT_FIRST =
      Pattern.compile("(?i)captrak|elektaneuromag|neuromagelektamegin|chietiitab|besa|ras");
  private static final Pattern NOSE_FIRST =
      Pattern.compile("(?i)ctf|4dbti|kityokogawa|eeglab(-hj)?|als");
  private static final Pattern ANATOMICAL =
      Pattern.compile("(?i)(mni|icbm|ixi|fsaverage|nihpd|oasis|unc).*|talairach|acpc|scanras");

  @Override
  public String formatName() {
    return "BIDS electrodes";
  }

  @Override
  public List<String> extensions() {
    return List.of(TABLE);
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    Table table = Table.read(file);
    Optional<Path> sidecar = sidecar(file);
    if (sidecar.isEmpty()) {
      return Contents.of(ElectrodeTable.read(table, reading));
    }
    Path path = sidecar.get();
    JsonObject json = json(path);
    String kind =
        json.has("iEEGCoordinateSystem") && !json.has("EEGCoordinateSystem") ? "iEEG" : "EEG";
    String system = text(json, kind + "CoordinateSystem", "");
    String unit = text(json, kind + "CoordinateUnits", "");
    boolean noseFirst = NOSE_FIRST.matcher(system).matches();
    UnaryOperator<Vec3> turn = noseFirst ? Eeglab::upright : UnaryOperator.identity();
    MontageBuilder builder = new MontageBuilder(file, reading);
    int name = table.require("name", "label");
    int[] axes = {table.require("x"), table.require("y"), table.require("z")};
    table.forEachRow(
        row ->
            builder.add(
                row.text(name),
                turn.apply(
                    Vec3.of(Arrays.stream(axes).mapToDouble(row::numberOrNaN).toArray(), 0))));
    String marks = json.has("AnatomicalLandmarkCoordinates") ? "AnatomicalLandmark" : "Fiducials";
    if (json.get(marks + "Coordinates") instanceof JsonObject points) {
      String theirs = text(json, marks + "CoordinateSystem", system);
      double scale = MontageBuilder.ratio(text(json, marks + "CoordinateUnits", unit), unit);
      if (theirs.equalsIgnoreCase(system)) {
        points.keySet().stream()
            .filter(key -> MontageBuilder.fiducial(key) > 0)
            .forEach(
                key ->
                    builder.add(key, turn.apply(point(path, key, points.get(key)).times(scale))));
      } else {
        reading
            .monitor()
            .warn(
                path
                    + ": its landmarks are in "
                    + theirs
                    + " coordinates and its electrodes in "
                    + system
                    + ", so the landmarks are not used.");
      }
    }
    boolean upright = noseFirst || RIGHT_FIRST.matcher(system).matches();
    boolean anatomical = ANATOMICAL.matcher(system).matches();
    reading
        .monitor()
        .note(
            path
                + (upright || anatomical
                    ? ": the positions are in " + system + " coordinates."
                    : " names no coordinate system with known axes."));
    return new Contents(
        List.of(
            upright
                ? builder.buildUpright(unit)
                : builder.build(unit, anatomical ? Frame.MRI : Frame.UNKNOWN)),
        List.of(path));
  }

  /** Of the sidecars whose entities the table has too, the one with the most; spaces must agree. */
  private static Optional<Path> sidecar(Path table) throws IOException {
    List<String> own = entities(table, TABLE);
    try (Stream<Path> files = Files.list(table.toAbsolutePath().resolveSibling("."))) {
      return files
          .filter(file -> Text.lower(file.toString()).endsWith(SIDECAR))
          .sorted()
          .filter(
              file ->
                  own.containsAll(entities(file, SIDECAR))
                      && own.stream()
                          .filter(entity -> entity.startsWith("space-"))
                          .allMatch(entities(file, SIDECAR)::contains))
          .max(Comparator.comparingInt(file -> entities(file, SIDECAR).size()))
          .map(file -> table.resolveSibling(file.getFileName()));
    }
  }

  private static List<String> entities(Path file, String ending) {
    String name = String.valueOf(file.getFileName());
    return Text.split(name.substring(0, name.length() - ending.length()), "_");
  }

  private static JsonObject json(Path path) throws IOException {
    try (BufferedReader reader = TextFile.of(path).openShort()) {
      return JsonParser.parseReader(reader).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException e) {
      throw new InputException(path + ": it is not a JSON object. Correct or remove it.", e);
    }
  }

  private static String text(JsonObject json, String key, String otherwise) {
    String text =
        json.has(key) && json.get(key).isJsonPrimitive()
            ? json.get(key).getAsString().strip()
            : "n/a";
    return text.equals("n/a") ? otherwise : text;
  }

  private static Vec3 point(Path path, String key, JsonElement value) {
    List<String> numbers = Text.split(value.toString(), "[\\[\\]\",\\s]+");
    if (numbers.size() != 3) {
      throw InputException.in(
          path, "the landmark " + key + " is not a list of x, y and z. Correct it.");
    }
    return Vec3.of(
        numbers.stream().mapToDouble(number -> Text.parse(number).orElse(Double.NaN)).toArray(), 0);
  }
}
