package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.forward.LeadField;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.ScalpData;
import sulcus.io.Reading;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.table.ElectrodeTable;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.internal.CapShape;
import sulcus.testing.Caps;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** Every method notices data that do not belong to its model, or that have a faulty channel. */
class MismatchTest {
  private static final Vec3 PLACE = new Vec3(-45, -22, 60);

  @TempDir static Path shared;
  @TempDir Path folder;

  private static Sensors net;
  private static Path field;
  private static Matrix response;

  /** One source under 128 electrodes, in white noise. */
  @BeforeAll
  static void simulate() {
    net = Caps.net(128);
    field = shared.resolve("field");
    Outcome.succeed(
        "lead-field",
        "--head",
        "template",
        "--sensors",
        save(shared, net, Matrix.zeros(128, 140)),
        "--output",
        field);
    LeadField model = LeadFieldFiles.read(field);
    Matrix pattern = model.gain().selectColumns(model.sources().positions().nearest(PLACE));
    response =
        pattern
            .times(5e-6 / pattern.maxAbs())
            .times(Matrix.of(1, 140, (i, t) -> Math.exp(-Math.pow((t - 60) / 5.0, 2) / 2)))
            .plus(Fixtures.noise(128, 140, 1).times(5e-7));
  }

  private static Path save(Path folder, Sensors sensors, Matrix samples) {
    Path file = folder.resolve("data-ave.fif");
    FifWriter.write(
        file,
        List.of(
            new Evoked(
                "a", sensors, new TimeAxis(-0.2, 200, samples.columns()), samples, 40, Band.ALL)));
    return file;
  }

  private Outcome run(String method, Path data, Object... more) {
    return Outcome.of(
        method,
        "--data",
        data,
        method.startsWith("dipole") ? List.of() : List.of("--lead-field", field),
        List.of(more),
        "--output",
        folder.resolve("map"),
        "--overwrite");
  }

  private List<String> warnings(String method, Path data) {
    run(method, data, "--time", "0.1").succeeded();
    return Manifest.read(folder.resolve("map")).warnings();
  }

