package sulcus.io.surface;

import java.util.List;

/** Named regions of a surface; {@code labels} gives each vertex's place in {@code names}, or -1. */
public record Parcellation(List<String> names, int[] labels) {
  public Parcellation {
    names = List.copyOf(names);
  }
}
