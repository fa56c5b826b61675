package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Limit;
import sulcus.geometry.Volume;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.testing.Bids;
import sulcus.testing.DicomFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Released;
import sulcus.testing.Volumes;
import us.hebi.matlab.mat.format.Mat5;

/** Files that are empty, cut, mislabelled or oversized, or that point out of their folder. */
@Tag("small-heap")
class HostileFilesTest {
  private static final String SECRET = "Secret";

  @TempDir Path folder;

  static Stream<String> endings() {
    return Formats.readers().stream()
        .flatMap(reader -> reader.extensions().stream())
        .distinct()
        .sorted();
  }

  private String refusal(Path file, String damage) {
    String name = String.valueOf(file.getFileName());
    Optional<String> message = new Specimen(file, List.of(file)).refusal(name + ", " + damage);
    assertThat(message)
        .as(name + ", " + damage)
        .get()
        .asString()
        .contains(name.replaceFirst("\\..*", ""));
    return message.orElseThrow();
  }

  /** The added zeros take no room on the disk. */
  private static Path grown(Path file, long size) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(size);
    }
    return file;
  }

  @ParameterizedTest
  @MethodSource("endings")
  void anEmptyAMislabelledAndAHugeFileAreRefusedByName(String ending) throws IOException {
    Path file = folder.resolve("given" + ending);
    assertThat(refusal(Files.createFile(file), "empty"))
        .containsAnyOf("empty", "missing", "not beside");
    byte[] noise = new byte[50_000];
    new SplittableRandom(1).nextBytes(noise);
    refusal(Files.write(file, noise), "noise");
    refusal(
        Files.writeString(file, "<html><body>The page was not found.</body></html>\n"),
        "a web page");
    refusal(
        Files.write(
            file,
            Files.readAllBytes(
                Released.input(
                    ending.contains("edf") || ending.contains("bdf")
                        ? "bold.nii.gz"
                        : "taps.edf"))),
        "another format");
    refusal(grown(Files.write(file, new byte[0]), 5L << 30), "5 GB of zeros");
  }

  /** Text may end anywhere and still be valid, and so may samples whose number no header gives. */
  @ParameterizedTest
  @MethodSource("sulcus.io.Specimen#makers")
  void aCutFileIsRefusedAndAGrownOneDoesNoHarm(Specimen.Maker maker) throws IOException {
    for (Specimen specimen : maker.in(folder)) {
      for (Path file : specimen.files()) {
        byte[] whole = Files.readAllBytes(file);
        String name = folder.relativize(file).toString();
        Files.write(file, Arrays.copyOf(whole, whole.length / 3));
        Optional<String> cut = specimen.refusal(name + ", cut");
        if (file.equals(specimen.input())
            && !name.matches(".*\\.([ct]sv|sfp|hpts|locs|ced|elp|pos|csd|[av]hdr)")) {
          assertThat(cut).as(name).isPresent();
        }
        grown(Files.write(file, whole), 5L << 30);
        specimen.refusal(name + ", grown");
        Files.write(file, whole);
      }
    }
  }

  private Path bomb(String name, byte[] start) throws IOException {
    ByteArrayOutputStream zeros = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zeros)) {
      out.write(new byte[1 << 24]);
    }
    // Gzip files may follow each other; these unpack to 34 GB.
    try (OutputStream file = Files.newOutputStream(folder.resolve(name));
        GZIPOutputStream out = new GZIPOutputStream(file)) {
      out.write(start);
      out.finish();
      for (int i = 0; i < 2000; i++) {
        zeros.writeTo(file);
      }
    }
    return folder.resolve(name);
  }

  @Test
  void aFileThatUnpacksWithoutEndIsStopped() throws IOException {
    assertThat(refusal(bomb("bomb.edf.gz", Files.readAllBytes(Released.input("taps.edf"))), "bomb"))
        .contains("100 times its size");
    Nifti.write(folder.resolve("small.nii"), Volumes.marked());
    ByteBuffer header =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("small.nii")))
            .order(ByteOrder.LITTLE_ENDIAN);
    header.putShort(42, (short) 1000).putShort(44, (short) 1000).putShort(46, (short) 1000);
    assertThat(refusal(bomb("bomb.nii.gz", header.array()), "bomb"))
        .contains("1e9 voxels needs at least");
    assertThat(refusal(Files.write(folder.resolve("claim.nii"), header.array()), "claim"))
        .contains("ends before the data");
    assertThat(refusal(bomb("beyond.nii.gz", header.putShort(46, (short) 3000).array()), "bomb"))
        .contains("more than 2,000,000,000 voxels");
    Path zip = folder.resolve("bomb.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.setLevel(Deflater.BEST_SPEED);
      out.putNextEntry(new ZipEntry("1"));
      Files.copy(
          DicomFiles.enhanced(folder.resolve("1"), Volumes.marked(), DicomFiles.EXPLICIT), out);
      for (int i = 0; i < 200; i++) {
        out.write(new byte[1 << 20]);
      }
    }
    assertThat(refusal(zip, "bomb")).contains("needs at least");
  }

  @Test
  void eachLimitIsNamed() throws IOException {
    String names =
        IntStream.rangeClosed(0, 10_000).mapToObj(c -> "\tE" + c).collect(Collectors.joining());
    assertThat(
            refusal(
                Files.writeString(
                    folder.resolve("wide.tsv"),
                    "time" + names + "\n0" + "\t1".repeat(10_001) + "\n"),
                "wide"))
        .contains("10,000 channels");
    Outcome.succeed(
        "convert", "--input", Released.input("taps.edf"), "--output", folder.resolve("long.vhdr"));
    grown(folder.resolve("long.eeg"), 200L << 30);
    assertThat(refusal(folder.resolve("long.vhdr"), "long")).contains("2,000,000,000 samples");
    assertThat(
            refusal(
                Files.write(
                    folder.resolve("fine.surf"),
                    ByteBuffer.allocate(40)
                        .putInt(0xfffffe0a)
                        .put((byte) 10)
                        .putInt(20_000_000)
                        .array()),
                "fine"))
        .contains("10,000,000 vertices");
    ByteBuffer nested = ByteBuffer.allocate(20 * 101);
    IntStream.rangeClosed(0, 100)
        .forEach(i -> nested.putInt(i == 0 ? 100 : 104).putInt(3).putInt(4).putInt(0).putInt(1));
    assertThat(refusal(Files.write(folder.resolve("deep.fif"), nested.array()), "deep"))
        .contains("64 levels");
    refusal(
        Files.writeString(
            folder.resolve("deep.gii"), "<a>".repeat(100_000) + "</a>".repeat(100_000)),
        "deep");
    Path json =
        Files.writeString(Bids.place(folder, "deep/sulcus.json"), "{\"a\":".repeat(100_000));
    Outcome.of("describe", "--input", json.getParent()).refused(1, "sulcus.json");
    assertThat(Path.of("docs/limits.md"))
        .content()
        .contains(
            Arrays.stream(Limit.values())
                .map(limit -> String.format(Locale.ROOT, "| %,d |", limit.most()))
                .toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.label.gii | <GIFTI><LabelTable><Label Key='1'>&e;</Label></LabelTable><DataArray"
            + " Intent='NIFTI_INTENT_LABEL' Dimensionality='1' Dim0='1'"
            + " Encoding='ASCII'><Data>1</Data></DataArray></GIFTI>",
        "a.bvct | <List><Electrode><Name>&e;</Name><X>0</X><Y>0</Y><Z>90</Z></Electrode></List>",
        "a.xml |"
            + " <coordinates><sensors><sensor><name>&e;</name><type>0</type><x>0</x><y>0</y><z>9</z></sensor></sensors></coordinates>"
      })
  void xmlReadersResolveNoExternalEntityAndExpandNoEndlessOne(String name, String body)
      throws IOException {
    Path secret = Files.writeString(folder.resolve("other.txt"), SECRET);
    Path definitions =
        Files.writeString(folder.resolve("other.dtd"), "<!ENTITY e '" + SECRET + "'>");
    Path file = folder.resolve(name);
    assertThat(
            Outcome.succeed(
                    "describe", "--input", Files.writeString(file, body.replace("&e;", SECRET)))
                .out())
        .contains(SECRET);
    for (String type :
        List.of(
            "[<!ENTITY e SYSTEM '" + secret.toUri() + "'>]",
            "SYSTEM '" + definitions.toUri() + "'",
            "[<!ENTITY % p SYSTEM '" + definitions.toUri() + "'>%p;]")) {
      Outcome outcome =
          Outcome.of(
              "describe", "--input", Files.writeString(file, "<!DOCTYPE a " + type + ">" + body));
      assertThat(outcome.out() + outcome.err()).doesNotContain(SECRET, "unexpectedly");
    }
    String laughs =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    "<!ENTITY e"
                        + (i == 11 ? "" : i + 1)
                        + " '"
                        + ("&e" + i + ";").repeat(10)
                        + "'>")
            .collect(Collectors.joining());
    refusal(
        Files.writeString(file, "<!DOCTYPE a [<!ENTITY e0 'ha'>" + laughs + "]>" + body),
        "endless entity");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../", "..\\", "ABSOLUTE"})
  void aHeaderReachesNothingOutsideItsFolder(String way) throws IOException {
    String up = way.equals("ABSOLUTE") ? folder + "/" : way;
    Outcome.succeed(
        "convert",
        "--input",
        Released.input("taps.edf"),
        "--output",
        folder.resolve("outside.vhdr"));
    Path header =
        Files.writeString(
            Bids.place(folder, "in/a.vhdr"),
            Files.readString(folder.resolve("outside.vhdr"))
                .replace("=outside.", "=" + up + "outside."));
    assertThat(refusal(header, way)).contains("missing");
    Outcome.of(
            "describe",
            "--input",
            Files.writeString(
                header.resolveSibling("a.gii"),
                "<GIFTI><DataArray Dimensionality='1' Dim0='9' DataType='NIFTI_TYPE_FLOAT32'"
                    + " Encoding='ExternalFileBinary' ExternalFileName='"
                    + up
                    + "outside.eeg'/></GIFTI>"))
        .refused(1, "does not exist");
    Path set = header.resolveSibling("a.set");
    us.hebi.matlab.mat.types.MatFile variables =
        Mat5.newMatFile().addArray("data", Mat5.newString(up + "outside.eeg"));
    Map.of(
            "nbchan",
            1.0,
            "trials",
            1.0,
            "srate",
            100.0,
            "pnts",
            Files.size(folder.resolve("outside.eeg")) / 4.0)
        .forEach((key, value) -> variables.addArray(key, Mat5.newScalar(value)));
    Mat5.writeToFile(variables, set.toFile());
    assertThat(refusal(set, way)).contains("missing");
    Path result = Released.copy(Released.result("field"), folder.resolve("field"));
    Files.writeString(
        result.resolve(Manifest.FILE),
        Files.readString(result.resolve(Manifest.FILE))
            .replace("\"gain.npy\"", Manifest.json(up + "outside.eeg").toString()));
    Outcome.of("describe", "--input", result).refused(1, "outside its folder");
  }

  @Test
  void anArchiveIsNeverUnpackedSoItsNamesReachNothing() throws IOException {
    Path slice =
        DicomFiles.enhanced(folder.resolve("slice"), Volumes.marked(), DicomFiles.EXPLICIT);
    Path zip = Bids.place(folder, "in/scan.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (String name : List.of("../escaped", folder + "/escaped")) {
        out.putNextEntry(new ZipEntry(name));
        Files.copy(slice, out);
      }
    }
    assertThat(Fixtures.read(zip).first(Volume.class).orElseThrow().values())
        .isEqualTo(Volumes.marked().values());
    assertThat(Staging.contents(folder)).containsExactlyInAnyOrder("slice", "in/scan.zip");
  }
}
