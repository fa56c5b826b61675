package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.boundary.Boundaries;
import sulcus.anatomy.boundary.Nesting;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Surface;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.surface.Gifti;
import sulcus.io.surface.SurfaceFiles;
import sulcus.io.table.ElectrodeTable;
import sulcus.signal.ChannelNames;
import sulcus.signal.Montage;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;
import sulcus.testing.Volumes;

class HeadModelCommandTest {
  @TempDir Path folder;

  private static Mesh ball(double radiusMm) {
    return new Sphere(Frame.MRI, Vec3.ZERO, radiusMm).mesh(2);
  }

  private Outcome fromSurfaces(Mesh inner, Mesh outer, Mesh scalp, Object... more) {
    Gifti.write(folder.resolve("inner.gii"), inner);
    Gifti.write(folder.resolve("outer.gii"), outer);
    Gifti.write(folder.resolve("scalp.gii"), scalp);
    return Outcome.of(
        "head-model",
        "--inner-skull",
        folder.resolve("inner.gii"),
        "--outer-skull",
        folder.resolve("outer.gii"),
        "--scalp",
        folder.resolve("scalp.gii"),
        List.of(more),
        "--output",
        folder.resolve("head"));
  }

  private SurfaceHead head() {
    return (SurfaceHead) HeadFiles.read(folder.resolve("head"));
  }

  private static Mesh withVertex(Mesh mesh, Vec3 moved) {
    Vec3 old =
        mesh.vertices().list().stream()
            .min(Comparator.comparingDouble(p -> p.angle(Vec3.Z)))
            .orElseThrow();
    return new Mesh(mesh.vertices().map(p -> p.equals(old) ? moved : p), mesh.triangles());
  }

  @Test
  void givenSurfacesAreKeptAndWoundOutwards() {
    int[] mixed = ball(92).triangles().clone();
    System.arraycopy(ball(92).reversed().triangles(), 0, mixed, 0, 30);
    fromSurfaces(ball(80).reversed(), ball(86), new Mesh(ball(92).vertices(), mixed)).succeeded();
    List<Mesh> expected = List.of(ball(80), ball(86), ball(92));
    for (int i = 0; i < 3; i++) {
      Fixtures.assertClose(
          head().surfaces().get(i).vertices().toMatrix(),
          expected.get(i).vertices().toMatrix(),
          1e-7);
      assertThat(head().surfaces().get(i).triangles()).isEqualTo(expected.get(i).triangles());
    }
  }

  @Test
  void faultySurfacesAreRefusedWithThePlace() {
    Mesh open = new Mesh(ball(86).vertices(), Arrays.copyOf(ball(86).triangles(), 3 * 319));
    fromSurfaces(ball(80), open, ball(92)).refused(1, "--outer-skull", "not closed", "3 edges");
    fromSurfaces(withVertex(ball(80), new Vec3(0, 0, 89)), ball(86), ball(92))
        .refused(1, "--inner-skull", "crosses --outer-skull", "84.7) mm");
    fromSurfaces(withVertex(ball(80), new Vec3(0, 0, -83)), ball(86), ball(92))
        .refused(1, "--inner-skull", "crosses itself");
    fromSurfaces(ball(86), ball(80), ball(92)).refused(1, "does not lie inside", "swapped");
    fromSurfaces(ball(0.080), ball(0.086), ball(0.092)).refused(1, "in mm");
    assertThat(folder.resolve("head")).doesNotExist();
  }

  @Test
  void aFewSourcesOutsideTheSkullAreLeftOutAndManyAreRefused() {
    Path cortex = folder.resolve("cortex.gii");
    Gifti.write(
        cortex,
        new Mesh(ball(70).vertices().map(p -> p.plus(new Vec3(0, 30, 0))), ball(70).triangles()));
    fromSurfaces(ball(80), ball(86), ball(92), "--cortex", cortex)
        .refused(1, "outside the inner skull", "frame");
    Mesh poking = withVertex(ball(70), new Vec3(0, 0, 83));
    Gifti.write(cortex, poking);
    assertThat(fromSurfaces(ball(80), ball(86), ball(92), "--cortex", cortex).succeeded().err())
        .contains("1 of 162", "(0, 0, 83)");
    Path cap = folder.resolve("cap.tsv");
    ElectrodeTable.write(
        cap,
        new Montage(
            IntStream.range(0, 162).mapToObj(i -> "E" + i).toList(),
            ball(92).vertices(),
            List.of()));
    Outcome.succeed(
        "lead-field",
        "--head",
        folder.resolve("head"),
        "--sensors",
        cap,
        "--transform",
        "identity",
        "--output",
        folder.resolve("field"));
    assertThat(LeadFieldFiles.read(folder.resolve("field")).sources().indices())
        .isEqualTo(
            IntStream.range(0, 162).filter(v -> poking.vertices().get(v).z() < 80).toArray());
  }

