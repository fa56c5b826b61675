package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.measure.Measurements;
import ij.measure.ResultsTable;
import ij.plugin.Duplicator;
import ij.plugin.filter.Analyzer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.imagej.internal.image.Anchor;
import sulcus.imagej.internal.image.EstimateStack;
import sulcus.imagej.internal.image.OpenImage;
import sulcus.imagej.internal.image.Selections;
import sulcus.imagej.internal.image.VolumeImage;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Reading;
import sulcus.linalg.Matrix;
import sulcus.render.CorticalImage;
import sulcus.render.VolumeMap;
import sulcus.testing.Blobs;

/** Estimates as ordinary images. */
class EstimateStackTest {
  private static final SourceEstimate HAND = Blobs.at(Blobs.LEFT_HAND, 4);
  private static final Path RESULT = Path.of("hand");

  /** A scan that is stored from right to left, in coronal slices. */
  private static final Volume SCAN =
      Volume.of(
          new Grid(
              80,
              72,
              96,
              new Transform(
                  Frame.VOXEL,
                  Frame.MRI,
                  Vec3.X.times(-2),
                  Vec3.Z.times(-2),
                  Vec3.Y.times(2),
                  new Vec3(79, -112, 86))),
          new float[80 * 72 * 96]);

  private static ImagePlus hyperstack() {
    return EstimateStack.onGrid("", RESULT, HAND, Optional.of(SCAN));
  }

  private static Volume placed(ImagePlus image, List<String> warnings) {
    return OpenImage.volume(
        image,
        Reading.anything(
            new Monitor() {
              @Override
              public void warn(String message) {
                warnings.add(message);
              }
            }));
  }

  private static int brightest(float[] values) {
    return IntStream.range(0, values.length)
        .filter(i -> !Float.isNaN(values[i]))
        .boxed()
        .max(Comparator.comparingDouble(i -> values[i]))
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void measuresMeanIsThatOfTheSourcesInThePixels(boolean volume) {
    ImagePlus image = volume ? hyperstack() : EstimateStack.of("", RESULT, HAND);
    image.setT(2);
    // Both reach beyond the cortex.
    Roi roi = volume ? new OvalRoi(4, 40, 30, 26) : new OvalRoi(310, 120, 120, 80);
    image.setRoi(roi);
    ResultsTable table = new ResultsTable();
    new Analyzer(image, Measurements.MEAN, table).measure();

    // The sources are found apart from the stack: by an image of their numbers.
    SourceEstimate numbers =
        new SourceEstimate(
            HAND.sources(),
            new double[] {0},
            Matrix.of(HAND.sources().size(), 1, (s, t) -> s),
            "",
            "",
            "");
    RandomAccessibleInterval<FloatType> rows =
        volume
            ? new VolumeMap(HAND.sources(), Anchor.in(image).orElseThrow().grid())
                .image(numbers, Float.NaN)
            : Views.addDimension(new CorticalImage(numbers).image(), 0, 0);
    int[] shown =
        Arrays.stream(roi.getContainedPoints())
            .mapToDouble(p -> rows.getAt(p.x, p.y, image.getZ() - 1, 0).get())
            .filter(Double::isFinite)
            .mapToInt(row -> (int) row)
            .toArray();
    assertThat(shown.length).isBetween(100, roi.getContainedPoints().length - 20);
    assertThat(image.getCalibration().getValueUnit()).isEqualTo("pA·m");
    assertThat(table.getValue("Mean", 0))
        .isGreaterThan(10)
        .isCloseTo(
            1e12
                * Arrays.stream(shown)
                    .mapToDouble(s -> HAND.values().get(s, 1))
                    .average()
                    .orElseThrow(),
            withinPercentage(1e-4));
    assertThat(new Selections.Drawn("", image, roi, image.getZ()).places())
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(shown).distinct().mapToObj(HAND.sources().positions()::get).toList())
        .allMatch(place -> place.x() < 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLeftSourceLiesOnTheLeftOfTheHyperstackAndReadsItsOwnCoordinates(boolean scanned) {
    ImagePlus image =
        EstimateStack.onGrid("", RESULT, HAND, Optional.of(SCAN).filter(scan -> scanned));
    int pixel = brightest((float[]) image.getProcessor().getPixels());
    Calibration calibration = image.getCalibration();
    assertThat(pixel % image.getWidth()).isLessThan(image.getWidth() / 3);
    assertThat(
            new Vec3(
                    calibration.getX(pixel % image.getWidth()),
                    calibration.getY(pixel / image.getWidth(), image.getHeight()),
                    calibration.getZ(image.getZ() - 1))
                .distance(HAND.sources().positions().get(HAND.peak().source())))
        .isLessThan(5);
    assertThat(image.getT()).isEqualTo(4);
    assertThat(calibration.frameInterval).isCloseTo(0.01, within(1e-12));
  }

  @Test
  void theHyperstackIsLaidOutAsItsScanIs() {
    assertThat(Anchor.in(hyperstack()).orElseThrow().grid())
        .isEqualTo(Anchor.in(VolumeImage.of("", SCAN)).orElseThrow().grid());
  }

  @Test
  void aCopyOfAnyFrameKeepsItsPlaceUnlessItIsFlipped() {
    ImagePlus image = hyperstack();
    ImagePlus copy = new Duplicator().run(image, 1, 1, 1, image.getNSlices(), 3, 3);
    List<String> warnings = new ArrayList<>();
    Volume volume = placed(copy, warnings);
    assertThat(
            volume
                .grid()
                .position(brightest(volume.values()))
                .distance(HAND.sources().positions().get(HAND.peak().source())))
        .isLessThan(5);
    assertThat(warnings).isEmpty();
    IntStream.rangeClosed(1, copy.getStackSize())
        .forEach(slice -> copy.getStack().getProcessor(slice).flipHorizontal());
    assertThatThrownBy(() -> placed(copy, warnings))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("flipped");
  }

  @Test
  void anImageThatWasFlippedOnScreenSelectsNothing() {
    ImagePlus image = hyperstack();
    image.getProcessor().flipHorizontal();
    assertThatThrownBy(new Selections.Drawn("", image, new Roi(0, 0, 30, 30), 1)::places)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("edited");
  }

  @Test
  void aMapOfOneTimeKeepsItsWayToTheSources() {
    SourceEstimate one =
        new SourceEstimate(
            HAND.sources(),
            new double[] {0},
            HAND.values().selectColumns(HAND.peak().sample()),
            HAND.measures(),
            "");
    ImagePlus image = EstimateStack.of("one", RESULT, one);
    assertThat(
            new Selections.Drawn(
                    "all", image, new Roi(0, 0, image.getWidth(), image.getHeight()), 1)
                .places())
        .anyMatch(place -> place.distance(Blobs.LEFT_HAND) < 10);
    assertThat(image.getProcessor().getLut().getRGB(0) & 0xffffff).isEqualTo(0x404040);
  }
}
