package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.fmri.Prior;
import sulcus.geometry.Volume;
import sulcus.io.nifti.Nifti;
import sulcus.testing.DicomFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.RealImageJ;
import sulcus.testing.Volumes;

/** A marker on the left of a volume, through real ImageJ. */
class VolumesIT {
  private static final String OPEN =
      """
      function scan() { close('*'); run('Open Brain Data...', 'input=[' + dir + 'marked.nii]'); }
      function keep(name) { run('Convert Brain Data...', 'input=[' + getTitle() + '] output=[' + dir + name + '.nii]'); }
      scan();
      """;

  @TempDir Path folder;

  @BeforeEach
  void saveTheScan() {
    Nifti.write(folder.resolve("marked.nii"), Volumes.inEveryOrder(Volumes.marked()).get(29));
  }

  @Test
  void aMarkerKeepsItsPlaceThroughEditsTiffAndImageJsDicomReader() throws IOException {
    List<Path> files =
        DicomFiles.series(folder.resolve("ordered"), Volumes.marked(), DicomFiles.EXPLICIT, 1);
    for (int k = 0; k < files.size(); k++) {
      Files.move(files.get(k), files.get(k).resolveSibling((100 + k) + ".dcm"));
    }
    String printed =
        RealImageJ.batch(
            OPEN
                + """
                setSlice(10); print('marker', getPixel(4, 8));
                run('Duplicate...', 'title=[my copy] duplicate');
                setColor(200); fillRect(12, 12, 3, 3); keep('painted');
                saveAs('Tiff', dir + 'saved.tif'); close('*'); open(dir + 'saved.tif'); keep('reopened');
                run('32-bit'); run('Gaussian Blur...', 'sigma=0.4 stack'); keep('filtered');
                scan(); makeRectangle(2, 3, 11, 15); run('Crop'); keep('cropped');
                scan(); makeRectangle(1, 2, 15, 15); run('Duplicate...', 'title=part duplicate'); keep('part');
                close('*'); File.openSequence(dir + 'ordered'); keep('sequence');
                run('Duplicate...', 'title=bare duplicate'); keep('keys');
                """,
            folder);
    assertThat(printed).contains("marker 250").doesNotContain("Error");
    for (String name :
        List.of(
            "painted.nii",
            "saved.tif",
            "reopened.nii",
            "filtered.nii",
            "cropped.nii",
            "part.nii",
            "sequence.nii",
            "keys.nii")) {
      Volume volume = Fixtures.read(folder.resolve(name)).first(Volume.class).orElseThrow();
      assertThat(Volumes.marker(volume).distance(Volumes.marker(Volumes.marked())))
          .as(name)
          .isLessThan(1e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run('Flip Horizontally', 'stack');",
        "run('Flip Z');",
        "run('Size...', 'width=40 height=48 depth=14 interpolation=None');"
      })
  void anEditThatMovesVoxelsStopsTheMacro(String edit) throws IOException {
    assertThat(RealImageJ.batch(OPEN + edit + " keep('edited'); print('went on');", folder))
        .contains("place in the head is lost")
        .doesNotContain("went on");
    assertThat(folder.resolve("edited.nii")).doesNotExist();
  }

  @Test
  void aReslicedImageHasNoKnownSides() throws IOException {
    assertThat(
            RealImageJ.batch(
                OPEN + "run('Reslice [/]...', 'start=Left avoid'); keep('resliced');", folder))
        .contains("which way its axes point");
    assertThat(
            Fixtures.read(folder.resolve("resliced.nii")).first(Volume.class).orElseThrow().space())
        .isEqualTo(Volume.Space.UNKNOWN);
  }

  @Test
  void anFmriMapOpensReadableAndItsThresholdMakesThePrior() throws IOException {
    Path prior = folder.resolve("prior");
    String printed =
        RealImageJ.drive(VolumeDriver.class, Needs.data("fmri/image_10426.nii.gz"), prior);
    assertThat(printed)
        .contains(
            "slice 24, scrollbar 24",
            "slice 3, scrollbar 3",
            "zoom 6.0",
            "marks [L, R]",
            "peak in the upper half true",
            "preferences changed false",
            "..-3, is used",
            "selectImage(\"image_10426.nii.gz\");\nsetThreshold(-1.0E30, -3.0);");
    Prior made = Fixtures.read(prior).first(Prior.class).orElseThrow();
    assertThat(made.sources().positions().get(made.peak()).x()).isLessThan(-20);
    assertThat(prior.resolve("sulcus.json"))
        .content()
        .contains("\"sign\": \"decrease\"", "\"threshold\": \"3\"");
  }

  @Test
  void aSubjectFolderOpensAsAPicture() throws IOException {
    assertThat(
            RealImageJ.batch(
                "run('Open Brain Data...', 'input=["
                    + Needs.data("anatomy/fsaverage5")
                    + "]'); print(getTitle(), bitDepth());",
                folder))
        .contains("Surface of fsaverage5 24");
  }
}