  @Test
  void labelsOfEllipsoidsGiveThoseEllipsoidsInAnyAxisOrder() {
    Vec3 middle = new Vec3(9, -20, 5);
    ToDoubleFunction<Vec3> size =
        p ->
            Math.sqrt(
                Math.pow((p.x() - middle.x()) / 0.85, 2)
                    + Math.pow((p.y() - middle.y()) / 1.1, 2)
                    + Math.pow(p.z() - middle.z(), 2));
    List<List<Mesh>> heads = new ArrayList<>();
    for (Transform axes :
        List.of(
            new Transform(
                Frame.VOXEL,
                Frame.MRI,
                Vec3.X.times(2),
                Vec3.Y.times(2),
                Vec3.Z.times(2),
                new Vec3(-130, -130, -130)),
            new Transform(
                Frame.VOXEL,
                Frame.MRI,
                Vec3.Z.times(2),
                Vec3.X.times(-2),
                Vec3.Y.times(2),
                new Vec3(130, -130, -130)))) {
      Grid grid = new Grid(131, 131, 131, axes);
      float[] labels = new float[grid.size()];
      for (int i = 0; i < labels.length; i++) {
        double radius = size.applyAsDouble(grid.position(i));
        labels[i] = radius < 75 ? 3 : radius < 82 ? 2 : radius < 90 ? 1 : 0;
      }
      heads.add(Boundaries.fromLabels(Volume.of(grid, labels), 3, Monitor.SILENT));
    }
    for (int i = 0; i < 3; i++) {
      double radius = new double[] {75, 82, 90}[i];
      assertThat(heads.get(0).get(i).vertices().list())
          .hasSize(642)
          .allSatisfy(p -> assertThat(size.applyAsDouble(p)).isCloseTo(radius, within(0.9)));
      Fixtures.assertClose(
          heads.get(1).get(i).vertices().toMatrix(),
          heads.get(0).get(i).vertices().toMatrix(),
          1e-4);
    }
  }

  @Test
  void colinsSurfacesAreNestedAndHoldWhatFieldTripLabelled() {
    List<Mesh> surfaces =
        Boundaries.fromLabels(Heads.colinSegmented().segmentation().labels(), 4, Monitor.SILENT);
    Nesting.checked(surfaces, List.of("inner", "outer", "scalp"), Monitor.SILENT);
    Volume expected =
        Fixtures.read(Needs.data("anatomy/colin27/fieldtrip-compartments.nii.gz"))
            .first(Volume.class)
            .orElseThrow();
    MeshIndex inner = new MeshIndex(surfaces.get(0));
    int[] counts = new int[3];
    for (int i = 0; i < expected.grid().size(); i += 101) {
      counts[
          (expected.values()[i] == 3 ? 1 : 0)
              + (inner.contains(expected.grid().position(i)) ? 1 : 0)]++;
    }
    assertThat(2.0 * counts[2] / (2 * counts[2] + counts[1])).as("Dice").isGreaterThan(0.93);
  }

  @Test
  void aFreeSurferSubjectKeepsItsOffsetAndItsSides() throws IOException {
    Path subject = folder.resolve("subject");
    Files.createDirectories(subject.resolve("surf"));
    Files.createDirectories(subject.resolve("bem"));
    Vec3 offset = new Vec3(-4, 21, -30);
    Transform shift = Transform.translation(Frame.MRI, Frame.MRI, offset);
    for (String name : List.of("lh.white", "rh.white")) {
      Mesh mesh =
          Fixtures.read(Needs.data("anatomy/fsaverage5/" + name))
              .first(Surface.class)
              .orElseThrow()
              .mesh();
      SurfaceFiles.write(
          subject.resolve("surf").resolve(name),
          new Surface(mesh.transformed(shift), offset, false));
    }
    Sphere skull = new Sphere(Frame.MRI, new Vec3(0, -18, 12), 100);
    FifAnatomy.write(
        subject.resolve("bem/subject-320-bem.fif"),
        new SurfaceHead(List.of(skull.mesh(2)), new double[] {0.3}, null, Vec3.ZERO, null, null));
    Outcome.succeed(
        "head-model",
        "--freesurfer",
        subject,
        "--vertices",
        "2500",
        "--output",
        folder.resolve("head"));
    SurfaceHead head = head();
    assertThat(head.innerSkull().vertices().centroid().distance(skull.centre().plus(offset)))
        .isLessThan(1e-3);
    assertThat(head.conductivities()).containsExactly(0.3);
    assertThat(head.cortex().mesh().vertices().size()).isEqualTo(2500);
    assertThat(head.cortex().fine().vertices().size()).isEqualTo(20484);
    assertThat(head.cortex().mesh().vertices().get(0).x()).isLessThan(offset.x() + 2);
  }

  @Test
  void theTemplateIsSmallWholeAndHasItsCapWhereOthersPutIt() throws IOException {
    long packed = 0;
    try (Stream<Path> files = Files.list(Path.of("src/main/resources/sulcus/template"))) {
      for (Path file : files.toList()) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
          Files.copy(file, out);
        }
        packed += bytes.size();
      }
    }
    assertThat(packed).isLessThan(3_000_000);
    Path field = Studies.templateLeadField();
    // Oostenveld measured the system out on the same head.
    Montage theirs =
        Fixtures.read(Needs.data("sensors/standard_1005.elc")).first(Montage.class).orElseThrow();
    ChannelNames names = new ChannelNames(theirs.names());
    double[] distances =
        LeadFieldFiles.read(field).channels().stream()
            .filter(c -> names.indexOf(c.name()) >= 0)
            .mapToDouble(
                c -> c.position().distance(theirs.positions().get(names.indexOf(c.name()))))
            .toArray();
    assertThat(distances).hasSizeGreaterThan(300);
    assertThat(Statistics.median(distances)).isLessThan(7);
    assertThat(Statistics.quantile(distances, 1)).isLessThan(20);
  }

  @Test
  void aSubjectWithoutItsWhiteSurfacesIsToldWhatItLoses() throws IOException {
    Path subject = folder.resolve("subject");
    Nifti.write(folder.resolve("t1.nii"), Volumes.marked());
    Outcome.succeed(
        "convert",
        "--input",
        folder.resolve("t1.nii"),
        "--output",
        Bids.place(subject, "mri/T1.mgz"));
    // The scan is no head, so the command goes no further.
    assertThat(
            Outcome.of("head-model", "--freesurfer", subject, "--output", folder.resolve("head"))
                .err())
        .contains("lh.white", "segmented from T1.mgz", "vertex numbers");
  }
}
