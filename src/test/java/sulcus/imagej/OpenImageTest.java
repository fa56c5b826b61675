package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.PointRoi;
import ij.measure.Calibration;
import ij.plugin.Duplicator;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.command.internal.fmri.ImageThreshold;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.imagej.internal.image.OpenImage;
import sulcus.imagej.internal.image.VolumeImage;
import sulcus.io.Reading;
import sulcus.io.nifti.Nifti;
import sulcus.testing.DicomFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Volumes;

/** What ImageJ's own operations do to a volume's place in the world. */
class OpenImageTest {
  @TempDir Path folder;

  private final Messages messages = new Messages();

  /** A real head, coarse enough to be quick. */
  private static final class Head {
    static final Volume SCAN = coarse();

    private static Volume coarse() {
      return Fixtures.read(Needs.data("meg-eeg-sample/brain.mgz"))
          .first(Volume.class)
          .orElseThrow()
          .resampled(Grid.covering(new Vec3(-101, -86, -100), new Vec3(89, 104, 90), 2), true);
    }
  }

  private static ImagePlus head() {
    Needs.data("meg-eeg-sample/brain.mgz");
    return VolumeImage.of("head", Head.SCAN);
  }

  private Volume read(ImagePlus image) {
    return OpenImage.volume(image, Reading.anything(messages));
  }

  private static ImagePlus each(ImagePlus image, Consumer<ImageProcessor> edit) {
    IntStream.rangeClosed(1, image.getStackSize())
        .forEach(slice -> edit.accept(image.getStack().getProcessor(slice)));
    return image;
  }

  private static void assertMarked(Volume volume) {
    assertThat(Volumes.marker(volume).distance(Volumes.marker(Volumes.marked()))).isLessThan(1e-3);
  }

  private static void paint(ImageProcessor slice) {
    slice.setValue(255);
    slice.fillOval(20, 30, 14, 14);
  }

  @Test
  void aThresholdComesAlongInCalibratedValues() {
    ImagePlus image = VolumeImage.of("marked", Volumes.marked());
    assertThat(ImageThreshold.on(read(image))).isEmpty();
    image.getCalibration().setFunction(Calibration.STRAIGHT_LINE, new double[] {0, 0.1}, "t");
    image.getProcessor().setThreshold(20, 50);
    Volume volume = read(image);
    assertThat(ImageThreshold.on(volume).orElseThrow().rule(volume)).isEqualTo("2..5");
    image.getProcessor().setThreshold(20, 255);
    volume = read(image);
    assertThat(ImageThreshold.on(volume).orElseThrow().rule(volume)).isEqualTo("2..");
  }

