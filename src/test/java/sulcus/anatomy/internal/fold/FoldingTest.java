package sulcus.anatomy.internal.fold;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.Folds;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Geodesics;
import sulcus.geometry.Mesh;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;
import sulcus.group.Morph;
import sulcus.linalg.Matrix;
import sulcus.testing.Messages;
import sulcus.testing.Peer;

/** fsaverage's own white surface, whose sphere is known. */
class FoldingTest {
  private static final SourceSpace AVERAGE = Fsaverage.sources(2562);

  @Test
  void aBentCopyOfFsaverageFindsItsOwnPlaces() {
    Mesh white = AVERAGE.surface();
    Mesh bent =
        new Mesh(
            white
                .vertices()
                .map(
                    at ->
                        at.plus(new Vec3(0, 7 * Math.sin(at.z() / 25), 5 * Math.cos(at.y() / 30)))),
            white.triangles());
    Messages messages = new Messages();
    Folds found = Folding.align(bent, Warp.of(Fsaverage.TO_MNI), messages).orElseThrow();
    Folds known = AVERAGE.folds();
    assertThat(messages.warnings()).isEmpty();
    assertThat(found.left()).isEqualTo(known.left());
    assertThat(
            Statistics.median(
                IntStream.range(0, AVERAGE.size())
                    .mapToDouble(
                        v ->
                            found
                                .sphere()
                                .vertices()
                                .get(v)
                                .distance(known.sphere().vertices().get(v)))
                    .toArray()))
        .isLessThan(4);
    FlatMesh sphere = FlatMesh.of(found.sphere());
    assertThat(IntStream.range(0, white.triangleCount())).allMatch(t -> sphere.turn(t) > 0);
  }

  @Test
  void aBrainThatFacesBackwardsIsNotAlignedSilently() {
    Transform about =
        RigidMotion.of(Frame.MRI, new Vec3(0, -18, 0), Vec3.Z.times(Math.PI), Vec3.ZERO);
    Messages messages = new Messages();
    Folding.align(AVERAGE.surface().transformed(about), Warp.of(Fsaverage.TO_MNI), messages);
    assertThat(messages.warnings()).singleElement().asString().contains("Check the cortex");
  }

  @Test
  void onlyTwoClosedFoldedHemispheresSuit() {
    Mesh white = AVERAGE.surface();
    Mesh ball = new Sphere(Frame.MRI, Vec3.ZERO, 40).mesh(3);
    assertThat(Folding.suits(white)).isTrue();
    assertThat(
            Folding.suits(
                new Mesh(
                    white.vertices(),
                    Arrays.copyOf(white.triangles(), white.triangles().length - 3))))
        .isFalse();
    assertThat(Folding.suits(Fsaverage.of(true).white())).isFalse();
    assertThat(Folding.suits(ball.joined(ball))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.04, 0.15})
  void aShakenSphereIsUntangled(double shake) {
    FlatMesh sphere = Fsaverage.sphere(2562).unit();
    SplittableRandom random = new SplittableRandom(1);
    IntStream.range(0, sphere.size())
        .forEach(
            v ->
                sphere.place(
                    v,
                    sphere
                        .at(v)
                        .plus(
                            new Vec3(
                                    random.nextGaussian(),
                                    random.nextGaussian(),
                                    random.nextGaussian())
                                .times(shake))
                        .unit()));
    assertThat(IntStream.range(0, 5120).filter(t -> sphere.turn(t) < 0).count()).isGreaterThan(500);
    assertThat(Untangling.apply(sphere, Fsaverage.sphere(2562), sphere.rings().orElseThrow()))
        .isTrue();
    assertThat(IntStream.range(0, 5120)).allMatch(t -> sphere.turn(t) > 0);
    assertThat(sphere.mesh(Frame.MRI, 1).volume()).as("once around").isBetween(4.0, 4.19);
  }

  @Test
  void theFinestSphereHasMnePythonsVertices() {
    double[] theirs =
        Peer.numbers(
            Peer.run("answer(xyz=mne.surface._get_ico_surface(7)['rr'][::97].ravel())").get("xyz"));
    FlatMesh own = Fsaverage.sphere(163842);
    assertThat(IntStream.range(0, theirs.length / 3))
        .allMatch(k -> own.at(97 * k).distance(Vec3.of(theirs, 3 * k)) < 1e-3);
  }

  @Test
  void smoothingDoesNotCrossASulcus() {
    SourceSpace fine = Fsaverage.sources(Fsaverage.SIZE).withoutWall();
    int spot = fine.positions().nearest(new Vec3(-40, -18, 52));
    double[] along = new Geodesics(fine.surface()).from(fine.indices()[spot]);
    SourceSpace common = AVERAGE.withoutWall();
    double[] spread =
        Morph.alongFolds(fine, common, 10, Monitor.SILENT)
            .apply(Matrix.of(fine.size(), 1, (s, t) -> s == spot ? 1 : 0))
            .data();
    int[] across =
        IntStream.range(0, common.size())
            .filter(
                v ->
                    common.indices()[v] < 2562
                        && along[common.indices()[v]] > 18
                        && common.positions().get(v).distance(fine.positions().get(spot)) < 12)
            .toArray();
    assertThat(across).isNotEmpty();
    assertThat(Arrays.stream(across).mapToDouble(v -> spread[v]).sum()).isZero();
    assertThat(Arrays.stream(spread).max().orElseThrow()).isPositive();
  }
}