  @ParameterizedTest
  @ValueSource(strings = {"l-curve", "gcv"})
  void aDenseNetsSourceIsFoundWithNoWarningAndWithoutTheElectrodesUnderTheScalp(String rule) {
    run("linear-inverse", save(folder, net, response), "--method", "sloreta", "--lambda", rule)
        .succeeded();
    Manifest made = Manifest.read(folder.resolve("map"));
    assertThat(Vec3.of(made.numbers("peak_position_mm"), 0).distance(PLACE)).isLessThan(10);
    assertThat(made.warnings()).isEmpty();
    assertThat(Manifest.texts(made.results().get("below_scalp")))
        .isNotEmpty()
        .allSatisfy(
            name -> assertThat(net.get(net.names().indexOf(name)).position().z()).isNegative());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"linear-inverse", "beamformer", "bayesian-inverse", "dipole-layer", "dipole-fit"})
  void anOffsetAFlatChannelAndANoisyOneAreEachNamed(String method) {
    Matrix offsets = Fixtures.noise(128, 1, 2).times(5e-6);
    assertThat(warnings(method, save(folder, net, response.minusPerRow(offsets.data()))))
        .anyMatch(
            warning -> warning.contains("offset") && warning.contains("preprocess --baseline"));
    Outcome.succeed(
        "preprocess",
        "--data",
        folder.resolve("data-ave.fif"),
        "--baseline",
        "auto",
        "--output",
        folder.resolve("mended"));
    assertThat(warnings(method, folder.resolve("mended")))
        .noneMatch(warning -> warning.contains("offset"));

    Matrix faulty =
        response.scaleRows(IntStream.range(0, 128).mapToDouble(c -> c == 9 ? 0 : 1).toArray());
    faulty.set(39, 0, Fixtures.noise(1, 140, 3).times(5e-6));
    assertThat(warnings(method, save(folder, net, faulty)))
        .anyMatch(warning -> warning.startsWith("E10 is flat"))
        .anyMatch(warning -> warning.contains("noisier") && warning.contains("E40"));
  }

  @Test
  void aReferenceOfZerosIsKept() {
    List<String> usual = warnings("linear-inverse", save(folder, net, response));
    Matrix expected = EstimateFiles.read(folder.resolve("map")).values();
    Path zeros = save(folder, net, response.minus(response.selectRows(new int[128])));
    assertThat(warnings("linear-inverse", zeros)).isEqualTo(usual);
    assertThat(EstimateFiles.read(folder.resolve("map")).values().minus(expected).norm())
        .isLessThan(1e-4 * expected.norm());

    run("linear-inverse", zeros, "--time", "0.1", "--method", "sloreta").succeeded();
    Manifest made = Manifest.read(folder.resolve("map"));
    assertThat(made.warnings()).isEmpty();
    assertThat(Vec3.of(made.numbers("peak_position_mm"), 0).distance(PLACE)).isLessThan(10);
  }

  @Test
  void noiseAloneIsCalledNoise() {
    assertThat(
            warnings("linear-inverse", save(folder, net, Fixtures.noise(128, 140, 4).times(5e-7))))
        .singleElement()
        .asString()
        .contains("hardly stronger than the noise");
  }

  @Test
  void twoElectrodesAtOnePlaceAreNamed() {
    Sensors twins =
        net.withChannels(
            net.channels().stream()
                .map(c -> c.name().equals("E2") ? c.withPosition(net.get(0).position()) : c)
                .toList());
    assertThat(warnings("dipole-layer", save(folder, twins, response)))
        .anyMatch(warning -> warning.contains("one place") && warning.contains("E1 and E2"));
    assertThat(folder.resolve("map/sensors.png")).exists();
  }

  @Test
  void anotherCapIsRefusedByALeadFieldAndByAFilter() {
    run("beamformer", save(folder, net, response)).succeeded();
    Path other = save(folder, Caps.net(256).select(IntStream.range(0, 128).toArray()), response);
    Outcome.of(
            "apply-filter",
            "--data",
            other,
            "--estimate",
            folder.resolve("map"),
            "--output",
            folder.resolve("applied"))
        .refused(1, "another cap");
    run("linear-inverse", other).refused(1, "another cap", "--sensors");
  }

  @Test
  void aHeadThatOnlyTurnedInTheHelmetCountsAsMoved() {
    Evoked real =
        Fixtures.read(Studies.sample("test-ave.fif.gz")).first(Evoked.class).orElseThrow();
    Sensors own = real.sensors();
    Transform helmet = own.deviceToHead();
    // A turn of ten degrees about the helmet's own origin leaves the transform's shift as it is.
    double angle = Math.toRadians(10);
    Transform turn =
        new Transform(
            Frame.DEVICE,
            Frame.DEVICE,
            new Vec3(Math.cos(angle), Math.sin(angle), 0),
            new Vec3(-Math.sin(angle), Math.cos(angle), 0),
            Vec3.Z,
            Vec3.ZERO);
    Sensors turned =
        new Sensors(
            own.channels(), own.digitised(), turn.then(helmet), own.projectors(), List.of());
    List<Object> runs = new ArrayList<>();
    for (Sensors sensors : List.of(turned, own)) {
      runs.add(
          List.of(
              "--data",
              Fixtures.save(
                  folder.resolve(runs.size() + "_raw.fif"),
                  new Recording(
                      sensors,
                      real.times().rateHz(),
                      Samples.of(real.data()),
                      List.of(new Event(0.2, 0, "a")),
                      Band.ALL))));
    }
    assertThat(
            Outcome.succeed(
                    "epoch",
                    runs,
                    "--events",
                    "a",
                    "--window",
                    "-0.1,0.1",
                    "--output",
                    folder.resolve("trials"))
                .err())
        .contains("a shift or a turn");
    assertThat(
            Outcome.succeed(
                    "linear-inverse",
                    "--data",
                    folder.resolve("trials"),
                    "--lead-field",
                    Studies.sampleLeadField("normal"),
                    "--time",
                    "0.09",
                    "--output",
                    folder.resolve("map"))
                .err())
        .contains("the head has moved");
  }

  private Outcome placed(List<Vec3> places, Object... more) {
    Path file = folder.resolve("cap.tsv");
    ElectrodeTable.write(
        file,
        new Montage(
            IntStream.rangeClosed(1, places.size()).mapToObj(i -> "E" + i).toList(),
            new Points(Frame.UNKNOWN, places),
            List.of()));
    return Outcome.of(
        "coregister",
        "--head",
        "template",
        "--sensors",
        file,
        List.of(more),
        "--output",
        folder.resolve("fit"),
        "--overwrite");
  }

  @Test
  void aCapWhoseShapeSettlesNothingIsRefusedUntilItsAxesAreGiven() {
    List<Vec3> dome =
        new Sphere(Frame.HEAD, Vec3.ZERO, 90)
            .mesh(2).vertices().list().stream().filter(p -> p.z() > -1).toList();
    placed(dome).refused(1, "cap.tsv", "--read axes=");
    assertThat(placed(dome, "--read", "axes=ALS").succeeded().err())
        .doesNotContain("neither fiducials");
    Montage ahead =
        Results.read(
                folder.resolve("cap.tsv"),
                new Reading(Montage.class, Map.of("axes", "ALS"), Monitor.SILENT))
            .first(Montage.class)
            .orElseThrow();
    assertThat(
            ahead
                .positions()
                .get(3)
                .distance(new Vec3(-dome.get(3).y(), dome.get(3).x(), dome.get(3).z())))
        .isLessThan(1e-3);
  }

  @Test
  void noCapOfMnePythonsIsTurnedTheWrongWayByItsShape() {
    JsonObject caps =
        Peer.run(
            """
            caps = {name: mne.channels.make_standard_montage(name) for name in mne.channels.get_builtin_montages()}
            answer(**{name: 1e3 * np.ravel(list(cap.get_positions()['ch_pos'].values())) for name, cap in caps.items()})
            """);
    Transform exchange =
        new Transform(
            Frame.HEAD, Frame.UNKNOWN, Vec3.Z, Vec3.X.times(-1), Vec3.Y.times(-1), Vec3.ZERO);
    List<String> settled = new ArrayList<>();
    caps.asMap()
        .forEach(
            (name, numbers) -> {
              double[] flat = Peer.numbers(numbers);
              Points upright =
                  new Points(
                      Frame.HEAD,
                      IntStream.range(0, flat.length / 3)
                          .mapToObj(i -> Vec3.of(flat, 3 * i))
                          .toList());
              CapShape.upright(exchange.apply(upright))
                  .ifPresent(
                      turn -> {
                        settled.add(name);
                        assertThat(exchange.then(turn).linear().trace())
                            .as(name)
                            .isCloseTo(3, within(1e-9));
                      });
            });
    assertThat(settled).contains("GSN-HydroCel-128", "GSN-HydroCel-256", "biosemi128");
  }

  @Test
  void theMedianNervesN20IsOverTheLeftParietalLobeAlthoughItsCapHasXToTheNose() {
    Outcome.succeed(
        "lead-field",
        "--head",
        "template",
        "--sensors",
        Needs.data("somatosensory-eeg/eeg_256_channels_vert.csv"),
        "--output",
        folder.resolve("field"));
    assertThat(Manifest.read(folder.resolve("field")).warnings())
        .anyMatch(warning -> warning.contains("x to the nose, y to the left"));
    Outcome.succeed(
        "linear-inverse",
        "--data",
        Needs.data("somatosensory-eeg/eeg_256_channels_sep_data.csv"),
        "--read",
        "rate=2048,start=-0.05,unit=uV,layout=rows",
        "--lead-field",
        folder.resolve("field"),
        "--method",
        "sloreta",
        "--time",
        "0.02",
        "--output",
        folder.resolve("map"));
    ScalpData scalp = EstimateFiles.readScalp(folder.resolve("map")).orElseThrow();
    ToDoubleFunction<Vec3> potential =
        place -> scalp.values().get(scalp.positions().nearest(place), 0);
    // Its field is negative behind the left central sulcus.
    assertThat(potential.applyAsDouble(new Vec3(-60, -65, 60)))
        .isNegative()
        .isLessThan(potential.applyAsDouble(new Vec3(60, -65, 60)))
        .isLessThan(potential.applyAsDouble(new Vec3(-60, 20, 60)));
  }
}
