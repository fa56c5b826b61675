package sulcus.io.nifti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.InputException;
import sulcus.core.UsageException;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Axes;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.mgh.Mgh;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Peer;
import sulcus.testing.Volumes;

/** NIfTI, Analyze and MGH files, against NiBabel. */
class VolumeFilesTest {
  /** For each file: its affine, its shape, and a sum that depends on where each value is. */
  private static final String READ =
      """
      import nibabel as nib
      found = {}
      for path in args:
          image = nib.load(path)
          values = np.nan_to_num(image.get_fdata().ravel(order='F'))
          found[path] = dict(affine=image.affine[:3].T.ravel(), size=values.size,
                             sum=float(values @ (np.arange(values.size) % 1009)))
          if hasattr(image, 'get_qform') and image.header['qform_code']:
              found[path]['qform'] = image.get_qform()[:3].T.ravel()
      answer(**found)
      """;

  private static final String MAKE =
      """
      import os, nibabel as nib, scipy.io
      os.chdir(args[0])
      values = np.arange(120).reshape(3, 4, 5, 2)
      las = np.array([[-2, 0, 0, 9], [0, 2.9544, -0.6946, -7], [0, 0.5209, 3.9392, 5], [0, 0, 0, 1]])
      for kind in 'u1 i1 u2 i2 u4 i4 u8 i8 f4 f8'.split():
          for order, version in (('<', nib.Nifti1Image), ('>', nib.Nifti2Image), ('>', nib.Nifti1Pair)):
              header = version.header_class(endianness=order)
              header.set_data_dtype(kind)
              ending = '.img' if version is nib.Nifti1Pair else '.nii'
              version(values * 0.37 - 5, las, header).to_filename(f'same-{kind}-{version.__name__}{ending}')
      nib.Nifti2Pair(values.astype('f4'), las).to_filename('same-pair.hdr.gz')
      nib.Spm2AnalyzeImage(values.astype('i2'), las).to_filename('same-spm.img')
      nib.MGHImage(values.astype('i4'), las).to_filename('same.mgh')
      nib.AnalyzeImage(values.astype('i2'), las).to_filename('analyze.hdr')
      def save(name, sform, qform, change=lambda header: None):
          image = nib.Nifti1Image(values.astype('f4'), None)
          image.header.set_qform(qform, 1)
          image.header.set_sform(sform, 1)
          change(image.header)
          image.to_filename(name)
      save('same-qform.nii', las, las, lambda h: h.set_sform(np.eye(4), 0))
      save('mirrored.nii', las, np.diag([-1, 1, 1, 1]) @ las)
      save('blank.nii', las, np.diag([2, 3, 4, 1]))
      save('turned.nii', las, np.diag([-1, -1, 1, 1]) @ las)
      save('singular.nii', np.zeros((4, 4)), las)
      def units(header):
          header.set_xyzt_units('meter', 'msec')
          header['pixdim'][4] = 2400
      metres = np.diag([1e-3, 1e-3, 1e-3, 1]) @ las
      save('metres.nii', metres, metres, units)
      save('t.nii', las, las, lambda h: h.set_intent('t test', (17,)))
      save('spm.nii', las, las, lambda h: h.__setitem__('descrip', 'SPM{T_[73.0]} - contrast 1'))
      """;

  private static final Vec3 FIRST_VOXEL = new Vec3(9, -7, 5);

  @TempDir static Path folder;

  private static synchronized Path made(String name) {
    if (!Files.exists(folder.resolve("spm.nii"))) {
      Peer.run(MAKE, folder);
    }
    return folder.resolve(name);
  }

  private static Volume read(Path file) {
    return read(file, "", new Messages());
  }

  private static Volume read(Path file, String options, Messages messages) {
    return Formats.read(file, new Reading(Volume.class, Reading.parseOptions(options), messages))
        .first(Volume.class)
        .orElseThrow();
  }

