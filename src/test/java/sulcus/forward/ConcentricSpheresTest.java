package sulcus.forward;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.io.npy.Npy;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.table.ElectrodeTable;
import sulcus.io.table.SourceTable;
import sulcus.linalg.Matrix;
import sulcus.signal.Montage;
import sulcus.simulate.TwoDipoles;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class ConcentricSpheresTest {
  /**
   * Solves each degree's boundary conditions as a linear system, and differentiates a point source.
   */
  private static final String SERIES =
      """
      from numpy.polynomial.legendre import legval
      folder, at = args[0], float(args[4])
      radii, sigma, centre = (np.array(a.split(','), float) for a in args[1:4])
      def table(name): return np.loadtxt(folder + name, skiprows=1, usecols=(1, 2, 3)) - centre
      points, sources = table('/electrodes.tsv'), table('/sources.tsv')
      points /= np.linalg.norm(points, axis=1)[:, None]
      inner = np.r_[radii[0], radii[:-1]]
      def radial_part(n):
          # In shell k: a_k (r / outer_k)^n + b_k (inner_k / r)^(n + 1), with b_0 = 1.
          def basis(k, r): return np.array([(r / radii[k]) ** n, (inner[k] / r) ** (n + 1)])
          m = np.zeros((2 * len(radii),) * 2)
          m[0, 1] = 1
          for k, r in enumerate(radii):
              m[2 * k + 1, 2 * k:2 * k + 2] = sigma[k] * basis(k, r) * [n, -n - 1]
              if k + 1 < len(radii):
                  m[2 * k + 1, 2 * k + 2:2 * k + 4] = -sigma[k + 1] * basis(k + 1, r) * [n, -n - 1]
                  m[2 * k + 2, 2 * k:2 * k + 4] = np.r_[basis(k, r), -basis(k + 1, r)]
          k = np.searchsorted(radii, at)
          return np.linalg.solve(m, np.eye(len(m))[0])[2 * k:2 * k + 2] @ basis(k, at)
      parts = np.array([0] + [radial_part(n) for n in range(1, 1500)])
      def point_source(s):
          r = np.sqrt(s @ s)
          terms = parts * (r / radii[0]) ** np.arange(1500)
          return legval(points @ s / r, terms) / (4e-3 * np.pi * sigma[0] * radii[0])
      # A complex step gives the derivative to full precision.
      gain = [point_source(s + 1e-20j * e).imag / 1e-23 for s in sources for e in np.eye(3)]
      np.save(folder + '/expected.npy', np.array(gain).T)
      """;

  private static final Vec3 CENTRE = new Vec3(4, -11, 37);

  @TempDir Path folder;

  private SourceSpace prepare(double brainMm, double scalpMm) {
    Matrix random = Fixtures.noise(12, 3, 1);
    Points positions =
        new Points(
            Frame.HEAD,
            IntStream.range(0, 12)
                .mapToObj(
                    s ->
                        CENTRE.plus(
                            Vec3.of(random.row(s), 0).unit().times(brainMm * 0.97 * (s + 1) / 12)))
                .toList());
    SourceSpace sources =
        SourceSpace.of(positions, Collections.nCopies(12, new Vec3(1, 2, -2).unit()));
    SourceTable.write(folder.resolve("sources.tsv"), sources);
    ElectrodeTable.write(
        folder.resolve("electrodes.tsv"),
        new Montage(
            IntStream.range(0, 42).mapToObj(i -> "E" + i).toList(),
            electrodes(scalpMm),
            List.of()));
    return sources;
  }

  private static Points electrodes(double scalpMm) {
    return new Sphere(Frame.HEAD, CENTRE, scalpMm).mesh(1).vertices();
  }

  private static void assertEachColumnClose(Matrix actual, Matrix expected) {
    assertThat(actual.columns()).isEqualTo(expected.columns());
    for (int c = 0; c < expected.columns(); c++) {
      Fixtures.assertClose(actual.selectColumns(c), expected.selectColumns(c), 1e-9);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "80,85,92|0.33,0.004125,0.33|92",
        "82.6,84.7,88.9,92|0.33,1,0.0042,0.33|92",
        "70,74,77,81,86,90|0.3,1.8,0.006,0.02,0.007,0.4|90"
      })
  void theCommandsAgreeWithAnIndependentSeries(String radii, String conductivities, double scalp) {
    prepare(Double.parseDouble(radii.split(",")[0]), scalp);
    Peer.run(SERIES, folder, radii, conductivities, "4,-11,37", scalp);
    Outcome.succeed(
        "head-model",
        "--radii",
        radii,
        "--conductivities",
        conductivities,
        "--centre",
        "4,-11,37",
        "--output",
        folder.resolve("head"));
    Matrix expected = Npy.read(folder.resolve("expected.npy"));
    for (String[] way :
        List.of(new String[] {"free", "identity"}, new String[] {"normal", "fitted"})) {
      Outcome.succeed(
          "lead-field",
          "--head",
          folder.resolve("head"),
          "--sensors",
          folder.resolve("electrodes.tsv"),
          "--sources",
          folder.resolve("sources.tsv"),
          "--orientation",
          way[0],
          "--transform",
          way[1],
          "--output",
          folder.resolve(way[0]));
    }
    assertEachColumnClose(LeadFieldFiles.read(folder.resolve("free")).gain(), expected);
    assertEachColumnClose(
        Npy.read(folder.resolve("normal/gain.npy")),
        Matrix.of(42, 12, (e, s) -> Vec3.of(expected.row(e), 3 * s).dot(new Vec3(1, 2, -2)) / 3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {80, 83})
  void innerRadiiAgreeWithTheIndependentSeries(double radius) {
    SourceSpace sources = prepare(80, 92);
    Peer.run(SERIES, folder, "80,85,92", "0.33,0.01,0.4", "4,-11,37", radius);
    SphericalHead head =
        new SphericalHead(
            Frame.HEAD, CENTRE, new double[] {80, 85, 92}, new double[] {0.33, 0.01, 0.4});
    assertEachColumnClose(
        ConcentricSpheres.of(head)
            .potentials(radius, electrodes(92), sources, Orientation.FREE, Monitor.SILENT),
        Npy.read(folder.resolve("expected.npy")));
  }

  @Test
  void aDipoleAtTheCentreOfOneSphereGivesThreeTimesItsFreePotential() {
    SphericalHead head =
        new SphericalHead(Frame.HEAD, CENTRE, new double[] {90}, new double[] {0.5});
    Matrix gain =
        ConcentricSpheres.of(head)
            .gain(
                electrodes(90),
                SourceSpace.of(new Points(Frame.HEAD, List.of(CENTRE)), List.of(Vec3.X)),
                Orientation.NORMAL,
                Monitor.SILENT);
    Fixtures.assertClose(
        gain,
        Matrix.of(
            42,
            1,
            (e, s) ->
                3
                    * head.scalp().direction(electrodes(90).get(e)).x()
                    / (4 * Math.PI * 0.5 * 0.09 * 0.09)),
        1e-12);
  }

  @Test
  void theLayersTableAgreesWithTheSeries() {
    DipoleLayer layer = DipoleLayer.in(TwoDipoles.HEAD, 0.8);
    int[] rows = IntStream.range(0, 40).toArray();
    Matrix summed =
        ConcentricSpheres.of(TwoDipoles.HEAD)
            .potentials(
                TwoDipoles.HEAD.brain().radiusMm(),
                layer.cortex().positions().select(rows),
                layer.dipoles(),
                Orientation.NORMAL,
                Monitor.SILENT);
    Fixtures.assertClose(layer.toCortex(Monitor.SILENT).selectRows(rows), summed, 1e-8);
  }

  @Test
  void aLayerNearTheBrainsSurfaceIsRefinedOrWarnedOf() {
    Messages messages = new Messages();
    assertThat(
            DipoleLayer.in(TwoDipoles.HEAD, 0.8).fineEnoughForPotential(messages).dipoles().size())
        .isEqualTo(1280);
    assertThat(
            DipoleLayer.in(TwoDipoles.HEAD, 0.84).fineEnoughForPotential(messages).dipoles().size())
        .isEqualTo(5120);
    assertThat(messages.warnings()).isEmpty();
    DipoleLayer.in(TwoDipoles.HEAD, 0.86).fineEnoughForPotential(messages);
    assertThat(messages.warnings()).singleElement().asString().contains("‘layer radius’");
  }
}
