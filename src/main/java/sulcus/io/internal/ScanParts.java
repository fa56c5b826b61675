package sulcus.io.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sulcus.core.Text;
import sulcus.io.bids.BidsFile;

/** The echoes, and the magnitude and phase, that BIDS stores as files of one scan. */
public final class ScanParts {
  private ScanParts() {}

  /**
   * Of each scan the combined echoes, or else the magnitude of its middle echo, which is nearest to
   * the time of the best BOLD contrast.
   */
  public static List<BidsFile> oneOfEach(List<BidsFile> files) {
    Map<List<Object>, List<BidsFile>> scans = new LinkedHashMap<>();
    files.stream()
        .filter(
            file ->
                List.of("", "mag").contains(file.entity("part")) && !file.suffix().equals("phase"))
        .forEach(
            file -> {
              Map<String, String> entities = new HashMap<>(file.entities());
              entities.keySet().removeAll(List.of("echo", "part"));
              scans
                  .computeIfAbsent(
                      List.of(
                          file.path().resolveSibling(""),
                          entities,
                          file.suffix(),
                          file.extension()),
                      key -> new ArrayList<>())
                  .add(file);
            });
    return scans.values().stream()
        .map(
            parts -> {
              List<BidsFile> echoes =
                  parts.stream()
                      .sorted(
                          Comparator.comparingDouble(
                              file -> Text.parse(file.entity("echo")).orElse(0)))
                      .toList();
              return echoes.get(
                  echoes.get(0).entity("echo").isEmpty() || !echoes.get(0).suffix().equals("bold")
                      ? 0
                      : echoes.size() / 2);
            })
        .toList();
  }
}
