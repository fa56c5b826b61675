package sulcus.io.result;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.npy.Npy;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;

/** A lead field's folder. */
public final class LeadFieldFiles {
  public static final String KIND = "lead-field";

  /** The result that holds the transform from the sensors' head frame to the head model's. */
  public static final String TO_MODEL = "sensors_to_model";

  /** The result that names the electrodes for which the head has no scalp. */
  public static final String BELOW_SCALP = "below_scalp";

  /** The sensors as they were recorded, which a lead field for MEG keeps. */
  public static final String COILS = "sensors-info.fif";

  /** What stands for the command and the head model of a forward solution of MNE-Python's. */
  public static final String FOREIGN = "forward-file";

  private static final String GAIN = "gain.npy";
  private static final String CHANNELS = "channels.tsv";

  private LeadFieldFiles() {}

  /** Writes the files, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, LeadField leadField) {
    writeChannels(folder.resolve(CHANNELS), leadField.channels());
    Map<String, Object> results = new TreeMap<>();
    Parallel.all(
        () -> Npy.write(folder.resolve(GAIN), leadField.gain()),
        () -> results.putAll(SourceFiles.write(folder, leadField.sources())));
    results.put("orientation", Text.id(leadField.orientation()));
    results.put("channels", leadField.channels().size());
    return results;
  }

  /** Whether a result's sources are those of a forward solution of MNE-Python's. */
  public static boolean isForeign(Manifest result) {
    return result.figureTexts("head.model").contains(FOREIGN);
  }

  public static LeadField read(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    return Formats.guarded(
        folder,
        "lead field",
        () ->
            Parallel.both(
                () -> SourceFiles.read(folder, manifest),
                () -> Npy.read(folder.resolve(GAIN)),
                (sources, gain) ->
                    new LeadField(
                        readChannels(folder.resolve(CHANNELS)),
                        sources,
                        manifest.constant("orientation", Orientation.class),
                        gain)));
  }

  static void writeChannels(Path file, List<Channel> channels) {
    TableWriter.write(
        file,
        List.of("name", "type", "x", "y", "z"),
        channels,
        channel -> {
          Vec3 at =
              Objects.requireNonNullElse(
                  channel.position(), new Vec3(Double.NaN, Double.NaN, Double.NaN));
          return List.of(channel.name(), Text.id(channel.type()), at.x(), at.y(), at.z());
        });
  }

  static List<Channel> readChannels(Path file) {
    return Table.read(file).rows().stream()
        .map(
            row -> {
              Vec3 at = new Vec3(row.numberOrNaN(2), row.numberOrNaN(3), row.numberOrNaN(4));
              return Channel.of(
                      row.text(0), Text.constant(ChannelType.class, row.text(1)).orElseThrow())
                  .withPosition(at.isFinite() ? at : null);
            })
        .toList();
  }
}
