package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import ij.ImagePlus;
import ij.io.Opener;
import ij.process.StackStatistics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.render.CorticalImage;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

class ExportCommandTest {
  @TempDir static Path folder;
  private static Path estimate;
  private static SourceEstimate map;

  @BeforeAll
  static void makeAnEstimate() {
    estimate = Studies.tapEstimate();
    map = EstimateFiles.read(estimate);
  }

  @Test
  void nibabelAndMnePythonFindThePeakAtItsPlaceAndTime() {
    for (String name : List.of("map.nii.gz", "map.func.gii", "map.stc", "map.csv", "map.tsv")) {
      Outcome.succeed("export", "--estimate", estimate, "--output", folder.resolve(name));
    }
    JsonObject found =
        Peer.run(
            """
            import nibabel, os
            os.chdir(args[0])
            def top(values):
                return np.unravel_index(np.abs(values).argmax(), values.shape)
            image = nibabel.load('map.nii.gz')
            data = image.get_fdata()
            at = top(data)
            voxels = np.argwhere(data[..., at[3]] == data[at]).mean(0)
            peaks = dict(nifti=[*nibabel.affines.apply_affine(image.affine, voxels), image.header['toffset'] + at[3] * image.header.get_zooms()[3], data[at]])
            arrays = nibabel.load('map.func.gii').darrays
            data = np.array([array.data for array in arrays])
            t, vertex = top(data)
            peaks['gifti'] = [*nibabel.load('map.surf.gii').agg_data()[0][vertex], arrays[t].meta['Time'], data[t, vertex]]
            stc = mne.read_source_estimate('map')
            places = np.vstack([mne.read_surface(f'map-{side}.white')[0][vertices] for side, vertices in zip(('lh', 'rh'), stc.vertices)])
            assert places[:len(stc.vertices[0]), 0].mean() < -20 and len(places) == 6000
            row, t = top(stc.data)
            peaks['stc'] = [*places[row], stc.times[t], stc.data[row, t]]
            for name, comma in ('csv', ','), ('tsv', '\\t'):
                table = np.genfromtxt('map.' + name, delimiter=comma)
                row, t = top(table[1:, 4:])
                peaks[name] = [*table[row + 1, 1:4], table[0, t + 4], table[row + 1, t + 4]]
            answer(**{name: [float(v) for v in peak] for name, peak in peaks.items()})
            """,
            folder);
    SourceEstimate.Peak peak = map.peak();
    assertThat(found.asMap())
        .hasSize(5)
        .allSatisfy(
            (format, numbers) -> {
              double[] theirs = Peer.numbers(numbers);
              assertThat(Vec3.of(theirs, 0).distance(map.sources().positions().get(peak.source())))
                  .as(format)
                  .isLessThan(format.equals("nifti") ? 3 : 1e-3);
              assertThat(theirs[3]).as(format).isCloseTo(map.times()[peak.sample()], within(1e-6));
              assertThat(theirs[4] / peak.value()).as(format).isCloseTo(1, within(1e-6));
            });
  }

  @Test
  void theTiffHoldsTheViewsOfTheTimesAskedFor() throws IOException {
    Outcome.succeed(
        "export",
        "--estimate",
        estimate,
        "--time",
        "0.04,0.06",
        "--output",
        folder.resolve("map.tif"));
    ImagePlus stack = new Opener().openImage(folder.resolve("map.tif").toString());
    assertThat(stack.getNFrames()).isEqualTo(6);
    assertThat(stack.getCalibration().frameInterval).isCloseTo(0.004, within(1e-9));
    assertThat(stack.getCalibration().pixelWidth)
        .isCloseTo(new CorticalImage(map).pixelMm(), within(1e-5));
    assertThat(stack.getCalibration().getValueUnit()).isEqualTo("uV");
    assertThat(new StackStatistics(stack).min)
        .isCloseTo(1e6 * map.peak().value(), withinPercentage(0.01));
  }
}
