package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.Sulcus;
import sulcus.analysis.GroupAnalysis;
import sulcus.anatomy.Folds;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.Axis;
import sulcus.inverse.SourceEstimate;
import sulcus.io.npy.Npy;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.result.TemplateHead;
import sulcus.io.surface.Gifti;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

/**
 * People whose heads are another cortex than the template's, each with a size and a place of its
 * own.
 */
class GroupCommandTest {
  private static final Vec3 LEFT_HAND = new Vec3(-38, -22, 56);
  private static final int PEOPLE = 10;

  @TempDir static Path study;
  @TempDir Path folder;

  @BeforeAll
  static void simulate() throws IOException {
    Mesh mni = Gifti.mesh(Needs.data("anatomy/mni-meshes/cortex_5124.surf.gii"), Frame.MRI);
    SurfaceHead template = (SurfaceHead) HeadFiles.read(TemplateHead.folder());
    // All but the last keep their sphere, as today's results do.
    Folds folds =
        new Sources(SourceSpace.on(mni, SourceSpace.Placement.VERTICES), HeadFrame.of(template))
            .folds(Monitor.SILENT)
            .orElseThrow();
    for (int person = 0; person < PEOPLE; person++) {
      Transform fromMni =
          Transform.of(
              Frame.MNI,
              Frame.MRI,
              Matrix.identity(3).times(0.9 + 0.02 * person),
              new Vec3(9.0 * person, -30, 12));
      Mesh own = mni.transformed(Transform.identity(Frame.MRI, Frame.MNI).then(fromMni));
      // Every other one was recorded at twice the rate.
      double[] times = IntStream.rangeClosed(0, 5 << person % 2).mapToDouble(t -> t).toArray();
      double step = 0.5 / (times.length - 1);
      Arrays.setAll(times, t -> t * step);
      for (String condition : List.of("move", "rest")) {
        Matrix noise = Fixtures.noise(5124, times.length, 2L * person + condition.charAt(0) % 2);
        Matrix values =
            Matrix.of(
                5124,
                times.length,
                (s, t) ->
                    noise.get(s, t)
                        + (condition.equals("move")
                                && mni.vertices().get(s).distance(LEFT_HAND) < 15
                                && times[t] > 0.25
                                && times[t] < 0.42
                            ? 2
                            : 0));
        Path result = Files.createDirectory(study.resolve(condition + person));
        Map<String, Object> results =
            new TreeMap<>(
                EstimateFiles.write(
                    result,
                    new SourceEstimate(
                        SourceSpace.on(own, SourceSpace.Placement.VERTICES)
                            .aligned(person + 1 < PEOPLE ? folds : null, null),
                        times,
                        values,
                        "Power",
                        "dB",
                        condition)));
        results.put(
            "head", HeadFiles.describe(template.with(template.landmarks(), fromMni.inverse())));
        new Manifest(
                EstimateFiles.KIND,
                1,
                "",
                "simulate",
                new JsonObject(),
                List.of(),
                List.of(),
                Manifest.json(results).getAsJsonObject(),
                Staging.contents(result))
            .write(result);
      }
    }
  }

