package sulcus.signal.internal;

import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import sulcus.core.Text;

/** Names that differ only in case, and so may be one that was typed twice. */
public final class CaseTwins {
  private CaseTwins() {}

  public static List<List<String>> among(Collection<String> names) {
    return names.stream()
        .distinct()
        .sorted()
        .collect(Collectors.groupingBy(Text::lower, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(twins -> twins.size() > 1)
        .toList();
  }
}
