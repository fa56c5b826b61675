package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.RoiDecoder;
import ij.io.RoiEncoder;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.geometry.Points;
import sulcus.imagej.internal.image.CortexRoi;
import sulcus.imagej.internal.image.EstimateStack;
import sulcus.imagej.internal.image.Selections;
import sulcus.inverse.SourceEstimate;
import sulcus.testing.Blobs;

/** Regions of the cortex as ImageJ's ROIs. */
class CortexRoiTest {
  @Test
  void aSavedRoiKeepsItsHiddenSourcesUntilItIsMoved() {
    SourceEstimate hand = Blobs.at(Blobs.LEFT_HAND, 2);
    Points all = hand.sources().positions();
    int[] rows =
        IntStream.range(0, all.size())
            .filter(row -> all.get(row).distance(Blobs.LEFT_HAND) < 20)
            .toArray();
    Path result = Path.of("a\\b c");
    ImagePlus stack = EstimateStack.of("hand", result, hand);
    Roi saved =
        RoiDecoder.openFromByteArray(
            RoiEncoder.saveAsByteArray(CortexRoi.of("hand", result, hand.sources(), rows).roi()));
    CortexRoi region = CortexRoi.in("hand", saved).orElseThrow();
    assertThat(region.places()).isEqualTo(all.select(rows).list());
    assertThat(region.opening()).isEqualTo(((EstimateStack) stack.getStack()).opening());
    assertThat(new Selections.Drawn("", stack, saved, 1).places())
        .isNotEmpty()
        .hasSizeLessThan(rows.length)
        .isSubsetOf(region.places());
    saved.setLocation(5, 5);
    assertThat(CortexRoi.in("hand", saved)).isEmpty();
  }
}