  private static List<Object> each(String flag, String condition, int from, int to) {
    return IntStream.range(from, to)
        .boxed()
        .<Object>flatMap(p -> Stream.of(flag, study.resolve(condition + p)))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"one-sample,cluster", "paired,maximum", "two-sample,cluster"})
  void aPlantedEffectIsFoundWhereAndWhenItWasPut(String test, String correction) {
    Heads.mricronFile("aal");
    Outcome.succeed(
        "group",
        each("--estimate", "move", 0, test.equals("two-sample") ? 5 : PEOPLE),
        each(
            "--versus",
            "rest",
            test.equals("paired") ? 0 : test.equals("two-sample") ? 5 : PEOPLE,
            PEOPLE),
        "--test",
        test,
        "--correction",
        correction,
        "--atlas",
        "aal",
        "--output",
        folder);
    SourceEstimate found = EstimateFiles.read(folder.resolve("significant"));
    int[] entries =
        IntStream.range(0, found.values().data().length)
            .filter(e -> found.values().data()[e] != 0)
            .toArray();
    assertThat(found.times()).hasSize(6);
    assertThat(entries).hasSizeGreaterThan(20);
    assertThat(
            found
                .sources()
                .positions()
                .select(Arrays.stream(entries).map(e -> e / 6).toArray())
                .centroid()
                .distance(LEFT_HAND))
        .isLessThan(8);
    assertThat(Arrays.stream(entries).filter(e -> e % 6 == 3 || e % 6 == 4).count())
        .isGreaterThan(entries.length * 9L / 10);
    assertThat(EstimateFiles.read(folder).peak().value()).isBetween(1.5, 3.0);
    Table regions = Table.read(folder.resolve("regions.tsv"));
    assertThat(
            Collections.max(
                    regions.rows(),
                    Comparator.comparingDouble(row -> row.number(regions.require("t"))))
                .text(0))
        .isIn("Precentral_L", "Postcentral_L");
    for (Path map : List.of(folder, folder.resolve("t"))) {
      assertThat(ResultScene.read(map, Monitor.SILENT).missing()).isEmpty();
    }
  }

  @Test
  void aModelOfRepeatedMeasuresIsThePairedTestAndItsReportTellsIt() throws IOException {
    Path design = folder.resolve("design.csv");
    Files.write(
        design,
        Stream.concat(
                Stream.of("Participant ID;Age (years);Task"),
                Stream.of("move", "rest")
                    .flatMap(
                        task ->
                            IntStream.range(0, PEOPLE)
                                .mapToObj(p -> "p" + p + ";" + (20 + p * p) + ",5;" + task)))
            .toList());
    Path model = folder.resolve("model");
    List<Object> shared =
        List.of(each("--estimate", "move", 0, PEOPLE), "--time", "0.3", "--correction", "tfce");
    Outcome.succeed(
        "group",
        shared,
        each("--estimate", "rest", 0, PEOPLE),
        "--design",
        design,
        "--model",
        "age + task",
        "--effect",
        "task=move,rest",
        "--output",
        model);
    Outcome.succeed(
        "group",
        shared,
        each("--versus", "rest", 0, PEOPLE),
        "--test",
        "paired",
        "--output",
        folder.resolve("paired"));
    for (String file : List.of("values.npy", "t/values.npy", "p.npy")) {
      assertThat(
              Npy.read(model.resolve(file))
                  .minus(Npy.read(folder.resolve("paired").resolve(file)))
                  .maxAbs())
          .as(file)
          .isLessThan(1e-9);
    }
    Table peaks = Table.read(model.resolve("clusters.tsv"));
    ToDoubleFunction<String> first = column -> peaks.rows().get(0).number(peaks.require(column));
    assertThat(
            new Vec3(
                    first.applyAsDouble("mni_x"),
                    first.applyAsDouble("mni_y"),
                    first.applyAsDouble("mni_z"))
                .distance(LEFT_HAND))
        .isLessThan(15);
    double t = first.applyAsDouble("peak_t");
    assertThat(first.applyAsDouble("cohen_d")).isCloseTo(t / Math.sqrt(PEOPLE), within(1e-3));
    assertThat(first.applyAsDouble("partial_eta2"))
        .isCloseTo(t * t / (t * t + PEOPLE - 1), within(1e-5));
    // A ball of 15 mm cuts between a disc and a few of them out of the folded cortex.
    assertThat(first.applyAsDouble("area_mm2")).isBetween(700.0, 5000.0);
    Table people = Table.read(model.resolve("cluster-people.tsv"));
    assertThat(people.rows())
        .hasSize(2 * PEOPLE)
        .allMatch(row -> row.number(2) > 0.7 == row.text(1).equals("move"));
    Outcome.succeed("report", "--input", model, "--output", folder.resolve("model.html"));
    assertThat(folder.resolve("model.html"))
        .content(StandardCharsets.UTF_8)
        .contains(
            "Corrected p",
            "Each person",
            "task move minus rest (two-sided t with 9 degrees",
            "Freedman and Lane",
            "threshold-free");

    GroupAnalysis.Result scripted =
        Sulcus.group(
                IntStream.range(0, 3)
                    .mapToObj(
                        p -> Sulcus.estimate(study.resolve("move" + 2 * p)).at(Axis.Kind.TIME, 0.3))
                    .toList())
            .maximum()
            .test();
    Outcome.succeed(
        "group",
        IntStream.range(0, 3).mapToObj(p -> each("--estimate", "move", 2 * p, 2 * p + 1)).toList(),
        "--time",
        "0.3",
        "--output",
        folder.resolve("three"));
    assertThat(scripted.statistic().inMemory().values().data())
        .containsExactly(Npy.read(folder.resolve("three/t/values.npy")).data(), within(1e-9));
  }

  @Test
  void aDesignsRowsGoToThePeopleWhomThePathsName() throws IOException {
    Path design =
        Files.writeString(
            folder.resolve("people.tsv"),
            "participant_id\tage\nmove9\t1\nmove2\tn/a\nmove1\t30\nmove0\t41\nmove3\t22\n");
    List<Object> options =
        List.of("--design", design, "--model", "age", "--output", folder.resolve("out"));
    Outcome.of("group", each("--estimate", "move", 0, 4), options)
        .refused(1, "people.tsv", "age has no value for move2");
    Outcome.of("group", each("--estimate", "rest", 0, 4), options)
        .refused(1, "5 rows, but there are 4 estimates");
    Outcome.of("group", each("--estimate", "move", 0, 5), options).refused(1, "row 1 is of move9");
    Outcome.of("group", each("--estimate", "move", 0, 5), options.subList(2, 6))
        .refused(2, "need --design");
  }

  @Test
  void whatWouldGiveAMeaninglessTestIsRefusedOrPointedOut() {
    List<Object> three = each("--estimate", "move", 0, 3);
    Outcome.of("group", three, "--values", "magnitude", "--test", "one-sample", "--output", folder)
        .refused(1, "never below 0");
    Outcome.of("group", three, each("--versus", "rest", 0, 3), "--output", folder)
        .refused(2, "--test paired or --test two-sample");
    Outcome.of(
            "group", three, each("--versus", "rest", 0, 2), "--test", "paired", "--output", folder)
        .refused(2, "same order");
    Outcome.of("group", three, each("--estimate", "move", 0, 1), "--output", folder)
        .refused(2, "given twice");
    Outcome.of("group", three, "--estimate", Studies.tapEstimate(), "--output", folder)
        .refused(1, "one method and measure");
    Outcome.of("group", three, "--time", "3,4", "--output", folder).refused(1, "--time");
    assertThat(Outcome.succeed("group", three, "--time", "0.3", "--output", folder).err())
        .contains("No p can be below 0.25");
  }
}
