package sulcus.anatomy.segment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import sulcus.analysis.internal.HeadAssembly;
import sulcus.anatomy.Tissue;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Needs;

/** Colin27's skull against Fang and Boas's labels of the same head. */
class SkullTest {
  private static final Vec3 CENTRE = new Vec3(0, -20, 10);

  /**
   * The reference labels the falx and the sinus above it as bone, so rays near the midline are left
   * out.
   */
  private static final List<Vec3> RAYS =
      new Sphere(Frame.MRI, Vec3.ZERO, 1)
          .mesh(4).vertices().list().stream()
              .filter(way -> way.z() > 0 && Math.abs(way.x()) > 0.1)
              .toList();

  private static Volume reference() {
    return Fixtures.read(Needs.data("anatomy/skulls/colin27-mcx.nii.gz"))
        .first(Volume.class)
        .orElseThrow();
  }

  /** Where each ray last has a label from the given one up to white matter's. */
  private static double[] exits(Volume labels, Tissue tissue) {
    Transform toVoxel = labels.grid().toWorld().inverse();
    return RAYS.stream()
        .mapToDouble(
            way ->
                IntStream.range(160, 480)
                    .mapToDouble(k -> k / 4.0)
                    .filter(
                        mm -> {
                          Vec3 at = toVoxel.apply(CENTRE.plus(way.times(mm)));
                          float label = labels.nearest(at.x(), at.y(), at.z());
                          return label >= tissue.label() && label <= Tissue.WHITE_MATTER.label();
                        })
                    .max()
                    .orElseThrow())
        .toArray();
  }

  private static double[] minus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> a[k] - b[k]).toArray();
  }

  private static double[] thickness(Volume labels) {
    return minus(exits(labels, Tissue.SKULL), exits(labels, Tissue.CSF));
  }

  private static double error(double[] a, double[] b) {
    return Arrays.stream(minus(a, b)).map(Math::abs).average().orElseThrow();
  }

  @Test
  void theVaultIsAsThickAsTheReferencesPlaceByPlace() {
    Segmentation colin = Heads.colinSegmented().segmentation();
    double[] own = thickness(colin.labels());
    double[] expected = thickness(reference());
    double correlation = new PearsonsCorrelation().correlation(own, expected);
    System.out.printf("Skull: r %.2f, error %.2f mm%n", correlation, error(own, expected));
    assertThat(correlation).isGreaterThan(0.7);
    assertThat(error(own, expected)).isLessThan(1.2);
    assertThat(colin.skull().guessedShare()).isLessThan(0.1);
  }

  /**
   * The T2 is drawn from the reference, with its innermost 2 mm of bone turned to CSF, as a T1
   * could not show. It lies 5 mm off.
   */
  @Test
  void aT2PlacesTheInnerSkull() {
    Volume reference = reference();
    Grid grid = reference.grid();
    Mask cavity =
        Mask.of(grid, i -> reference.values()[i] >= 3 && reference.values()[i] <= 5).dilated(2);
    float[] brightness = {0, 500, 40, 1000, 550, 380, 0};
    SplittableRandom random = new SplittableRandom(1);
    Volume drawn =
        Scans.mapped(
            Field.of(
                    grid,
                    i ->
                        brightness[
                                (int) reference.values()[i] <= 2 && cavity.has(i)
                                    ? 3
                                    : (int) reference.values()[i]]
                            * Scans.gain(grid.position(i)))
                .blurred(0.7)
                .volume(),
            value -> Math.abs(value + 20 * random.nextGaussian()));
    Volume t2 =
        Scans.turned(drawn, Transform.translation(Frame.MRI, Frame.MRI, new Vec3(3, -4, 0)));
    double[] expected = exits(Field.of(grid, i -> cavity.has(i) ? 3 : 0).volume(), Tissue.CSF);
    double with =
        error(
            exits(HeadAssembly.segment(Heads.colin(), t2, Monitor.SILENT).labels(), Tissue.CSF),
            expected);
    double without =
        error(exits(Heads.colinSegmented().segmentation().labels(), Tissue.CSF), expected);
    System.out.printf("Inner skull: %.2f mm off with a T2, %.2f without%n", with, without);
    assertThat(with).isLessThan(0.8).isLessThan(without / 2);
  }
}