  @Test
  void all48AxisOrdersLookAlikeWithLeftOnTheLeftAndTheFrontAtTheTop() {
    for (Volume volume : Volumes.inEveryOrder(Volumes.marked())) {
      ImagePlus image = VolumeImage.of("marked", volume);
      assertThat(image.getStack().getVoxel(4, 23 - 15, 9)).isEqualTo(250);
      assertMarked(read(image.duplicate()));
    }
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void aSavedTiffReadsInTheShellWithItsFramesSpaceAndOffset() {
    Volume marked = Volumes.marked();
    float[] values = Arrays.copyOf(marked.values(), 2 * marked.values().length);
    values[values.length - 1] = -0.5f;
    Path file = folder.resolve("run.tif");
    IJ.saveAsTiff(
        VolumeImage.of("run", new Volume(marked.grid(), values, Volume.Space.MNI, Vec3.Y, 2.4)),
        file.toString());
    Outcome.succeed("convert", "--input", file, "--output", folder.resolve("run.nii"));
    Volume back = Fixtures.read(folder.resolve("run.nii")).first(Volume.class).orElseThrow();
    assertMarked(back);
    assertThat(back.frame(1).resampled(marked.grid(), true).values()).endsWith(-0.5f);
    assertThat(List.of(back.space(), back.surfaceOffset(), back.frameSeconds()))
        .containsExactly(Volume.Space.MNI, Vec3.Y, 2.4);
  }

  @Test
  void paintingIsSilentAndFilteringIsAccepted() {
    Grid grid = read(each(head(), OpenImageTest::paint)).grid();
    assertThat(messages.warnings()).isEmpty();
    for (Consumer<ImageProcessor> filter :
        List.<Consumer<ImageProcessor>>of(
            ImageProcessor::smooth,
            p -> p.blurGaussian(3),
            ImageProcessor::medianFilter,
            ImageProcessor::invert,
            p -> p.gamma(0.5),
            p -> p.threshold(60),
            p -> p.multiply(0.5),
            ImageProcessor::erode,
            ImageProcessor::dilate,
            ImageProcessor::findEdges,
            ImageProcessor::sharpen)) {
      assertThat(read(each(head(), filter)).grid()).isEqualTo(grid);
    }
  }

  @Test
  void aFlipIsRefusedAlsoAfterPaintingOrFiltering() {
    for (Consumer<ImageProcessor> edit :
        List.<Consumer<ImageProcessor>>of(
            p -> {},
            OpenImageTest::paint,
            p -> p.blurGaussian(2),
            ImageProcessor::invert,
            p -> p.threshold(60))) {
      for (Consumer<ImageProcessor> flip :
          List.<Consumer<ImageProcessor>>of(
              ImageProcessor::flipHorizontal,
              ImageProcessor::flipVertical,
              p -> p.setPixels(p.rotateLeft().getPixels()))) {
        ImagePlus image =
            each(
                each(head(), edit),
                p -> {
                  ImageProcessor copy = p.duplicate();
                  flip.accept(copy);
                  p.insert(copy, 0, 0);
                });
        assertThatThrownBy(() -> read(image)).hasMessageContaining("was flipped");
      }
    }
  }

  @Test
  void aShiftOrRotationInPlaceIsRefused() {
    for (Consumer<ImageProcessor> move :
        List.<Consumer<ImageProcessor>>of(
            p -> p.translate(1, 0),
            p -> p.translate(-3, 4),
            p -> p.rotate(4),
            p -> p.rotate(-15))) {
      assertThatThrownBy(
              () ->
                  read(
                      each(
                          head(),
                          p -> {
                            p.setBackgroundValue(0);
                            move.accept(p);
                          })))
          .hasMessageContaining("place in the head is lost");
    }
  }

  @Test
  void aCropIsFollowedUnlessItWasFlipped() {
    ImagePlus image = VolumeImage.of("marked", Volumes.marked());
    image.setRoi(2, 3, 11, 15);
    ImagePlus cropped = new Duplicator().run(image, 1, 1, 1, 14, 1, 1);
    assertMarked(read(cropped));
    assertThatThrownBy(() -> read(each(cropped, ImageProcessor::flipHorizontal)))
        .hasMessageContaining("plain crop");
  }

  @Test
  void labelsGetAColourEachAndAScanStaysGrey() {
    Volume marked = Volumes.marked();
    float[] labels = new float[marked.values().length];
    IntStream.range(0, labels.length).forEach(i -> labels[i] = Math.floorDiv(i, 1200));
    assertThat(
            VolumeImage.of("labels", Volume.of(marked.grid(), labels)).getProcessor().isColorLut())
        .isTrue();
    assertThat(VolumeImage.of("scan", marked).getProcessor().isColorLut()).isFalse();
  }

  @Test
  void pointsAreGivenInTheWorldWithTheirOwnSlices() {
    ImagePlus image = VolumeImage.of("marked", Volumes.marked());
    assertThat(OpenImage.points(image, messages)).isEmpty();
    PointRoi roi = new PointRoi();
    roi.addPoint(4, 8, 10);
    roi.addPoint(0, 23, 1);
    image.setRoi(roi);
    Points points = OpenImage.points(image, messages).orElseThrow().positions();
    assertThat(points.get(0).distance(Volumes.marker(Volumes.marked()))).isLessThan(1e-6);
    assertThat(points.get(1).distance(Volumes.marked().grid().position(0))).isLessThan(1e-6);
  }

  /**
   * The voxels as they are stored, at twice their values, as a reader that does not scale gives
   * them.
   */
  private static ImagePlus foreign(Volume volume, String info) {
    Grid grid = volume.grid();
    ImageStack stack = ImageStack.create(grid.nx(), grid.ny(), grid.nz(), 32);
    stack.setVoxels(0, 0, 0, grid.nx(), grid.ny(), grid.nz(), volume.values());
    ImagePlus image = each(new ImagePlus("foreign", stack), p -> p.multiply(2));
    image.setProperty("Info", info);
    return image;
  }

  @Test
  void anImageOfBioFormatsIsPlacedAndScaledByItsFile() {
    Volume stored = Volumes.inEveryOrder(Volumes.marked()).get(13);
    Nifti.write(folder.resolve("t1.nii"), stored);
    ImagePlus image = foreign(stored, "Location = " + folder.resolve("t1.nii"));
    assertMarked(read(image));
    assertThat(read(image).values()).isEqualTo(stored.values());
    assertThatThrownBy(() -> read(each(image, ImageProcessor::flipHorizontal)))
        .hasMessageContaining("was flipped");
  }

  @Test
  void withoutItsFileAnImageOfBioFormatsIsPlacedByItsKeysWithAWarning() {
    Grid grid = Volumes.marked().grid();
    double[] affine = Volumes.numbers(grid);
    String nifti =
        IntStream.range(0, 12)
            .mapToObj(
                k -> "Affine transform " + "XYZ".charAt(k % 3) + "[" + k / 3 + "] = " + affine[k])
            .collect(Collectors.joining("\n"));
    assertMarked(read(foreign(Volumes.marked(), nifti)));
    assertThatThrownBy(() -> read(foreign(Volumes.marked(), " SizeX = 30\n" + nifti)))
        .hasMessageContaining("not of the size");
    Function<Vec3, String> patient = v -> -v.x() + "\\" + -v.y() + "\\" + v.z();
    String dicom =
        IntStream.range(0, 14)
                .mapToObj(
                    z ->
                        "0020,0032 Image Position (Patient) #"
                            + (z + 1)
                            + " = "
                            + patient.apply(grid.position(z * 480)))
                .sorted()
                .collect(Collectors.joining("\n"))
            + "\n0020,0037 Image Orientation (Patient) #1 = "
            + patient.apply(grid.step(0).unit())
            + "\\"
            + patient.apply(grid.step(1).unit())
            + "\n0028,0030 Pixel Spacing = 2.5\\2";
    assertMarked(read(foreign(Volumes.marked(), dicom)));
    assertThat(messages.warnings())
        .hasSize(2)
        .allMatch(warning -> warning.contains("header's text alone"));
  }

  @Test
  void aSeriesThatOnlyBioFormatsDecodesIsPlacedAndScaledByItsHeaders() throws IOException {
    Volume marked = Volumes.marked();
    Grid grid = marked.grid();
    Path file = DicomFiles.series(folder, marked, "1.2.840.10008.1.2.4.80", 1).get(3);
    // It gives the stored numbers by instance number, which here runs against the positions.
    int area = grid.nx() * grid.ny();
    float[] stored = new float[grid.size()];
    IntStream.range(0, stored.length)
        .forEach(
            i -> stored[i] = marked.values()[(grid.nz() - 1 - i / area) * area + i % area] - 100);
    ImagePlus image =
        foreign(
            Volume.of(grid, stored),
            "Location = "
                + file
                + "\n"
                + "0020,0032 Image Position (Patient) = 1\\2\\3\n"
                + "0020,0037 Image Orientation (Patient) = 1\\0\\0\\0\\1\\0\n"
                + "0028,0030 Pixel Spacing = 1\\1");
    assertMarked(read(image));
    assertThat(read(image).resampled(grid, true).values())
        .containsExactly(marked.values(), within(1e-3f));
    assertThat(messages.warnings()).allMatch(warning -> warning.contains("not flipped"));
    Files.delete(file);
    assertThatThrownBy(() -> read(image)).hasMessageContaining("position of only one slice");
  }

  @Test
  void anNrrdWithNoUnitIsInMillimetresAndKeepsItsSides() throws IOException {
    Grid grid = Volumes.marked().grid();
    Function<Vec3, String> lps = v -> " (" + -v.x() + "," + -v.y() + "," + v.z() + ")";
    Path file =
        Files.writeString(
            folder.resolve("t1.nrrd"),
            "NRRD0004\nspace: left-posterior-superior\nsizes: "
                + grid.nx()
                + " "
                + grid.ny()
                + " "
                + grid.nz()
                + "\nspace directions:"
                + lps.apply(grid.step(0))
                + lps.apply(grid.step(1))
                + lps.apply(grid.step(2))
                + "\nspace origin:"
                + lps.apply(grid.position(0))
                + "\n\n");
    ImagePlus image = foreign(Volumes.marked(), "Location = " + file);
    image.getCalibration().setUnit("micron");
    image.getCalibration().pixelWidth = 1.2;
    assertMarked(read(image));
    Files.writeString(file, "NRRD0004\nspacings: 1.2 1 1\n\n");
    assertThat(read(image).grid().step(0).norm()).isCloseTo(1.2, within(1e-9));
    assertThat(messages.warnings()).last().asString().contains("microns");
  }

  @Test
  void aFileThatNoReaderKnowsGoesToBioFormatsWhereThereIsOne() throws IOException {
    Path file = Files.writeString(folder.resolve("scan.nrrd"), "NRRD0004");
    Outcome.of("describe", "--input", file).refused(1, "no reader knows");
    Path options =
        Files.writeString(
            folder.resolve("ImporterOptions.java"),
            """
            package loci.plugins.in; public class ImporterOptions { public String id; public boolean windowless;
              public void setId(String s) { id = s; } public void setWindowless(boolean b) { windowless = b; }
              public void setQuiet(boolean b) {} public void setAutoscale(boolean b) {} public void setUpgradeCheck(boolean b) {} }
            """);
    Path entry =
        Files.writeString(
            folder.resolve("BF.java"),
            """
            package loci.plugins; public class BF {
              public static ij.ImagePlus[] openImagePlus(loci.plugins.in.ImporterOptions o) {
                if (!o.windowless || !o.id.endsWith("scan.nrrd")) throw new IllegalStateException();
                ij.ImagePlus image = ij.IJ.createImage("scan", 4, 5, 6, 8);
                image.getCalibration().setUnit("micron"); // As for any file with no unit.
                image.getCalibration().pixelWidth = 2;
                return new ij.ImagePlus[] {image}; } }
            """);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-d",
                    folder.toString(),
                    options.toString(),
                    entry.toString()))
        .isZero();
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader host = new URLClassLoader(new URL[] {folder.toUri().toURL()}, usual)) {
      Thread.currentThread().setContextClassLoader(host);
      assertThat(Outcome.succeed("describe", "--input", file).out())
          .contains("4 x 5 x 6 voxels of 2 x", "unknown");
      assertThat(Outcome.succeed("describe", "--input", file, "--read", "axes=LPS").out())
          .contains("LPS");
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }
}
