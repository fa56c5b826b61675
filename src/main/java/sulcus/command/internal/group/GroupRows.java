package sulcus.command.internal.group;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import sulcus.command.Job;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.group.internal.MapStore;

/** Reads a group's maps one at a time, and keeps each, or each pair's difference, as a row. */
final class GroupRows {
  private final MapStore maps;
  private final Optional<RegionMeans> regions;
  private final Set<String> titles = new LinkedHashSet<>();
  private final Set<String> subtracted = new LinkedHashSet<>();
  private boolean signed;

  /** {@code bytes} is what the work that follows needs for each entry. */
  GroupRows(GroupPlan plan, Population reader, String atlas, int bytes, Job job) {
    List<String> names = plan.rows();
    double[] map = read(plan, reader, 0);
    Memory.require(
        (double) bytes * map.length,
        "A group at " + Text.count(map.length, "value"),
        "Choose a shorter --time");
    maps = MapStore.forRows(names.size(), map.length);
    regions =
        atlas.isBlank()
            ? Optional.empty()
            : Optional.of(
                new RegionMeans(reader.regions(atlas), reader.times(), new ArrayList<>()));
    signed = !plan.versus().isEmpty();
    for (int row = 0; row < names.size(); row++) {
      job.step("Reading the estimates", row, names.size());
      map = row == 0 ? map : read(plan, reader, row);
      signed = signed || Arrays.stream(map).anyMatch(value -> value < 0);
      maps.add(map);
      if (regions.isPresent()) {
        regions.get().add(map);
      }
    }
  }

  private double[] read(GroupPlan plan, Population reader, int row) {
    boolean second = row >= plan.estimate().size();
    double[] map = reader.read(plan.rows().get(row), second);
    String title = reader.takeTitle();
    if (!second) {
      titles.add(title);
    }
    if (plan.test() != GroupTest.Design.PAIRED) {
      return map;
    }
    double[] other = reader.read(plan.versus().get(row), true);
    subtracted.add(reader.takeTitle());
    return IntStream.range(0, map.length).mapToDouble(e -> map[e] - other[e]).toArray();
  }

  MapStore maps() {
    return maps;
  }

  Optional<RegionMeans> regions() {
    return regions;
  }

  /** Whether the rows can be below 0, or are compared with others. */
  boolean isSigned() {
    return signed;
  }

  String title() {
    return Text.list(titles) + (subtracted.isEmpty() ? "" : " minus " + Text.list(subtracted));
  }
}
