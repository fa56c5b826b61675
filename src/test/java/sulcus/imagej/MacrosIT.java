package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sulcus.anatomy.Tissue;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.npy.Npy;
import sulcus.io.npy.NpyArray;
import sulcus.io.result.Staging;
import sulcus.linalg.Matrix;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;
import sulcus.testing.Released;
import sulcus.testing.Studies;

/** Every example macro runs to its end in real ImageJ. */
class MacrosIT {
  /** These have tests of their own, here or in {@link ImageJIT} and {@code InstallIT}. */
  private static final Set<String> ELSEWHERE =
      Set.of("Sulcus_Demo.ijm", "Clean_Recording.ijm", "Folder_Of_Recordings.ijm", "Burr_Hole.ijm");

  static Stream<String> macros() {
    return Staging.contents(Path.of("macros")).stream()
        .filter(name -> name.endsWith(".ijm") && !ELSEWHERE.contains(name));
  }

  @ParameterizedTest
  @MethodSource("sulcus.testing.Released#macros")
  void aReleasedMacroGivesWhatItGave(Path macro, @TempDir Path folder) throws IOException {
    Released.copy(Released.FIRST.resolve("inputs"), folder.resolve("inputs"));
    assertThat(RealImageJ.batch(macro, folder)).contains("Peak: ");
    Path stored = macro.resolveSibling("results");
    assertThat(Staging.contents(folder.resolve("results"))).containsAll(Staging.contents(stored));
    assertThat(
            Stream.of("linear", "spectrum", "time-frequency", "connectivity")
                .map(name -> name + "/values.npy")
                .filter(name -> Files.exists(stored.resolve(name))))
        .isNotEmpty()
        .allSatisfy(
            name ->
                Fixtures.assertClose(
                    rows(folder.resolve("results").resolve(name)),
                    rows(stored.resolve(name)),
                    0.01));
  }

  private static Matrix rows(Path file) {
    NpyArray array = NpyArray.open(file);
    return array.rows(IntStream.range(0, array.shape().get(0)).toArray());
  }

  @ParameterizedTest
  @MethodSource("macros")
  void itRunsToItsEndAndDraws(String name, @TempDir Path folder) throws IOException {
    // Any error stops a macro, so its last line is reached only if there was none.
    Path macro =
        Files.writeString(
            folder.resolve(name),
            Files.readString(Path.of("macros", name)) + "\nprint(\"The end.\");\n");
    Path results = Files.createDirectory(folder.resolve("my results"));
    assertThat(RealImageJ.batch(macro, results)).contains("The end.");
    assertThat(Staging.contents(results))
        .anyMatch(file -> file.endsWith(".png"))
        .anyMatch(file -> file.endsWith("values.npy"));
  }

  @Test
  void aHoleIsDrilledWhereThePixelsSayAndReachesTheLeadField(@TempDir Path folder) {
    Path head = Studies.labelledHead("ecog");
    Volume whole = labels(head.resolve("labels.nii.gz"));
    Grid grid = whole.grid();
    Vec3 upLeft = new Vec3(-0.6, 0, 0.8);
    Vec3 place =
        IntStream.range(0, grid.size())
            .filter(i -> whole.values()[i] == Tissue.SKULL.label())
            .mapToObj(grid::position)
            .max(Comparator.comparingDouble(upLeft::dot))
            .orElseThrow();
    // The scan has cubes of 1 mm along the world's axes.
    Vec3 first = grid.position(0);
    Vec3 last = grid.position(grid.size() - 1);
    RealImageJ.batch(
        Path.of("macros", "Burr_Hole.ijm"),
        Stream.of(
                folder,
                head,
                "biosemi-32",
                Math.round(place.x() - Math.min(first.x(), last.x())),
                Math.round(Math.max(first.y(), last.y()) - place.y()),
                Math.round(place.z() - Math.min(first.z(), last.z())) + 1)
            .map(String::valueOf)
            .collect(Collectors.joining(";")));
    Volume drilled = labels(folder.resolve("drilled.nii.gz"));
    Transform toVoxel = drilled.grid().toWorld().inverse();
    assertThat(
            IntStream.range(0, grid.size())
                .filter(
                    i -> {
                      Vec3 at = toVoxel.apply(grid.position(i));
                      return drilled.nearest(at.x(), at.y(), at.z()) != whole.values()[i];
                    })
                .boxed())
        .hasSizeGreaterThan(500)
        .allMatch(
            i ->
                whole.values()[i] == Tissue.SKULL.label() && grid.position(i).distance(place) < 12);
    assertThat(folder.resolve("lead-field/sulcus.json"))
        .content()
        .contains("\"fem\"", "image:labels.nii.gz");
  }

  private static Volume labels(Path file) {
    return Fixtures.read(file).first(Volume.class).orElseThrow();
  }

  @Test
  void oddPathsAndLabelsStayTextInTablesPagesAndTheMacroThatRepeatsThem(@TempDir Path folder)
      throws IOException {
    Path home = Files.createDirectory(folder.resolve("it's \"a\" [b]] $(touch c) <i>\\ 手"));
    String formula = "=1+\"2\"); exit(";
    Recording plain = Fixtures.recording(Fixtures.TEN_TWENTY, 1);
    Path run =
        Fixtures.save(
            home.resolve("=run_raw.fif"),
            plain.withEvents(
                plain.events().stream()
                    .map(e -> new Event(e.onset(), 0, e.name().equals("a") ? formula : "&folder"))
                    .toList()));
    Outcome.succeed("epoch", "--data", run, "--output", home.resolve("trials"));
    Outcome.succeed(
        "dipole-layer",
        "--data",
        home.resolve("trials"),
        "--condition",
        formula,
        "--versus",
        "&folder",
        "--time",
        "0.1",
        "--output",
        home.resolve("map"));
    Outcome.succeed(
        "report", "--input", home.resolve("map"), "--output", home.resolve("report.html"));
    assertThat(home.resolve("trials/trials.tsv"))
        .content()
        .contains("'=1+")
        .doesNotContainPattern("(?m)(^|\\t)\"?=");
    String page = Files.readString(home.resolve("report.html"));
    assertThat(page).doesNotContain("<i>");
    Path macro = Files.writeString(folder.resolve("again.ijm"), RealImageJ.macroOf(page));
    assertThat(RealImageJ.batch(macro, home)).doesNotContain("Error");
    Fixtures.assertClose(
        Npy.read(home.resolve("2-dipole-layer/values.npy")),
        Npy.read(home.resolve("map/values.npy")),
        1e-9);
  }
}
