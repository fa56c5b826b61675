package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.segment.Field;
import sulcus.forward.LeadField;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.table.Table;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** Finite elements and sources in a volume, through the commands. */
class FiniteElementsTest {
  private static final String COARSE = "4";

  @TempDir private Path folder;

  private static double median(Path actual, Path expected, boolean eeg) {
    return Peer.run(
            """
            a, b = [np.load(path + '/gain.npy') for path in args[:2]]
            a, b = [(g - g.mean(0) * (args[2] == 'true')).reshape(len(g), -1, 3) for g in (a, b)]
            answer(error=np.median(np.linalg.norm(a - b, axis=(0, 2)) / np.linalg.norm(b, axis=(0, 2))))
            """,
            actual,
            expected,
            eeg)
        .get("error")
        .getAsDouble();
  }

  /** A head's three surfaces, filled in as labels. */
  private Path shells(SurfaceHead head, double voxelMm) {
    Vec3 middle = head.innerSkull().vertices().centroid();
    Grid grid =
        Grid.covering(
            middle.minus(new Vec3(100, 130, 125)), middle.plus(new Vec3(100, 130, 100)), voxelMm);
    float[] labels = new float[grid.size()];
    for (Mesh surface : head.surfaces()) {
      MeshIndex index = new MeshIndex(surface);
      for (int row = 0; row < grid.size(); row += grid.nx()) {
        List<MeshIndex.Hit> hits = index.crossings(grid.position(row), Vec3.X, 1000);
        for (int k = 0; k + 1 < hits.size(); k += 2) {
          for (int x = (int) Math.ceil(hits.get(k).distance() / voxelMm);
              x * voxelMm < hits.get(k + 1).distance();
              x++) {
            labels[row + x]++;
          }
        }
      }
    }
    Nifti.write(folder.resolve("shells.nii"), Volume.of(grid, labels));
    return folder.resolve("shells.nii");
  }

  private Path field(String name, Object... options) {
    Outcome.succeed("lead-field", List.of(options), "--output", folder.resolve(name));
    return folder.resolve(name);
  }

  @Test
  void onThreeShellsOfARealHeadItAgreesWithBoundaryElements() {
    Path head = Studies.sampleHead();
    SurfaceHead model = (SurfaceHead) HeadFiles.read(head);
    List<Object> common =
        List.of(
            "--head",
            head,
            "--sensors",
            Studies.sample("test-ave.fif.gz"),
            "--transform",
            Studies.sample("sample_audvis_trunc-trans.fif"),
            "--orientation",
            "free");
    List<Object> voxels =
        List.of(
            "--conductor",
            "fem",
            "--conductivities",
            Arrays.stream(model.conductivities())
                .mapToObj(Double::toString)
                .collect(Collectors.joining(",")));
    double eeg =
        median(
            field("fem", common, voxels, "--channels", "eeg", "--labels", shells(model, 1)),
            field("bem", common, "--channels", "eeg"),
            true);
    double meg =
        median(
            field(
                "fem-meg",
                common,
                voxels,
                "--channels",
                "meg",
                "--labels",
                folder.resolve("shells.nii"),
                "--element-size",
                COARSE),
            field("bem-meg", common, "--channels", "meg"),
            false);
    System.out.printf("Finite against boundary elements: EEG %.3f, MEG %.3f%n", eeg, meg);
    assertThat(eeg).isLessThan(0.05);
    assertThat(meg).isLessThan(0.05);
  }

  @Test
  void aPaintedTissueNeedsItsConductivityAndADipoleIsFoundInThatHead() throws IOException {
    Grid grid = Grid.covering(new Vec3(-96, -96, -96), new Vec3(96, 96, 96), 2);
    Path labels = folder.resolve("labels.nii");
    Nifti.write(
        labels,
        Field.of(
                grid,
                i -> {
                  double mm = grid.position(i).norm();
                  return mm >= 92
                      ? 0
                      : mm >= 86
                          ? 1
                          : mm < 78
                              ? 4
                              : mm < 80
                                  ? 3
                                  : grid.position(i).distance(new Vec3(0, 20, 80)) < 15 ? 6 : 2;
                })
            .volume());
    Vec3 place = new Vec3(10, 25, 55);
    Path table =
        Files.writeString(
            folder.resolve("source.tsv"), "x\ty\tz\tnx\tny\tnz\n10\t25\t55\t0\t0.6\t0.8\n");
    List<Object> head =
        List.of(
            "--head",
            labels,
            "--conductor",
            "fem",
            "--sensors",
            "biosemi-64",
            "--transform",
            "identity");
    Outcome.of("lead-field", head, "--sources", table, "--output", folder.resolve("none"))
        .refused(1, "up to 6", "--conductivities");
    List<Object> conductivities = List.of("--conductivities", "1,0.14,0.33,1.79,0.01,0.33");
    LeadField field =
        LeadFieldFiles.read(
            field("field", head, conductivities, "--element-size", "3", "--sources", table));
    Path data =
        Files.writeString(
            folder.resolve("data.tsv"),
            field.channels().stream()
                    .map(channel -> channel.name() + " (V)")
                    .collect(Collectors.joining("\t"))
                + "\n"
                + IntStream.range(0, 3)
                    .mapToObj(
                        t ->
                            Arrays.stream(field.gain().data())
                                    .mapToObj(gain -> Double.toString(2e-8 * (t + 1) * gain))
                                    .collect(Collectors.joining("\t"))
                                + "\n")
                    .collect(Collectors.joining()));
    Outcome.succeed(
        "dipole-fit",
        "--data",
        data,
        "--read",
        "rate=100,start=0",
        head,
        conductivities,
        "--element-size",
        COARSE,
        "--output",
        folder.resolve("fit"));
    Table fit = Table.read(folder.resolve("fit/dipoles.tsv"));
    assertThat(
            Vec3.of(
                    Stream.of("x", "y", "z")
                        .mapToDouble(axis -> fit.rows().get(0).number(fit.require(axis)))
                        .toArray(),
                    0)
                .distance(place))
        .isLessThan(3);
  }

  @Test
  void whatHasNoLabelsOrNoUseForThemIsRefused() {
    Outcome.of(
            "lead-field",
            "--head",
            "template",
            "--sensors",
            "10-05",
            "--conductor",
            "fem",
            "--output",
            folder.resolve("a"))
        .refused(1, "--conductor fem", "labels");
    Outcome.of(
            "lead-field",
            "--sensors",
            "10-05",
            "--conductivities",
            "1,2,3",
            "--output",
            folder.resolve("b"))
        .refused(2, "--conductor fem");
  }
}
