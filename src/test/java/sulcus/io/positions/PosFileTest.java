package sulcus.io.positions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;

class PosFileTest {
  @TempDir Path folder;

  private Montage read(String text) throws IOException {
    return Fixtures.read(Files.writeString(folder.resolve("head.pos"), text))
        .first(Montage.class)
        .orElseThrow();
  }

  @Test
  void withoutFiducialsTheNoseLiesToTheFrontAndPzBehindCz() {
    Montage montage =
        Fixtures.read(Needs.data("formats/digitisers/testdata.pos"))
            .first(Montage.class)
            .orElseThrow();
    assertThat(montage.positions().frame()).isEqualTo(Frame.HEAD);
    assertThat(montage.names()).containsExactly("Cz", "Pz");
    assertThat(montage.positions().get(0).y() - montage.positions().get(1).y())
        .isBetween(60.0, 90.0);
    assertThat(montage.others())
        .hasSize(8)
        .allMatch(p -> p.position().y() > 90 && Math.abs(p.position().x()) < 5);
  }

  @Test
  void repeatedPointsAreAveragedAndCoilsStandInForFiducials() throws IOException {
    String coils = "HPI-N 10 0 1\nHPI-L 0 7 1\nHPI-R 0 -7 1\nHPI-N 10.2 0 1\n";
    String rest = "3\n1\tC3\t0\t6\t9\n2\t\t5\t0\t10\n3,-8,0,5\n4 0 -6 9 0 0 1\n";
    Montage both = read(rest + "Nasion 9 0 0\nLPA 0 7 0\nRPA 0 -7 0\nNasion 9.4 0 0\n" + coils);
    assertThat(both.landmarks().orElseThrow().nasion().x()).isCloseTo(92, within(1e-9));
    assertThat(both.others().stream().filter(p -> p.kind() == DigitisedPoint.Kind.HEAD_COIL))
        .hasSize(3);
    assertThat(both.others().stream().filter(p -> p.kind() == DigitisedPoint.Kind.HEAD_SHAPE))
        .hasSize(3);
    Montage onHead = MontageAlignment.toHead(read(rest + coils), "head.pos", Monitor.SILENT);
    assertThat(onHead.positions().get(0).distance(new Vec3(-60, 0, 80))).isLessThan(1e-9);
  }
}
