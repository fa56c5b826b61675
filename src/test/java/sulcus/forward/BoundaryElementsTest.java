package sulcus.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Cache;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.npy.Npy;
import sulcus.io.result.Staging;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;

class BoundaryElementsTest {
  private static final Vec3 CENTRE = new Vec3(3, -12, 25);
  private static final SphericalHead SPHERES =
      SphericalHead.standard(new Sphere(Frame.MRI, CENTRE, 92));
  private static final BoundaryElements MODEL =
      BoundaryElements.of(meshed(3, SPHERES.conductivities()));
  private static final Points ELECTRODES =
      new Points(Frame.MRI, Comparison.directions(64, 2)).map(SPHERES.scalp()::at);
  private static final SourceSpace SOURCES = Comparison.shells(Frame.MRI, CENTRE, 10, 20, 50, 70);

  @TempDir Path folder;

  private static SurfaceHead meshed(int subdivisions, double... conductivities) {
    return head(
        IntStream.range(0, conductivities.length)
            .mapToObj(k -> SPHERES.shell(k).mesh(subdivisions))
            .toList(),
        conductivities);
  }

  private static SurfaceHead head(List<Mesh> surfaces, double... conductivities) {
    return new SurfaceHead(surfaces, conductivities, null, Vec3.ZERO, null, null);
  }

  /** Point magnetometers that face every way, so that they see the volume currents. */
  private static Coils magnetometers(double radius) {
    List<Vec3> places = Comparison.directions(40, 3);
    List<Vec3> normals = Comparison.directions(40, 4);
    Sensors sensors =
        Sensors.of(
            IntStream.range(0, 40)
                .mapToObj(
                    i ->
                        new Channel(
                            "M" + i,
                            ChannelType.MAG,
                            false,
                            null,
                            new Coil(
                                2000,
                                0,
                                places.get(i).times(radius),
                                Vec3.ZERO,
                                Vec3.ZERO,
                                normals.get(i))))
                .toList());
    return Coils.of(
        sensors,
        sensors.good(ChannelType.MAG),
        Transform.translation(Frame.DEVICE, Frame.MRI, CENTRE));
  }

  @Test
  void onSpheresItIsCloserToTheSeriesThanMneAtEachDepth() {
    double[] radii = {1, 10, 20, 30, 40, 50, 60, 70, 75, 78};
    SourceSpace sources = Comparison.shells(Frame.MRI, CENTRE, 30, radii);
    FifAnatomy.write(folder.resolve("s-bem.fif"), meshed(3, SPHERES.conductivities()));
    Npy.write(folder.resolve("electrodes.npy"), ELECTRODES.toMatrix());
    Comparison.runPeer(
        folder,
        sources,
        """
        at = {f'E{i}': p / 1000 for i, p in enumerate(np.load(folder + '/electrodes.npy'))}
        info = mne.create_info(list(at), 100, 'eeg')
        info.set_montage(mne.channels.make_dig_montage(at, coord_frame='head'))
        forward('eeg', info, None, mne.make_bem_solution(mne.read_bem_surfaces(folder + '/s-bem.fif')))
        """);
    Matrix exact =
        Comparison.averageReferenced(
            Comparison.free(ConcentricSpheres.of(SPHERES).eeg(ELECTRODES), sources));
    Matrix ours =
        Comparison.averageReferenced(
            Comparison.free(MODEL.eeg(ELECTRODES, Monitor.SILENT), sources));
    Matrix theirs = Comparison.averageReferenced(Npy.read(folder.resolve("eeg.npy")));
    for (int from = 0; from < exact.columns(); from += 90) {
      Matrix truth = exact.columnRange(from, from + 90);
      assertThat(Comparison.median(ours.columnRange(from, from + 90), truth))
          .as("at %s mm", radii[from / 90])
          .isLessThan(Comparison.median(theirs.columnRange(from, from + 90), truth));
    }
  }

