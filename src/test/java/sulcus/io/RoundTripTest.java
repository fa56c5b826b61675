package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.nifti.Nifti;
import sulcus.io.npy.Npy;
import sulcus.io.positions.PositionFiles;
import sulcus.io.result.Results;
import sulcus.io.result.Staging;
import sulcus.io.surface.SurfaceFiles;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.TenFive;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Volumes;

/** Whatever is written reads back: any size, rate, orientation and name. */
class RoundTripTest {
  private Path folder;

  @BeforeTry
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("round-trip");
  }

  @AfterTry
  void removeFolder() {
    Staging.delete(folder);
  }

  /** Each ends in a letter, since formats pad their names. */
  @Provide
  Arbitrary<List<String>> names() {
    return Arbitraries.strings()
        .withChars("ab=+-@'\",;:$()[]<&#\\é左 ")
        .ofMaxLength(3)
        .map(text -> (text + "q").strip())
        .list()
        .ofMinSize(2)
        .ofMaxSize(6)
        .uniqueElements();
  }

  @Provide
  Arbitrary<String> recordings() {
    return Arbitraries.of("a_raw.fif", "a_raw.fif.gz", "a.vhdr", "a.edf", "a.tsv", "a.csv");
  }

  @Provide
  Arbitrary<String> volumes() {
    return Arbitraries.of("a.nii", "a.nii.gz", "a.mgz", "a.mgh");
  }

  @Provide
  Arbitrary<String> positions() {
    return Arbitraries.of("a.tsv", "a.csv", "a.fif", "a.elc", "a.sfp", "a.hpts", "a.ced", "a.bvct");
  }

  private Contents converted(Path input, String name) {
    Outcome.succeed("convert", "--input", input, "--output", folder.resolve(name));
    return Fixtures.read(folder.resolve(name));
  }

  @Property(seed = "1", tries = 150)
  void aRecordingKeepsItsSamplesNamesAndEvents(
      @ForAll("recordings") String file,
      @ForAll("names") List<String> names,
      @ForAll @IntRange(min = 20, max = 700) int length,
      @ForAll @IntRange(min = 20, max = 2500) int rate,
      @ForAll long seed) {
    Matrix samples = Fixtures.noise(names.size(), length, seed).times(2e-5);
    List<Event> events =
        IntStream.range(0, names.size())
            .mapToObj(i -> new Event((3.0 * i + 1) / rate, 0, names.get(i)))
            .toList();
    Path first =
        Fixtures.save(
            folder.resolve("first_raw.fif"),
            new Recording(Fixtures.electrodes(names), rate, Samples.of(samples), events, Band.ALL));
    Recording back = converted(first, file).first(Recording.class).orElseThrow();
    // EDF's header holds nothing but ASCII.
    if (!file.endsWith(".edf") || String.join("", names).matches("\\p{ASCII}*")) {
      assertThat(back.sensors().names()).isEqualTo(names);
    }
    assertThat(back.rateHz()).isCloseTo(rate, withinPercentage(1e-3));
    Fixtures.assertClose(
        back.samples().read(0, length), samples, file.endsWith(".edf") ? 4e-5 : 1e-6);
    // BrainVision puts a marker's type before its name, and EDF pads its last record.
    List<Event> found = back.events().stream().filter(event -> event.name().endsWith("q")).toList();
    assertThat(found).map(event -> event.name().replaceFirst("^Comment/", "")).isEqualTo(names);
    assertThat(found)
        .map(event -> back.sampleAt(event.onset()))
        .isEqualTo(events.stream().map(event -> Math.round(event.onset() * rate)).toList());
  }

  @Property(seed = "1", tries = 60)
  void everyVoxelKeepsItsValueAndItsPlace(@ForAll("volumes") String file, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Matrix axes =
        Fixtures.noise(3, 3, seed)
            .times(0.4)
            .plus(Matrix.diagonalOf(new double[] {random.nextBoolean() ? 2 : -2, 2, 3}));
    Grid grid =
        new Grid(
            random.nextInt(2, 9),
            random.nextInt(2, 9),
            random.nextInt(1, 9),
            Transform.of(
                Frame.VOXEL,
                Frame.MRI,
                axes.selectColumns(
                    random.nextBoolean() ? new int[] {0, 1, 2} : new int[] {2, 0, 1}),
                new Vec3(random.nextDouble(-99, 99), 20, -30)));
    float[] values = new float[grid.size() * random.nextInt(1, 4)];
    double range = Math.pow(10, random.nextInt(6));
    boolean whole = random.nextBoolean();
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (float) (whole ? Math.floor(random.nextDouble(range)) : random.nextGaussian() * range);
    }
    Nifti.write(
        folder.resolve("first.nii"), new Volume(grid, values, Volume.Space.SCANNER, Vec3.ZERO, 0));
    Volume back = converted(folder.resolve("first.nii"), file).first(Volume.class).orElseThrow();
    assertThat(back.values()).isEqualTo(values);
    assertThat(Volumes.numbers(back.grid())).containsExactly(Volumes.numbers(grid), within(1e-3));
  }

  @Property(seed = "1", tries = 80)
  void electrodesKeepTheirPlacesAndSides(@ForAll("positions") String file, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    // The first position is the nasion, which files do not count as an electrode.
    Montage all = TenFive.nominal();
    Montage given =
        new Montage(
                all.names().subList(1, all.size()),
                new Points(Frame.HEAD, all.positions().list().subList(1, all.size())),
                all.others())
            .transformed(
                Transform.of(
                    Frame.HEAD,
                    Frame.HEAD,
                    Matrix.diagonalOf(random.doubles(3, 0.7, 1.15).toArray()),
                    Vec3.ZERO));
    PositionFiles.write(folder.resolve(file), given, Monitor.SILENT);
    Montage back =
        Results.read(folder.resolve(file), new Reading(Montage.class, Map.of(), Monitor.SILENT))
            .first(Montage.class)
            .orElseThrow();
    assertThat(back.names()).isEqualTo(given.names());
    Fixtures.assertClose(back.positions().toMatrix(), given.positions().toMatrix(), 1e-4);
  }

  @Property(seed = "1", tries = 30)
  void aSurfaceKeepsItsPlaceAndWinding(@ForAll boolean freeSurfer, @ForAll long seed) {
    Vec3 offset = Vec3.of(Fixtures.noise(1, 3, seed).times(30).data(), 0);
    Mesh mesh =
        Surface.mesh(
            Fixtures.noise(9, 3, seed).times(50).data(),
            new SplittableRandom(seed).ints(24, 0, 9).asDoubleStream().toArray());
    Path file = folder.resolve(freeSurfer ? "a.surf" : "a.gii");
    SurfaceFiles.write(file, new Surface(mesh, offset, false));
    Mesh back = Fixtures.read(file).first(Surface.class).orElseThrow().mesh();
    assertThat(back.triangles()).isEqualTo(mesh.triangles());
    Fixtures.assertClose(back.vertices().toMatrix(), mesh.vertices().toMatrix(), 1e-6);
  }

  @Property(seed = "1", tries = 50)
  void aMatrixKeepsEveryBit(
      @ForAll @IntRange(min = 1, max = 400) int rows,
      @ForAll @IntRange(min = 1, max = 400) int columns) {
    Matrix matrix = Fixtures.noise(rows, columns, rows);
    Npy.write(folder.resolve("a.npy"), matrix);
    Fixtures.assertClose(Npy.read(folder.resolve("a.npy")), matrix, 0);
  }

  @Property(seed = "1")
  void aTableKeepsItsTextAndStartsNoFormula(
      @ForAll("names") List<String> names, @ForAll boolean commas, @ForAll double number)
      throws IOException {
    Path file = folder.resolve(commas ? "a.csv" : "a.tsv");
    TableWriter.write(
        file, List.of("name", "value", "again"), names, name -> List.of(name, number, name));
    List<Table.Row> rows = Table.read(file).rows();
    assertThat(rows).map(row -> row.text(0)).isEqualTo(names);
    assertThat(rows).allMatch(row -> row.number(1) == number && row.text(2).equals(row.text(0)));
    assertThat(Files.readAllLines(file)).noneMatch(line -> line.matches("\"?[-=+@].*"));
  }
}
