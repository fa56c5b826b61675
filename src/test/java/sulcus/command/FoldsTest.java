package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.Table;
import sulcus.testing.Bids;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** Heads from raw scans, against FreeSurfer's labels of the same people. */
class FoldsTest {
  /** Each source's label in FreeSurfer's ribbon, and its distance from that. */
  private static final String TRUTH =
      """
      import nibabel as nb, csv
      from scipy.spatial import cKDTree
      image = nb.load(args[0])
      labels = np.asarray(image.dataobj)
      ribbon = (labels > 1000) & (labels != 2000)
      tree = cKDTree(nb.affines.apply_affine(image.affine, np.argwhere(ribbon)))
      places = np.loadtxt(args[1] + '/positions.tsv', skiprows=1)
      far, nearest = tree.query(places[:, 1:4])
      truth = labels[ribbon][nearest]
      """;

  @TempDir private Path folder;

  private static Path annotation() {
    return Needs.data("anatomy/fsaverage/lh.aparc.annot");
  }

  private JsonObject overlap(String person, Path estimate) {
    Path regions = folder.resolve("regions");
    Outcome.succeed(
        "regions", "--estimate", estimate, "--atlas", annotation(), "--output", regions);
    JsonObject found =
        Peer.run(
            TRUTH
                + """
                names = [name.decode() for name in nb.freesurfer.read_annot(args[3])[2]]
                named = {int(row['index']): row['region'] for row in csv.DictReader(open(args[2] + '/sources.tsv'), delimiter='\\t')}
                own = np.array([names.index(n[:-3]) + (1000 if n.endswith('lh') else 2000) if n else 0 for n in (named.get(int(i)) for i in places[:, 0])])
                def dice(label):
                    return 2 * np.sum((own == label) & (truth == label)) / (np.sum(own == label) + np.sum(truth == label))
                central = np.isin(truth % 1000, (22, 24))
                answer(mean=np.mean([dice(side + k) for side in (1000, 2000) for k in range(1, 36) if k != 4]),
                       central=min(dice(label) for label in (1022, 1024, 2022, 2024)),
                       across=np.mean((own % 1000 == 46 - truth % 1000)[central]), far=np.mean(far > 2))
                """,
            LabelledHeads.truth(person),
            estimate,
            regions,
            annotation());
    System.out.println(person + ": " + found);
    assertThat(found.get("mean").getAsDouble()).as("mean Dice").isGreaterThan(0.8);
    assertThat(found.get("central").getAsDouble())
        .as("Dice in the central gyri")
        .isGreaterThan(0.85);
    assertThat(found.get("across").getAsDouble()).as("across the central sulcus").isLessThan(0.05);
    return found;
  }