  @Test
  void aFinerMeshIsCloserToTheSeriesAtEveryDepth() {
    Gain fine =
        BoundaryElements.of(meshed(4, SPHERES.conductivities())).eeg(ELECTRODES, Monitor.SILENT);
    Gain coarse = MODEL.eeg(ELECTRODES, Monitor.SILENT);
    for (double radius : new double[] {1, 20, 40, 60, 75}) {
      SourceSpace sources = Comparison.shells(Frame.MRI, CENTRE, 20, radius);
      Matrix exact = Comparison.free(ConcentricSpheres.of(SPHERES).eeg(ELECTRODES), sources);
      assertThat(Comparison.median(Comparison.free(fine, sources), exact))
          .as("at %s mm", radius)
          .isLessThan(Comparison.median(Comparison.free(coarse, sources), exact));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.33, 0.33, 0.33", "0.3, 0.015, 0.45", "0.33, 0.0001, 0.33", "0.2, 1, 0.3"})
  void anyConductivitiesGiveTheSeriesWithItsZero(double brain, double skull, double scalp) {
    double[] sigma = {brain, skull, scalp};
    SphericalHead spheres = new SphericalHead(Frame.MRI, CENTRE, SPHERES.radiiMm(), sigma);
    assertThat(
            Comparison.median(
                Comparison.free(
                    BoundaryElements.of(meshed(3, sigma)).eeg(ELECTRODES, Monitor.SILENT), SOURCES),
                Comparison.free(ConcentricSpheres.of(spheres).eeg(ELECTRODES), SOURCES)))
        .isLessThan(0.03);
  }

  @Test
  void onSpheresTheMagneticFieldIsSarvassEvenJustAboveTheScalp() {
    for (double radius : new double[] {95, 115}) {
      Coils coils = magnetometers(radius);
      Matrix exact = Comparison.free(Sarvas.of(coils, CENTRE), SOURCES);
      assertThat(
              Comparison.median(Comparison.free(MODEL.meg(coils, Monitor.SILENT), SOURCES), exact))
          .isLessThan(0.01);
      assertThat(
              Comparison.median(
                  Comparison.free(MODEL.megOfInnerSkull(coils, Monitor.SILENT), SOURCES), exact))
          .isLessThan(0.01);
    }
  }

  @Test
  void onTheSampleHeadItAgreesWithMne() {
    Path bem = Needs.data("meg-eeg-sample/sample-1280-1280-1280-bem.fif");
    Path trans = Needs.data("meg-eeg-sample/sample_audvis_trunc-trans.fif");
    Path data = Needs.data("meg-eeg-sample/test-ave.fif.gz");
    SurfaceHead head = Fixtures.read(bem).first(SurfaceHead.class).orElseThrow();
    Sensors sensors = Fixtures.read(data).sensors().orElseThrow();
    Transform given = Fixtures.read(trans).first(Transform.class).orElseThrow();
    Transform toModel =
        (given.from() == Frame.HEAD ? given : given.inverse()).then(head.fromSurfaceFrame());
    MeshIndex skull = new MeshIndex(head.innerSkull());
    SourceSpace sources =
        Comparison.at(
            Frame.MRI,
            IntStream.range(0, 15 * 15 * 15)
                .mapToObj(i -> new Vec3(i % 15 - 7, i / 15 % 15 - 7, i / 225 - 7).times(15))
                .filter(p -> skull.contains(p) && skull.nearest(p).distance() > 5)
                .toList());
    Comparison.runPeer(
        folder,
        sources,
        """
        info, surfaces = mne.io.read_info(args[2]), mne.read_bem_surfaces(args[0])
        info = mne.pick_info(info, [*mne.pick_types(info, meg=True, exclude=[])[::4], *mne.pick_types(info, eeg=True, exclude=[])])
        forward('all', info, args[1], mne.make_bem_solution(surfaces))
        """,
        bem,
        trans,
        data);
    Matrix theirs = Npy.read(folder.resolve("all.npy"));
    BoundaryElements model = BoundaryElements.of(head);
    // Every fourth MEG channel covers the helmet with both kinds, and spares the peer much time.
    int[] rows =
        Arrays.stream(sensors.indices(c -> c.type().isMeg())).filter(r -> r % 4 == 0).toArray();
    Coils coils = Coils.of(sensors, rows, sensors.deviceToHead().then(toModel));
    Matrix meg = Comparison.free(model.meg(coils, Monitor.SILENT), sources);
    for (ChannelType type : List.of(ChannelType.MAG, ChannelType.GRAD)) {
      int[] kind = sensors.select(rows).indices(c -> c.type() == type);
      assertThat(Comparison.median(meg.selectRows(kind), theirs.selectRows(kind)))
          .as("%s", type)
          .isLessThan(0.03);
    }
    Matrix eeg =
        Comparison.free(
            model.eeg(toModel.apply(sensors.montage().positions()), Monitor.SILENT), sources);
    Matrix theirEeg = theirs.selectRows(IntStream.range(rows.length, theirs.rows()).toArray());
    assertThat(
            Comparison.median(
                Comparison.averageReferenced(eeg), Comparison.averageReferenced(theirEeg)))
        .isLessThan(0.12);
  }

  @Test
  void singlePrecisionDoesNotShowWhenTheHeadIsTurnedAndMoved() {
    Vec3 x = new Vec3(1, 2, 3).unit();
    Vec3 y = x.cross(Vec3.Z).unit();
    Transform move = new Transform(Frame.MRI, Frame.MRI, x, y, x.cross(y), new Vec3(400, -900, 50));
    SurfaceHead moved =
        head(
            meshed(3, SPHERES.conductivities()).surfaces().stream()
                .map(m -> m.transformed(move))
                .toList(),
            SPHERES.conductivities());
    SourceSpace sources =
        SourceSpace.of(
            move.apply(SOURCES.positions()), SOURCES.normals().stream().map(move::turn).toList());
    Fixtures.assertClose(
        BoundaryElements.of(moved)
            .eeg(move.apply(ELECTRODES), Monitor.SILENT)
            .of(sources, Orientation.NORMAL, Monitor.SILENT),
        MODEL.eeg(ELECTRODES, Monitor.SILENT).of(SOURCES, Orientation.NORMAL, Monitor.SILENT),
        1e-4);
  }

  @Test
  void aSourceGivesTheSameAloneOnAnyThreadAndAlongItsNormal() {
    SourceSpace sources = Comparison.shells(Frame.MRI, CENTRE, 300, 40, 78);
    for (Gain gain :
        List.of(
            MODEL.eeg(ELECTRODES, Monitor.SILENT), MODEL.meg(magnetometers(110), Monitor.SILENT))) {
      Matrix all = Comparison.free(gain, sources);
      Matrix along = gain.of(sources, Orientation.NORMAL, Monitor.SILENT);
      Parallel.loop(
          sources.size(),
          s -> {
            Matrix alone =
                Comparison.free(
                    gain, Comparison.at(Frame.MRI, List.of(sources.positions().get(s))));
            Fixtures.assertClose(alone, all.columnRange(3 * s, 3 * s + 3), 1e-10);
            Fixtures.assertClose(
                alone.times(Matrix.wrap(3, 1, sources.normals().get(s).toArray())),
                along.selectColumns(s),
                1e-9);
          });
    }
  }

  @Test
  void aTrianglesFieldIsItsIntegral() {
    Mesh mesh =
        new Mesh(
            new Points(Frame.MRI, List.of(new Vec3(1, 0, 2), new Vec3(9, 2, 1), new Vec3(3, 6, 5))),
            new int[] {0, 1, 2});
    Triangle triangle = new Triangle(mesh, 0);
    int steps = 300;
    for (Vec3 point : List.of(new Vec3(4, 3, 5), new Vec3(4, 3, 0), new Vec3(17, 4, 0))) {
      Matrix sum = Matrix.zeros(3, 3);
      for (int i = 0; i < steps * steps; i++) {
        double u = (i % steps + 0.5) / steps;
        double v = (Math.floorDiv(i, steps) + 0.5) / steps;
        double[] shapes = {1 - u, u * v, u * (1 - v)};
        Vec3 to =
            mesh.corner(0, 0)
                .times(shapes[0])
                .plus(mesh.corner(0, 1).times(shapes[1]))
                .plus(mesh.corner(0, 2).times(shapes[2]))
                .minus(point);
        sum.add(
            2 * u * triangle.area / (steps * steps * Math.pow(to.norm(), 3)),
            Matrix.of(3, 3, (k, axis) -> shapes[k] * to.get(axis)));
      }
      double[] field = new double[9];
      triangle.field(point.x(), point.y(), point.z(), field);
      Fixtures.assertClose(Matrix.wrap(3, 3, field), sum, 1e-4);
    }
  }

  @Test
  void whatLiesOnTheWrongSideIsRefusedOrPointedOut() {
    Gain gain = MODEL.eeg(ELECTRODES, Monitor.SILENT);
    assertThatThrownBy(() -> Comparison.free(gain, Comparison.shells(Frame.MRI, CENTRE, 2, 50, 82)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("2 sources", "number 2", "‘sources’");
    assertThatThrownBy(() -> MODEL.meg(magnetometers(70), Monitor.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("M0", "‘transform’");
    Messages messages = new Messages();
    MODEL.meg(magnetometers(88), messages);
    assertThat(messages.warnings()).singleElement().asString().contains("scalp holds 40");
  }

  @Test
  void anInnerSkullAloneServesMegButNotEeg() {
    BoundaryElements model = BoundaryElements.of(meshed(3, 1.5));
    Coils coils = magnetometers(110);
    Fixtures.assertClose(
        Comparison.free(model.meg(coils, Monitor.SILENT), SOURCES),
        Comparison.free(MODEL.megOfInnerSkull(coils, Monitor.SILENT), SOURCES),
        1e-5);
    assertThatThrownBy(() -> model.eeg(ELECTRODES, Monitor.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("‘channels’ meg");
  }

  @Test
  void aCancelledModelCanBeAskedAgain() {
    BoundaryElements model = BoundaryElements.of(meshed(2, SPHERES.conductivities()));
    Monitor cancelled =
        new Monitor() {
          @Override
          public boolean cancelled() {
            return true;
          }
        };
    assertThatThrownBy(() -> model.eeg(ELECTRODES, cancelled))
        .isInstanceOf(CancelledException.class);
    assertThat(
            Comparison.median(
                Comparison.free(model.eeg(ELECTRODES, Monitor.SILENT), SOURCES),
                Comparison.free(ConcentricSpheres.of(SPHERES).eeg(ELECTRODES), SOURCES)))
        .isLessThan(0.1);
  }

  @Test
  void aHeadsEquationsAreKeptByTheirContentAndADamagedFileIsIgnored() throws IOException {
    Cache cache = Cache.in(folder, 1L << 30);
    BiFunction<SurfaceHead, Points, Matrix> gain =
        (head, cap) ->
            BoundaryElements.of(head, cache)
                .eeg(cap, Monitor.SILENT)
                .of(SOURCES, Orientation.FREE, Monitor.SILENT);
    double[] sigma = SPHERES.conductivities();
    Matrix fresh = gain.apply(meshed(3, sigma), ELECTRODES);
    Path kept = folder.resolve(Staging.contents(folder).get(0));
    Object file = Files.readAttributes(kept, BasicFileAttributes.class).fileKey();

    Fixtures.assertClose(
        gain.apply(meshed(3, sigma), ELECTRODES.select(5, 9)), fresh.selectRows(5, 9), 1e-5);
    // Only the conductivities' ratios are in the equations.
    Fixtures.assertClose(
        gain.apply(meshed(3, 2 * sigma[0], 2 * sigma[1], 2 * sigma[2]), ELECTRODES),
        fresh.times(0.5),
        1e-12);
    assertThat(Staging.contents(folder)).hasSize(1);
    assertThat(Files.readAttributes(kept, BasicFileAttributes.class).fileKey())
        .as("not written again")
        .isEqualTo(file);

    byte[] bytes = Files.readAllBytes(kept);
    bytes[bytes.length / 2] ^= 0x40;
    for (int length : new int[] {bytes.length, bytes.length / 3}) {
      Files.write(kept, Arrays.copyOf(bytes, length));
      assertThat(gain.apply(meshed(3, sigma), ELECTRODES).data()).isEqualTo(fresh.data());
    }

    gain.apply(meshed(3, sigma[0], 2 * sigma[1], sigma[2]), ELECTRODES);
    gain.apply(
        head(
            List.of(
                SPHERES.shell(0).withRadius(79).mesh(3),
                SPHERES.shell(1).mesh(3),
                SPHERES.shell(2).mesh(3)),
            sigma),
        ELECTRODES);
    assertThat(Staging.contents(folder)).hasSize(3);
  }

  @Test
  void aHeadScaledToItsSensorsGivesTheGainOfALargerHead() {
    Sensors cap =
        Fixtures.electrodes(IntStream.range(0, ELECTRODES.size()).mapToObj(e -> "E" + e).toList());
    Transform shrink =
        Transform.of(Frame.HEAD, Frame.MRI, Matrix.identity(3).times(1 / 1.1), Vec3.ZERO);
    Matrix scaled =
        ForwardModel.of(
                SPHERES,
                cap,
                cap.indices(c -> true),
                new Montage(cap.names(), ELECTRODES, List.of()),
                shrink,
                ForwardModel.MegModel.SPHERE,
                Monitor.SILENT)
            .leadField(SOURCES, Orientation.FREE, Monitor.SILENT)
            .gain();
    Matrix larger =
        ConcentricSpheres.of(
                SphericalHead.standard(new Sphere(Frame.MRI, CENTRE.times(1.1), 92 * 1.1)))
            .eeg(ELECTRODES.map(p -> p.times(1.1)))
            .of(
                SourceSpace.of(SOURCES.positions().map(p -> p.times(1.1)), SOURCES.normals()),
                Orientation.FREE,
                Monitor.SILENT);
    Fixtures.assertClose(scaled, larger, 1e-9);
  }
}