  private static void assertReadAsByPeer(Map<Path, Volume> volumes) {
    JsonObject peer = Peer.run(READ, volumes.keySet().toArray());
    volumes.forEach(
        (file, volume) -> {
          JsonObject expected = peer.getAsJsonObject(file.toString());
          for (String key :
              expected.has("qform") && file.toString().contains("written")
                  ? List.of("affine", "qform")
                  : List.of("affine")) {
            assertThat(Volumes.numbers(volume.grid()))
                .as("%s of %s", key, file)
                .containsExactly(Peer.numbers(expected.get(key)), within(2e-3));
          }
          float[] values = volume.values();
          assertThat(values).hasSize(expected.get("size").getAsInt());
          double sum =
              IntStream.range(0, values.length)
                  .mapToDouble(i -> Float.isNaN(values[i]) ? 0 : (double) values[i] * (i % 1009))
                  .sum();
          assertThat(sum)
              .as("values of %s", file)
              .isCloseTo(expected.get("sum").getAsDouble(), withinPercentage(1e-4));
        });
  }

  private static Map<Path, Volume> readAll(Path root, String pattern) throws IOException {
    try (Stream<Path> walk = Files.walk(root)) {
      return walk.filter(p -> p.getFileName().toString().matches(pattern))
          .collect(Collectors.toMap(p -> p, VolumeFilesTest::read));
    }
  }

  @Test
  void everyVolumeOfTheTestDataEqualsNiBabels() throws IOException {
    Map<Path, Volume> volumes = readAll(Needs.data(""), ".*\\.(nii|nii\\.gz|mgz)");
    assertThat(volumes).hasSizeGreaterThan(10);
    assertReadAsByPeer(volumes);
  }

  @Test
  void everyTypeByteOrderAndVersionEqualsNiBabels() throws IOException {
    Map<Path, Volume> volumes = readAll(made(""), "same.*\\.(nii|img|hdr\\.gz|mgh)");
    assertThat(volumes).hasSize(34);
    assertReadAsByPeer(volumes);
  }

  @Test
  void aMarkerKeepsItsPlaceInAll48AxisOrdersAndEveryFormat() {
    Map<Path, Volume> written = new HashMap<>();
    for (Volume volume : Volumes.inEveryOrder(Volumes.marked())) {
      for (String ending : List.of(".nii", ".nii.gz", ".mgz")) {
        Path file = folder.resolve("written-" + Axes.of(volume.grid()) + ending);
        if (ending.equals(".mgz")) {
          Mgh.write(file, volume);
        } else {
          Nifti.write(file, volume);
        }
        assertThat(Volumes.marker(read(file)).distance(Volumes.marker(Volumes.marked())))
            .isLessThan(1e-3);
        written.put(file, volume);
      }
    }
    assertThat(written).hasSize(3 * 48);
    assertReadAsByPeer(written);
  }

  @ParameterizedTest
  @CsvSource({"255, 1", "-1, 2", "256, 2", "40000, 4", "0.5, 4", "NaN, 4"})
  void writingLosesNothingAndTakesTheSmallestType(float value, int bytes) throws IOException {
    Grid grid = Volumes.marked().grid();
    float[] values = new float[2 * grid.size()];
    values[7] = value;
    Path file = folder.resolve("kept" + value + ".nii");
    Statistic statistic = new Statistic(Statistic.Kind.T, 31);
    Nifti.write(
        file, new Volume(grid, values, Volume.Space.MNI, new Vec3(-5.25, 9, 27.5), 2.4), statistic);
    Volume back = read(file);
    assertThat(Files.size(file)).isEqualTo(352L + (long) bytes * values.length);
    assertThat(Arrays.equals(back.values(), values)).isTrue();
    assertThat(back.space()).isEqualTo(Volume.Space.MNI);
    assertThat(back.surfaceOffset()).isEqualTo(new Vec3(-5.25, 9, 27.5));
    assertThat(back.frameSeconds()).isEqualTo(2.4);
    assertThat(Fixtures.read(file).all(Statistic.class)).containsExactly(statistic);
  }

