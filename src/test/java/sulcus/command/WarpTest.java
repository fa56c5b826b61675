package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.segment.Field;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** The way to MNI space of heads from raw scans. */
class WarpTest {
  @TempDir private Path folder;

  @Test
  void theWarpBeatsTheAffineMapBetweenPeopleAndCanBeUndone() {
    Grid grid = Grid.covering(new Vec3(-88, -122, -70), new Vec3(88, 90, 100), 3);
    Function<UnaryOperator<Warp>, Double> dice =
        way -> {
          List<float[]> both =
              Stream.of("ecog", "bert")
                  .map(
                      person ->
                          way.apply(
                                  HeadFiles.read(Studies.labelledHead(person)).warp().orElseThrow())
                              .toMni(
                                  Fixtures.read(LabelledHeads.truth(person))
                                      .first(Volume.class)
                                      .orElseThrow(),
                                  grid,
                                  true)
                              .values())
                  .toList();
          int[][] counts = new int[2036][3];
          for (int i = 0; i < grid.size(); i++) {
            counts[(int) both.get(0)[i]][0]++;
            counts[(int) both.get(1)[i]][1]++;
            counts[(int) both.get(0)[i]][2] += both.get(0)[i] == both.get(1)[i] ? 1 : 0;
          }
          return Arrays.stream(counts)
              .skip(1)
              .filter(n -> Math.min(n[0], n[1]) > 20)
              .mapToDouble(n -> 2.0 * n[2] / (n[0] + n[1]))
              .average()
              .orElseThrow();
        };
    double affine = dice.apply(warp -> Warp.of(warp.affine()));
    double warped = dice.apply(warp -> warp);
    System.out.printf("Dice between people: %.3f affine, %.3f warped%n", affine, warped);
    assertThat(warped).isGreaterThan(affine + 0.05);

    HeadModel bert = HeadFiles.read(Studies.labelledHead("bert"));
    Warp warp = bert.warp().orElseThrow();
    UnaryOperator<Vec3> back = warp.inverse();
    assertThat(bert.cortex().mesh().vertices().list())
        .allMatch(at -> back.apply(warp.apply(at)).distance(at) < 0.002);
  }

  @Test
  void tablesImagesExportsAndPriorsAllTakeThatWarp() throws IOException {
    Path head = Studies.labelledHead("ecog");
    Path map = LabelledHeads.estimate(folder, "map", head, at -> 1);
    Outcome.succeed(
        "export", "--estimate", map, "--space", "mni", "--output", folder.resolve("export.tsv"));
    Outcome.succeed(
        "convert",
        "--input",
        map.resolve("positions.tsv"),
        "--to-mni",
        head,
        "--output",
        folder.resolve("mni.tsv"));
    Outcome.succeed(
        "convert",
        "--input",
        folder.resolve("mni.tsv"),
        "--from-mni",
        head,
        "--output",
        folder.resolve("back.tsv"));
    // An image of MNI space that holds each voxel's own height.
    Grid grid = Grid.covering(new Vec3(-80, -110, -60), new Vec3(80, 80, 90), 3);
    Nifti.write(
        folder.resolve("height.nii"),
        new Volume(
            grid,
            Field.of(grid, i -> 100 + grid.position(i).z()).values(),
            Volume.Space.MNI,
            Vec3.ZERO,
            0));
    Outcome.succeed(
        "fmri-prior",
        "--head",
        head,
        "--map",
        folder.resolve("height.nii"),
        "--threshold",
        "1",
        "--thickness",
        "0,0",
        "--output",
        folder.resolve("prior"));
    Outcome.succeed(
        "convert",
        "--input",
        folder.resolve("height.nii"),
        "--from-mni",
        head,
        "--output",
        folder.resolve("in-head.nii"));
    JsonObject found =
        Peer.run(
            """
            import nibabel as nb, scipy.ndimage
            def places(name): return np.loadtxt(args[0] + '/' + name, skiprows=1, usecols=(1, 2, 3))
            own, mni = places('map/positions.tsv'), places('mni.tsv')
            affine = np.array(json.load(open(args[1] + '/sulcus.json'))['results']['to_mni'])
            def sample(image, frame=...): return scipy.ndimage.map_coordinates(image.get_fdata()[:, :, :, frame], nb.affines.apply_affine(np.linalg.inv(image.affine), own).T, order=1)
            rough = own @ affine[:, :3].T + affine[:, 3]
            shifts = np.array([sample(nb.load(args[1] + '/warp-to-mni.nii.gz'), k) for k in range(3)]).T
            answer(file=np.abs(rough + shifts - mni).max(), export=np.abs(places('export.tsv') - mni).max(), back=np.abs(places('back.tsv') - own).max(),
                   image=np.abs(sample(nb.load(args[0] + '/in-head.nii')) - 100 - mni[:, 2]).mean(),
                   prior=np.abs(np.load(args[0] + '/prior/values.npy').ravel() - 100 - mni[:, 2]).mean(), bend=np.abs(rough - mni)[:, 2].mean())
            """,
            folder,
            head);
    for (String exact : List.of("file", "export", "back", "image")) {
      assertThat(found.get(exact).getAsDouble()).as(exact).isLessThan(0.05);
    }
    assertThat(found.get("prior").getAsDouble()).as("a quarter of a voxel").isLessThan(0.75);
    assertThat(found.get("bend").getAsDouble()).isGreaterThan(1);
  }

  @Test
  void aLeadFieldInSpheresKeepsTheWarpAndOmitsTheWallUnlessTold() {
    Path head = Studies.labelledHead("bert");
    Cortex cortex = HeadFiles.read(head).cortex();
    Function<String, SourceSpace> sources =
        wall -> {
          Outcome.succeed(
              "lead-field",
              "--head",
              head,
              "--sensors",
              "biosemi-32",
              "--medial-wall",
              wall,
              "--output",
              folder.resolve(wall));
          return LeadFieldFiles.read(folder.resolve(wall)).sources();
        };
    SourceSpace usual = sources.apply("auto");
    assertThat(usual.indices())
        .containsExactly(IntStream.range(0, 6000).filter(v -> !cortex.folds().wall()[v]).toArray())
        .hasSizeBetween(5500, 5900);
    assertThat(usual.positions().list())
        .allMatch(at -> usual.warp().apply(at).distance(cortex.warp().apply(at)) < 0.01);
    assertThat(sources.apply("keep").size()).isEqualTo(6000);
  }
}
