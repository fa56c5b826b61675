package sulcus.io.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

class SourceFilesTest {
  @TempDir Path folder;

  @Test
  void sourcesAreReadAgainWhenAByteOrTheirFrameHasChanged() {
    for (double x : new double[] {1, 2}) {
      Vec3 place = new Vec3(x, 0, 0);
      SourceFiles.write(
          folder, SourceSpace.of(new Points(Frame.MRI, List.of(place)), List.of(Vec3.Z)));
      for (Frame frame : List.of(Frame.MRI, Frame.HEAD, Frame.MRI)) {
        assertThat(SourceFiles.read(folder, frame, SourceSpace.Placement.TABLE).positions())
            .isEqualTo(new Points(frame, List.of(place)));
      }
    }
  }
}
