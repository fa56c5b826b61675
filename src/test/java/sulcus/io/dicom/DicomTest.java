package sulcus.io.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Axes;
import sulcus.io.Reading;
import sulcus.io.result.Results;
import sulcus.testing.DicomFiles;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Volumes;

/** Series that are written here with a known geometry, and real ones. */
class DicomTest {
  private static final Volume MARKED = Volumes.marked();

  @TempDir Path folder;

  private static Volume read(Path path, String options) {
    return Results.read(
            path, new Reading(Volume.class, Reading.parseOptions(options), Monitor.SILENT))
        .first(Volume.class)
        .orElseThrow();
  }

  private static void assertSame(Volume found, Volume expected) {
    assertThat(Volumes.numbers(found.grid()))
        .containsExactly(Volumes.numbers(expected.grid()), within(1e-4));
    assertThat(found.values()).isEqualTo(expected.values());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".1", ".2", ".5", ".4.70"})
  void signedRescaledObliqueSlicesAreOrderedByPositionInEachTransferSyntax(String ending)
      throws IOException {
    DicomFiles.series(folder, MARKED, DicomFiles.IMPLICIT + ending, 1);
    assertSame(read(folder, ""), MARKED);
  }

  @Test
  void aMarkerKeepsItsPlaceInAll48AxisOrders() throws IOException {
    for (Volume volume : Volumes.inEveryOrder(MARKED)) {
      Path series = folder.resolve(Axes.of(volume.grid()));
      DicomFiles.series(series, volume, DicomFiles.EXPLICIT, 1);
      assertThat(Volumes.marker(read(series, "")).distance(Volumes.marker(MARKED)))
          .isLessThan(1e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".1", ".2"})
  void anEnhancedFileHoldsAWholeVolume(String ending) throws IOException {
    assertSame(
        read(
            DicomFiles.enhanced(folder.resolve("all.dcm"), MARKED, DicomFiles.IMPLICIT + ending),
            ""),
        MARKED);
  }

  @Test
  void aTiltedGantryGivesAShearThatNiftiKeeps() throws IOException {
    Grid g = MARKED.grid();
    Volume tilted =
        Volume.of(
            new Grid(
                g.nx(),
                g.ny(),
                g.nz(),
                new Transform(
                    Frame.VOXEL,
                    Frame.MRI,
                    g.step(0),
                    g.step(1),
                    g.step(2).plus(g.step(1).times(0.4)),
                    g.position(0))),
            MARKED.values());
    DicomFiles.series(folder.resolve("ct"), tilted, DicomFiles.EXPLICIT, 1);
    Outcome.succeed(
        "convert", "--input", folder.resolve("ct"), "--output", folder.resolve("ct.nii"));
    assertSame(read(folder.resolve("ct.nii"), ""), tilted);
  }

  @Test
  void repeatedPositionsAreFramesButCopiesOfAFileAreNot() throws IOException {
    float[] values = Arrays.copyOf(MARKED.values(), 2 * MARKED.values().length);
    List<Path> files =
        DicomFiles.series(folder, Volume.of(MARKED.grid(), values), DicomFiles.EXPLICIT, 1);
    Files.copy(files.get(3), folder.resolve("copy"));
    assertSame(read(folder, ""), Volume.of(MARKED.grid(), values));
    assertThat(read(folder, "").frameSeconds()).isEqualTo(2);
    Files.delete(files.get(5));
    Outcome.of("describe", "--input", folder).refused(1, "Slices are missing");
  }

  @Test
  void oneOfSeveralSeriesIsChosenByNumberOrByOneOfItsFiles() throws IOException {
    Volume other = Volume.of(MARKED.grid(), new float[MARKED.values().length]);
    DicomFiles.series(folder, other, DicomFiles.EXPLICIT, 2);
    List<Path> files = DicomFiles.series(folder, MARKED, DicomFiles.EXPLICIT, 7);
    Outcome.of("describe", "--input", folder)
        .refused(1, "2 (MR scan2, 14 slices", "7 (MR scan7", "--read series=");
    Outcome.of("describe", "--input", folder, "--read", "series=3").refused(1, "no series 3");
    assertSame(read(folder, "series=2"), other);
    assertSame(read(files.get(4), ""), MARKED);
  }

  @Test
  void missingCutAndUnreadableSlicesAreRefused() throws IOException {
    List<Path> files = DicomFiles.series(folder.resolve("gap"), MARKED, DicomFiles.EXPLICIT, 1);
    Files.delete(files.get(6));
    Outcome.of("describe", "--input", folder.resolve("gap"))
        .refused(1, "after slice 6 of 13", "6 mm");
    Files.write(files.get(0), Arrays.copyOf(Files.readAllBytes(files.get(0)), 900));
    Outcome.of("describe", "--input", folder.resolve("gap"))
        .refused(1, files.get(0).toString(), "cut short");
    DicomFiles.series(folder.resolve("packed"), MARKED, DicomFiles.IMPLICIT + ".4.80", 1);
    Outcome.of("describe", "--input", folder.resolve("packed"))
        .refused(1, "1.2.840.10008.1.2.4.80", "uncompressed");
  }

  @Test
  void neitherNameNorBirthDateReachesAnOutput() throws IOException {
    DicomFiles.series(folder.resolve("scan"), MARKED, DicomFiles.EXPLICIT, 1);
    StringBuilder all =
        new StringBuilder(
            Outcome.succeed("describe", "--input", folder.resolve("scan")).toString());
    for (String name : List.of("t1.nii", "t1.mgh")) {
      all.append(
          Outcome.succeed(
              "convert", "--input", folder.resolve("scan"), "--output", folder.resolve(name)));
      all.append(Files.readString(folder.resolve(name), StandardCharsets.ISO_8859_1));
    }
    assertThat(all).contains("20 x 24 x 14").doesNotContain(DicomFiles.PATIENT, DicomFiles.BORN);
  }

  /**
   * The figures are those of NiBabel's DICOM wrapper, which needs a package that the peer lacks.
   */
  @Test
  void aSiemensMosaicIsCutIntoItsSlices() {
    Grid grid = read(Needs.data("formats/images/0.dcm"), "").grid();
    assertThat(List.of(grid.nx(), grid.ny(), grid.nz())).containsExactly(36, 36, 48);
    assertThat(grid.step(2).toArray()).containsExactly(new double[] {0, -0.0157, 3}, within(1e-3));
    assertThat(grid.position(0).distance(new Vec3(607.86, 627.88, -76.13))).isLessThan(1);
  }

  @Test
  void theZippedHeadLiesWhereItsFirstAndLastFilesSay() {
    Path zip = Needs.data("anatomy/dicom-head/dicoms.zip");
    Volume head = read(zip, "");
    Grid grid = head.grid();
    JsonObject peer =
        Peer.run(
            """
            import zipfile, struct
            archive = zipfile.ZipFile(args[0])
            corners, sums = [], []
            for name in ('dicoms/N2D_0001.dcm', 'dicoms/N2D_0200.dcm', 'dicoms/N2D_0384.dcm'):
                data = archive.read(name)
                at = data.index(struct.pack('<HH', 0x20, 0x32))
                length = struct.unpack_from('<H', data, at + (6 if data[at + 4:at + 6] == b'DS' else 4))[0]
                corners.append(np.array(data[at + 8:at + 8 + length].split(bytes([92])), float) * [-1, -1, 1])
                sums.append(np.frombuffer(data[-2 * int(args[1]):], '<i2').sum())
            answer(corners=np.ravel(corners), sums=sums)
            """,
            zip,
            grid.nx() * grid.ny());
    int[] slices = {0, 199, 383};
    assertThat(grid.nz()).isEqualTo(384);
    for (int k = 0; k < slices.length; k++) {
      int start = grid.index(0, 0, slices[k]);
      assertThat(grid.position(start).distance(Vec3.of(Peer.numbers(peer.get("corners")), 3 * k)))
          .isLessThan(0.01);
      assertThat(
              IntStream.range(start, start + grid.nx() * grid.ny())
                  .mapToDouble(i -> head.values()[i])
                  .sum())
          .isEqualTo(Peer.numbers(peer.get("sums"))[k]);
    }
  }
}
