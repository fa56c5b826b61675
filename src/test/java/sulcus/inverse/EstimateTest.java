package sulcus.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.Sulcus;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.geometry.Frame;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.result.EstimateFiles;
import sulcus.linalg.Matrix;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Released;

class EstimateTest {
  private static final Sources BALL =
      new Sources(
          SourceSpace.radial(
              new Sphere(Frame.HEAD, Vec3.ZERO, 70), 1, SourceSpace.Placement.VERTICES),
          HeadFrame.UNKNOWN);
  private static final Quantity POWER = new Quantity(Quantity.Kind.POWER, "Power", "V²");
  private static final List<Axis> AXES =
      List.of(Axis.frequencies(8, 10, 12), Axis.times(0, 0.1, 0.2, 0.3));

  /** The digits of each value are its source, frequency and time. */
  private static final Estimate COUNTED =
      new Estimate(
          BALL,
          AXES,
          POWER,
          "rest",
          rows ->
              Matrix.of(
                  rows.length, 12, (r, c) -> 100 * rows[r] + 10 * Math.floorDiv(c, 4) + c % 4));

  @Test
  void theImageHasADimensionForEachAxis() {
    RandomAccessibleInterval<? extends RealType<?>> image = COUNTED.asImage();
    assertThat(image.dimensionsAsLongArray()).containsExactly(42, 3, 4);
    assertThat(image.getAt(17, 2, 1).getRealDouble()).isEqualTo(1721);
    assertThat(COUNTED.at(Axis.Kind.FREQUENCY, 10.4).inMemory().values().row(5))
        .containsExactly(510, 511, 512, 513);
    assertThat(COUNTED.at(Axis.Kind.TIME, 0.2).rows(5).data()).containsExactly(502, 512, 522);
    assertThat(COUNTED.peak())
        .isEqualTo(
            new Estimate.Peak(
                41,
                BALL.space().positions().get(41),
                4123,
                Map.of(Axis.Kind.FREQUENCY, 12.0, Axis.Kind.TIME, 0.3)));
    assertThatThrownBy(COUNTED::inMemory).hasMessageContaining("source × frequency × time");
  }

  @Test
  void imagesAreSharedBothWays() {
    Matrix values = Matrix.zeros(42, 2);
    Estimate.of(
            new SourceEstimate(BALL.space(), new double[] {0, 1}, values, POWER, ""),
            HeadFrame.UNKNOWN)
        .asImage()
        .getAt(7, 1)
        .setReal(3);
    assertThat(values.get(7, 1)).isEqualTo(3);

    ArrayImg<FloatType, ?> own = ArrayImgs.floats(42, 3, 4);
    Estimate wrapped = COUNTED.withImage(Views.translate(own, 5, 5, 5));
    own.getAt(9, 1, 2).set(4);
    assertThat(wrapped.rows(9).get(0, 6)).isEqualTo(4);

    Volume volume = Volume.of(own, 2, 0, 0, -10, 0, 0, 3, 0, 0, 1, 0, 5);
    volume.image().getAt(1, 2, 3).set(8);
    assertThat(own.getAt(1, 2, 3).get()).isEqualTo(8);
    assertThat(volume.grid().position(volume.grid().index(1, 2, 3))).isEqualTo(new Vec3(-8, 9, 7));
    Volume part =
        Volume.of(
            Views.interval(own, new long[] {1, 2, 3}, new long[] {4, 2, 3}),
            2,
            0,
            0,
            -10,
            0,
            0,
            3,
            0,
            0,
            1,
            0,
            5);
    assertThat(part.grid().position(0)).isEqualTo(new Vec3(-8, 9, 7));
    assertThat(part.values()[0]).isEqualTo(8);
  }

  @Test
  void onlyTheValuesThatAreReachedAreComputed() {
    AtomicInteger computed = new AtomicInteger();
    Estimate vast =
        new Estimate(
            BALL,
            List.of(Axis.trials(1000), Axis.times(new double[1000])),
            POWER,
            "",
            rows -> {
              computed.addAndGet(rows.length);
              return Matrix.of(rows.length, 1_000_000, (r, c) -> rows[r] + c * 1e-6);
            });
    assertThat(vast.asImage().getAt(40, 500, 250).getRealDouble())
        .isCloseTo(40.50025, within(1e-9));
    assertThat(computed).hasValue(1);
  }

  @Test
  void aFolderKeepsItsAxesAndItsKindInNumPysOrder(@TempDir Path folder) {
    Sulcus.save(COUNTED, folder.resolve("map"));
    Estimate read = Sulcus.estimate(folder.resolve("map"));
    assertThat(read.quantity()).isEqualTo(POWER);
    assertThat(read.axis(Axis.Kind.FREQUENCY).values()).containsExactly(8, 10, 12);
    assertThat(read.rows(30, 31, 2).data()).containsExactly(COUNTED.rows(30, 31, 2).data());
    assertThat(
            Peer.run("answer(value=np.load(args[0])[17, 2, 1])", folder.resolve("map/values.npy"))
                .get("value")
                .getAsDouble())
        .isEqualTo(1721);
    Outcome.of("view", "--estimate", folder.resolve("map"), "--output", folder.resolve("map.png"))
        .refused(1, "source × frequency × time");
  }

  @Test
  void theKindDecidesAndNotTheWords() {
    Matrix signed = Matrix.of(42, 1, (s, t) -> s - 20);
    Function<Quantity.Kind, RegionSummary> rule =
        kind ->
            RegionSummary.suiting(
                new SourceEstimate(
                    BALL.space(), new double[1], signed, new Quantity(kind, "t", "V"), ""));
    assertThat(rule.apply(Quantity.Kind.CURRENT)).isEqualTo(RegionSummary.COMPONENT);
    assertThat(rule.apply(Quantity.Kind.DIFFERENCE)).isEqualTo(RegionSummary.MEAN);
    assertThat(EstimateFiles.open(Released.result("linear")).quantity().kind())
        .isEqualTo(Quantity.Kind.CURRENT);
  }
}
