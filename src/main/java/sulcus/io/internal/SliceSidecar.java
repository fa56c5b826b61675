package sulcus.io.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.io.Formats;
import sulcus.io.WholeFile;
import sulcus.io.bids.BidsFile;

/**
 * What a run's JSON sidecar says of its slices, as BIDS and dcm2niix write it.
 *
 * @param seconds in the order of the image's slices
 * @param corrected whether a program has aligned them already
 */
public record SliceSidecar(Path file, int axis, double[] seconds, boolean corrected) {
  /** From the file beside the run, or else from one that it inherits in a BIDS study. */
  public static Optional<SliceSidecar> of(Path run) {
    Path beside =
        run.resolveSibling(
            String.valueOf(run.getFileName()).replaceFirst("(?i)\\.[^.]+(\\.gz)?$", "") + ".json");
    List<Path> files =
        Stream.concat(
                Stream.of(beside).filter(Files::isRegularFile),
                BidsFile.of(run).stream()
                    .flatMap(file -> file.sidecars(file.suffix(), ".json").stream()))
            .toList();
    return find(files, "SliceTiming")
        .map(
            times ->
                Formats.guarded(
                    times.getKey(),
                    "JSON",
                    () -> {
                      String direction =
                          find(files, "SliceEncodingDirection")
                              .map(entry -> entry.getValue().getAsString())
                              .orElse("k");
                      if (!direction.matches("[ijk]-?")) {
                        throw InputException.in(
                            times.getKey(),
                            "its SliceEncodingDirection is \""
                                + direction
                                + "\", but must be i, j or k, with or without a minus. Correct"
                                + " it.");
                      }
                      JsonArray list = times.getValue().getAsJsonArray();
                      return new SliceSidecar(
                          times.getKey(),
                          direction.charAt(0) - 'i',
                          IntStream.range(0, list.size())
                              .mapToDouble(
                                  k ->
                                      list.get(direction.endsWith("-") ? list.size() - 1 - k : k)
                                          .getAsDouble())
                              .toArray(),
                          find(files, "SliceTimingCorrected")
                              .map(entry -> entry.getValue().getAsBoolean())
                              .orElse(false));
                    }));
  }

  private static Optional<Map.Entry<Path, JsonElement>> find(List<Path> files, String key) {
    return files.stream()
        .flatMap(
            file ->
                Stream.ofNullable(
                        Formats.guarded(
                                file,
                                "JSON",
                                () ->
                                    JsonParser.parseString(WholeFile.text(file)).getAsJsonObject())
                            .get(key))
                    .map(value -> Map.entry(file, value)))
        .findFirst();
  }
}