  private static void assertUnflipped(Path head) {
    JsonObject found =
        Peer.run(
            """
            import nibabel as nb
            places, triangles = nb.load(args[0] + '/sphere.surf.gii').agg_data()
            places = places.astype(float)
            turns = np.linalg.det(places[triangles])
            answer(same=bool((triangles == nb.load(args[0] + '/cortex.surf.gii').agg_data()[1]).all()), flipped=np.sum(turns <= 0),
                   off=np.abs(np.linalg.norm(places, axis=1) - 100).max(), balls=turns.sum() / 8 / np.pi / 100 ** 3)
            """,
            head);
    assertThat(found.get("same").getAsBoolean()).isTrue();
    assertThat(found.get("flipped").getAsInt()).isZero();
    assertThat(found.get("off").getAsDouble()).isLessThan(1e-3);
    assertThat(found.get("balls").getAsDouble())
        .as("each hemisphere covers its sphere once")
        .isBetween(1.9, 2.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ecog", "bert"})
  void fsaveragesRegionsLieWhereFreeSurferFoundThemAndOnlyCortexHasSources(String person)
      throws IOException {
    Path head = Studies.labelledHead(person);
    assertUnflipped(head);
    assertThat(Manifest.read(head).warnings()).isEmpty();
    assertThat(
            overlap(person, LabelledHeads.estimate(folder, "map", head, at -> 1))
                .get("far")
                .getAsDouble())
        .as("over 2 mm from the ribbon")
        .isLessThan(0.01);
  }

  @Test
  void aalsCentralGyriMeetInThePersonsCentralSulcus() throws IOException {
    Path map = LabelledHeads.estimate(folder, "map", Studies.labelledHead("ecog"), at -> 1);
    Outcome.succeed(
        "regions", "--estimate", map, "--atlas", "aal", "--output", folder.resolve("regions"));
    JsonObject found =
        Peer.run(
            TRUTH
                + """
                named = {int(row['index']): row['region'] for row in csv.DictReader(open(args[2] + '/sources.tsv'), delimiter='\\t')}
                own = np.array([named[int(i)][:-2] for i in places[:, 0]])
                answer(across=[np.mean(own[truth % 1000 == label] == other) for label, other in ((24, 'Postcentral'), (22, 'Precentral'))])
                """,
            LabelledHeads.truth("ecog"),
            map,
            folder.resolve("regions"));
    assertThat(Arrays.stream(Peer.numbers(found.get("across"))).max().orElseThrow())
        .isLessThan(0.05);
  }

  @Test
  void anEstimateThatWasStoredWithoutASphereGetsOne() throws IOException {
    HeadModel head = HeadFiles.read(Studies.labelledHead("ecog"));
    Path old =
        LabelledHeads.estimate(
            folder,
            "old",
            head,
            SourceSpace.on(head.cortex().mesh(), SourceSpace.Placement.VERTICES),
            at -> 1);
    assertThat(old.resolve("sphere.surf.gii")).doesNotExist();
    overlap("ecog", old);
  }

  @Test
  void aSubjectBringsItsOwnSphere() throws IOException {
    Path subject = folder.resolve("subject");
    for (String name : List.of("lh.white", "rh.white", "lh.sphere.reg", "rh.sphere.reg")) {
      Files.copy(
          Needs.data("anatomy/freesurfer/ecog/surf/" + name), Bids.place(subject, "surf/" + name));
    }
    FifAnatomy.write(
        Bids.place(subject, "bem/subject-320-bem.fif"),
        new SurfaceHead(
            List.of(new Sphere(Frame.MRI, Vec3.ZERO, 130).mesh(2)),
            new double[] {0.3},
            null,
            Vec3.ZERO,
            null,
            null));
    Path head = folder.resolve("head");
    assertThat(Outcome.succeed("head-model", "--freesurfer", subject, "--output", head).out())
        .contains("own spheres");
    assertUnflipped(head);
    JsonObject found = overlap("ecog", LabelledHeads.estimate(folder, "map", head, at -> 1));
    assertThat(found.get("central").getAsDouble()).isGreaterThan(0.92);
    assertThat(found.get("far").getAsDouble()).isLessThan(0.01);
  }

  /** 1 in FreeSurfer's left precentral gyrus, and 0 elsewhere. */
  private Path precentral(String person) throws IOException {
    Path head = Studies.labelledHead(person);
    Path all = LabelledHeads.estimate(folder, person + "-all", head, at -> 1);
    double[] labels =
        Peer.numbers(
            Peer.run(TRUTH + "answer(truth=truth)", LabelledHeads.truth(person), all).get("truth"));
    Points places = EstimateFiles.read(all).sources().positions();
    return LabelledHeads.estimate(
        folder, person, head, at -> labels[places.list().indexOf(at)] == 1024 ? 1 : 0);
  }

  @Test
  void aGyrusArrivesOnFsaveragesOwnInExportsAndGroups() throws IOException {
    Path ecog = precentral("ecog");
    Outcome.succeed(
        "export",
        "--estimate",
        ecog,
        "--space",
        "fsaverage",
        "--output",
        folder.resolve("map.stc"));
    Outcome.succeed(
        "export",
        "--estimate",
        ecog,
        "--space",
        "fsaverage",
        "--output",
        folder.resolve("map.func.gii"));
    Outcome.succeed(
        "group",
        "--estimate",
        ecog,
        "--estimate",
        precentral("bert"),
        "--head",
        "fsaverage",
        "--fwhm",
        "5",
        "--output",
        folder.resolve("group"));
    JsonObject found =
        Peer.run(
            """
            import nibabel as nb
            labels = nb.freesurfer.read_annot(args[1])[0]
            stc = mne.read_source_estimate(args[0] + '/map', subject='fsaverage')
            left = stc.lh_data[:, 0]
            index = np.loadtxt(args[0] + '/group/positions.tsv', skiprows=1, usecols=0).astype(int)
            group = np.load(args[0] + '/group/values.npy')[index < 2562, 0]
            own = labels[index[index < 2562]]
            answer(whole=all(np.array_equal(v, np.arange(10242)) for v in stc.vertices), right=np.abs(stc.rh_data).max(),
                   gifti=np.abs(np.ravel(nb.load(args[0] + '/map-lh.func.gii').agg_data()) - left).max(),
                   export=[left[labels[:10242] == k].mean() for k in (24, 22)], group=[group[own == k].mean() for k in (24, 22)], wall=np.mean(own <= 0))
            """,
            folder,
            annotation());
    assertThat(found.get("whole").getAsBoolean()).isTrue();
    assertThat(found.get("right").getAsDouble()).isZero();
    assertThat(found.get("gifti").getAsDouble()).isZero();
    assertThat(found.get("wall").getAsDouble()).isLessThan(0.01);
    for (String way : List.of("export", "group")) {
      assertThat(Peer.numbers(found.get(way))[0]).as("precentral").isGreaterThan(0.85);
      assertThat(Peer.numbers(found.get(way))[1]).as("postcentral").isLessThan(0.1);
    }
  }

  @Test
  void onFsaverageItsLabelsAreExactAndItsWallHasNoSources() throws IOException {
    Path map =
        LabelledHeads.estimate(
            folder,
            "map",
            TemplateHead.folder("fsaverage"),
            at -> -at.distance(new Vec3(-38, -22, 56)));
    Peer.run(
        """
        import nibabel as nb
        own = np.flatnonzero(nb.freesurfer.read_annot(args[1])[0] == 24)
        mne.Label(own, hemi='lh').save(args[0] + '/motor-lh.label')
        answer()
        """,
        folder,
        annotation());
    Outcome.succeed(
        "regions",
        "--estimate",
        map,
        "--atlas",
        annotation() + ":precentral-lh",
        "--output",
        folder.resolve("annot"));
    Outcome.succeed(
        "regions",
        "--estimate",
        map,
        "--atlas",
        folder.resolve("motor-lh.label"),
        "--output",
        folder.resolve("label"));
    double[] expected =
        Peer.numbers(
            Peer.run(
                    "import nibabel as nb\n"
                        + "answer(own=np.flatnonzero(nb.freesurfer.read_annot(args[0])[0][:2562] =="
                        + " 24))",
                    annotation())
                .get("own"));
    for (String way : List.of("annot", "label")) {
      assertThat(
              Table.read(folder.resolve(way + "/sources.tsv")).rows().stream()
                  .mapToDouble(row -> row.number(0))
                  .toArray())
          .as(way)
          .containsExactly(expected);
    }
    Files.writeString(folder.resolve("lh.cut.label"), "#!ascii label\n3\n1 0 0 0 0\n");
    Outcome.of(
            "regions",
            "--estimate",
            map,
            "--atlas",
            folder.resolve("lh.cut.label"),
            "--output",
            folder.resolve("cut"))
        .refused(1, "lh.cut.label", "cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"template", "fsaverage"})
  void aMapOfTheCortexNamesOnlyCortex(String name) throws IOException {
    Path head = TemplateHead.folder(name);
    assertUnflipped(head);
    Path map =
        LabelledHeads.estimate(
            folder, "map", head, at -> 1 / (1 + at.distance(new Vec3(58, -20, 6))));
    assertThat(Manifest.read(map).text("peak_region")).isEqualTo("Temporal_Sup_R");
    Outcome.succeed(
        "regions", "--estimate", map, "--atlas", "aal", "--output", folder.resolve("regions"));
    assertThat(
            Table.read(folder.resolve("regions/regions.tsv")).rows().stream()
                .map(row -> row.text(0)))
        .hasSize(78)
        .noneMatch(
            region -> region.matches("(Thalamus|Caudate|Putamen|Pallidum|Cerebel|Vermis).*"));
  }

  @Test
  void marrowLiesInsideTheBone() {
    // The outer table is the last dark valley under the scalp's fat, which is sought here without
    // the labels.
    JsonObject found =
        Peer.run(
            """
            import nibabel as nb, scipy.ndimage as nd
            labels, scan = nb.load(args[0] + '/labels.nii.gz'), nb.load(args[0] + '/corrected.nii.gz')
            centre = nb.affines.apply_affine(labels.affine, np.argwhere(labels.get_fdata() >= 3).mean(0))
            ways = np.random.default_rng(1).normal(size=(3000, 3))
            ways /= np.linalg.norm(ways, axis=1)[:, None]
            radii = np.arange(40, 120, 0.25)
            at = nb.affines.apply_affine(np.linalg.inv(labels.affine), centre + ways[ways[:, 2] > 0.7][:, None] * radii[:, None]).transpose(2, 0, 1)
            short = []
            for label, value in zip(nd.map_coordinates(labels.get_fdata(), at, order=0), nd.map_coordinates(scan.get_fdata(), at, order=1)):
                valley = np.flatnonzero(value > 1300).max()
                while value[valley] > 1000 or value[valley - 1] < value[valley]:
                    valley -= 1
                short.append(radii[valley] - radii[label >= 2].max())
            answer(short=np.quantile(short, 0.9))
            """,
            Studies.labelledHead("ecog"));
    assertThat(found.get("short").getAsDouble()).isLessThan(0.5);
  }
}
