package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.SurfaceHead;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Surface;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.surface.SubjectFolder;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

/** {@code describe} and {@code convert} on volumes and surfaces. */
class AnatomyConversionTest {
  @TempDir Path folder;

  private Path convert(Path input, String name) {
    Outcome.succeed("convert", "--input", input, "--output", folder.resolve(name));
    return folder.resolve(name);
  }

  @Test
  void thePeersReadConvertedAnatomyAsTheyReadTheOriginals() {
    List<Path> files = new ArrayList<>();
    String[][] pairs = {
      {"fmri/image_10426.nii.gz", "map.mgz"},
      {"formats/images/rh.aparc.annot.gii", "rh.label.gii"},
      {"anatomy/fsaverage5/lh.white", "lh.surf"}
    };
    for (String[] pair : pairs) {
      files.addAll(List.of(Needs.data(pair[0]), convert(Needs.data(pair[0]), pair[1])));
    }
    JsonObject peer =
        Peer.run(
            """
            import nibabel as nib
            def regions(path):
                image = nib.load(path)
                names = image.labeltable.get_labels_as_dict()
                return [names.get(key) for key in image.darrays[0].data.tolist()]
            a, b = map(nib.load, args[0:2])
            c, d = map(nib.freesurfer.read_geometry, args[4:6])
            answer(same=[np.allclose(a.affine, b.affine), np.allclose(a.get_fdata(), b.get_fdata()),
                         regions(args[2]) == regions(args[3]), np.allclose(c[0], d[0]), np.array_equal(c[1], d[1])])
            """,
            files.toArray());
    assertThat(peer.get("same")).hasToString("[true,true,true,true,true]");
  }

  @Test
  void aBemAndATransformSurviveConversion() {
    Path bem = new SubjectFolder(Needs.data("meg-eeg-sample")).bem().orElseThrow();
    SurfaceHead head = Fixtures.read(bem).first(SurfaceHead.class).orElseThrow();
    SurfaceHead copy =
        Fixtures.read(convert(bem, "copy-bem.fif")).first(SurfaceHead.class).orElseThrow();
    assertThat(copy.conductivities()).isEqualTo(head.conductivities());
    assertThat(
            Fixtures.read(convert(bem, "head.surf"))
                .first(Surface.class)
                .orElseThrow()
                .mesh()
                .volume())
        .isCloseTo(head.scalp().volume(), withinPercentage(1e-3));
    assertThat(
            Fixtures.read(folder.resolve("head-inner-skull.surf"))
                .first(Surface.class)
                .orElseThrow()
                .mesh()
                .volume())
        .isCloseTo(head.innerSkull().volume(), withinPercentage(1e-3));
    FifAnatomy.write(
        folder.resolve("a-trans.fif"),
        Transform.translation(Frame.HEAD, Frame.SURFACE, new Vec3(1, 2, 3)));
    assertThat(
            Outcome.succeed(
                    "describe", "--input", convert(folder.resolve("a-trans.fif"), "b-trans.fif"))
                .out())
        .contains("shift (1, 2, 3)");
  }

  @Test
  void describeTellsSizesSidesAndTheParts() {
    assertThat(Outcome.succeed("describe", "--input", Needs.data("fmri/image_10426.nii.gz")).out())
        .contains("53 x 63 x 46 voxels of 3 x 3 x 3 mm", "LAS");
    assertThat(Outcome.succeed("describe", "--input", Needs.data("anatomy/fsaverage5")).out())
        .contains("lh.white", "20484 vertices");
  }

  @Test
  void whatAnOutputCannotHoldIsRefusedAndNothingIsWritten() {
    Outcome.of(
            "convert",
            "--input",
            Needs.data("anatomy/fsaverage5/lh.white"),
            "--output",
            folder.resolve("a.nii"))
        .refused(1, "no volume", ".gii");
    Outcome.of(
            "convert",
            "--input",
            Needs.data("fmri/image_10426.nii.gz"),
            "--output",
            folder.resolve("a.edf"))
        .refused(1, "a.edf", ".nii.gz");
    assertThat(folder).isEmptyDirectory();
  }
}
