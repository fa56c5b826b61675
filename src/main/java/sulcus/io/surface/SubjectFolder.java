package sulcus.io.surface;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the parts of a FreeSurfer subject, in its usual subfolders or in the folder itself. */
public record SubjectFolder(Path folder) {
  /** The left and the right white surface; empty unless both are there. */
  public List<Path> hemispheres() {
    return all(List.of("lh\\.white", "rh\\.white"), "surf");
  }

  /** Inner skull, outer skull and scalp; empty unless all are there. */
  public List<Path> boundaries() {
    return all(
        Stream.of("inner_skull", "outer_skull", "outer_skin")
            .map(name -> name + "\\.surf|.*_" + name + "_surface")
            .toList(),
        "bem",
        "bem/watershed",
        "bem/flash");
  }

  public Optional<Path> bem() {
    return find(".*-\\d+-\\d+-\\d+-bem\\.fif", "bem").or(() -> find(".*-bem\\.fif", "bem"));
  }

  public Optional<Path> fiducials() {
    return find(".*-fiducials\\.fif", "bem");
  }

  /** The whole head's scan. */
  public Optional<Path> t1() {
    return find("T1\\.mgz", "mri").or(() -> find("orig\\.mgz", "mri"));
  }

  /** Any scan, for the offset between the surface frame and the world. */
  public Optional<Path> scan() {
    return t1().or(() -> find("brain(mask)?\\.mgz", "mri"));
  }

  private List<Path> all(List<String> patterns, String... subfolders) {
    List<Path> found =
        patterns.stream().flatMap(pattern -> find(pattern, subfolders).stream()).toList();
    return found.size() == patterns.size() ? found : List.of();
  }

  private Optional<Path> find(String pattern, String... subfolders) {
    return Stream.concat(Arrays.stream(subfolders).map(folder::resolve), Stream.of(folder))
        .flatMap(
            place ->
                Stream.ofNullable(place.toFile().list())
                    .flatMap(Arrays::stream)
                    .filter(name -> name.matches(pattern))
                    .sorted()
                    .map(place::resolve))
        .filter(Files::isRegularFile)
        .findFirst();
  }
}