  @Test
  void theSurfaceOffsetIsThatBetweenNiBabelsTwoFrames() {
    Path file = Needs.data("meg-eeg-sample/brain.mgz");
    JsonObject peer =
        Peer.run(
            """
            import nibabel as nib
            header = nib.load(args[0]).header
            answer(offset=(header.get_vox2ras() @ np.linalg.inv(header.get_vox2ras_tkr()))[:3, 3])
            """,
            file);
    assertThat(read(file).surfaceOffset().toArray())
        .containsExactly(Peer.numbers(peer.get("offset")), within(1e-3));
  }

  @Test
  void mirroredAffinesAreRefusedUntilOneIsChosen() {
    Path file = made("mirrored.nii");
    assertThatThrownBy(() -> read(file))
        .hasMessageContainingAll("LAS", "RAS", "‘reading option’ affine=sform");
    assertThat(Axes.of(read(file, "affine=sform", new Messages()).grid())).isEqualTo("LAS");
    assertThat(Axes.of(read(file, "affine=qform", new Messages()).grid())).isEqualTo("RAS");
  }

  @ParameterizedTest
  @CsvSource({
    "blank.nii, never filled in",
    "turned.nii, The sform is used",
    "singular.nii, no usable sform"
  })
  void aContradictionThatCanBeSettledIsToldOf(String name, String told) {
    Messages messages = new Messages();
    assertThat(read(made(name), "", messages).grid().position(0)).isEqualTo(FIRST_VOXEL);
    assertThat(messages.warnings()).singleElement().asString().contains(told);
  }

  @Test
  void metresAndMillisecondsAreConverted() {
    Volume volume = read(made("metres.nii"));
    assertThat(volume.grid().position(0).distance(FIRST_VOXEL)).isLessThan(1e-4);
    assertThat(volume.grid().voxelMm3()).isCloseTo(24, within(0.01));
    assertThat(volume.frameSeconds()).isEqualTo(2.4);
  }

  @Test
  void analyzeHasNoSidesUntilTheyAreGiven() {
    Volume bare = read(made("analyze.hdr"));
    assertThat(bare.space()).isEqualTo(Volume.Space.UNKNOWN);
    Nifti.write(folder.resolve("bare.nii"), bare);
    Mgh.write(folder.resolve("bare.mgz"), bare);
    assertThat(Stream.of("bare.nii", "bare.mgz").map(n -> read(folder.resolve(n)).space()))
        .containsOnly(Volume.Space.UNKNOWN);
    Volume told = read(made("analyze.img"), "axes=pir", new Messages());
    assertThat(told.space()).isEqualTo(Volume.Space.SCANNER);
    assertThat(told.grid().step(2).unit().distance(Vec3.X)).isZero();
    assertThat(told.grid().step(0).unit().y()).isEqualTo(-1);
    assertThatThrownBy(() -> read(made("analyze.hdr"), "axes=LRS", new Messages()))
        .isInstanceOf(UsageException.class);
  }

  @Test
  void degreesOfFreedomComeFromTheIntentOrFromSpmsDescription() {
    assertThat(Fixtures.read(made("t.nii")).all(Statistic.class))
        .containsExactly(new Statistic(Statistic.Kind.T, 17));
    assertThat(Fixtures.read(made("spm.nii")).all(Statistic.class))
        .containsExactly(new Statistic(Statistic.Kind.T, 73));
  }

  @ParameterizedTest
  @CsvSource({
    "1200, ends before the data",
    "32000, 'more than 2,000,000,000 voxels'",
    "-3, a size of -3"
  })
  void aHeaderThatClaimsTooMuchIsRefused(short size, String told) throws IOException {
    Path file = folder.resolve("claims" + size + ".nii");
    Nifti.write(file, Volumes.marked());
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    Files.write(file, bytes.putShort(42, size).putShort(44, size).putShort(46, size).array());
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), told);
  }
}
