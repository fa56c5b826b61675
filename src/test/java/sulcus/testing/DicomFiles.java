package sulcus.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Writes small DICOM files, straight from the standard's definitions. */
public final class DicomFiles {
  public static final String IMPLICIT = "1.2.840.10008.1.2";
  public static final String EXPLICIT = "1.2.840.10008.1.2.1";
  public static final String PATIENT = "Doe^Jane";
  public static final String BORN = "19700304";

  private final String syntax;
  private final ByteOrder order;
  private final Map<Integer, byte[]> elements = new TreeMap<>();

  private DicomFiles(String syntax) {
    this.syntax = syntax;
    order = syntax.equals("1.2.840.10008.1.2.2") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /**
   * A file for each slice and frame, named in a shuffled order; instance numbers run against the
   * positions.
   */
  public static List<Path> series(Path folder, Volume volume, String syntax, int number)
      throws IOException {
    Files.createDirectories(folder);
    Grid grid = volume.grid();
    List<Path> files = new ArrayList<>();
    for (int k = 0; k < grid.nz() * volume.frames(); k++) {
      DicomFiles file =
          common(volume, syntax, number)
              .text(0x00200013, "IS", k / grid.nz() * grid.nz() + grid.nz() - k % grid.nz());
      file.position(grid, k % grid.nz())
          .orientation(grid)
          .spacing(grid)
          .rescale()
          .pixels(volume, k, 1);
      files.add(file.save(folder.resolve("s" + number + "-" + k * 37 % 101)));
    }
    return files;
  }

  /** One enhanced multi-frame file. */
  public static Path enhanced(Path path, Volume volume, String syntax) throws IOException {
    Grid grid = volume.grid();
    Supplier<DicomFiles> item = () -> new DicomFiles(syntax);
    return common(volume, syntax, 1)
        .text(0x00280008, "IS", grid.nz())
        .sequence(
            0x52009229,
            List.of(
                item.get()
                    .sequence(0x00209116, List.of(item.get().orientation(grid)))
                    .sequence(0x00289110, List.of(item.get().spacing(grid)))
                    .sequence(0x00289145, List.of(item.get().rescale()))))
        .sequence(
            0x52009230,
            IntStream.range(0, grid.nz())
                .mapToObj(
                    z -> item.get().sequence(0x00209113, List.of(item.get().position(grid, z))))
                .toList())
        .pixels(volume, 0, grid.nz())
        .save(path);
  }

  private static DicomFiles common(Volume volume, String syntax, int number) {
    return new DicomFiles(syntax)
        .text(0x00080060, "CS", "MR")
        .text(0x0008103e, "LO", "scan" + number)
        .text(0x00100010, "PN", PATIENT)
        .text(0x00100030, "DA", BORN)
        .text(0x00180080, "DS", 2000)
        .text(0x0020000e, "UI", "1.2." + number)
        .text(0x00200011, "IS", number)
        .word(0x00280002, 1)
        .word(0x00280010, volume.grid().ny())
        .word(0x00280011, volume.grid().nx())
        .word(0x00280100, 16)
        .word(0x00280101, 12)
        .word(0x00280103, 1);
  }

  private DicomFiles position(Grid grid, int z) {
    Vec3 p = grid.position(grid.index(0, 0, z));
    return text(0x00200032, "DS", -p.x(), -p.y(), p.z());
  }

  private DicomFiles orientation(Grid grid) {
    Vec3 x = grid.step(0).unit();
    Vec3 y = grid.step(1).unit();
    return text(0x00200037, "DS", -x.x(), -x.y(), x.z(), -y.x(), -y.y(), y.z());
  }

  private DicomFiles spacing(Grid grid) {
    return text(0x00280030, "DS", grid.step(1).norm(), grid.step(0).norm());
  }

  private DicomFiles rescale() {
    return text(0x00281052, "DS", 100).text(0x00281053, "DS", 0.5);
  }

  private DicomFiles pixels(Volume volume, int first, int count) {
    int area = volume.grid().nx() * volume.grid().ny();
    int[] stored =
        IntStream.range(first * area, (first + count) * area)
            .map(i -> Math.round(2 * (volume.values()[i] - 100)) & 0xffff)
            .toArray();
    if (syntax.startsWith("1.2.840.10008.1.2.4") || syntax.endsWith(".5")) {
      byte[] packed =
          syntax.endsWith(".5")
              ? runLength(stored)
              : syntax.endsWith(".70") ? jpeg(stored, volume.grid().nx()) : new byte[64];
      elements.put(
          0x7fe00010,
          joined(
              head(0x7fe00010, "OB", -1),
              head(0xfffee000, "", 0),
              head(0xfffee000, "", packed.length),
              packed,
              head(0xfffee0dd, "", 0)));
      return this;
    }
    ByteBuffer bytes = ByteBuffer.allocate(2 * stored.length).order(order);
    Arrays.stream(stored).forEach(value -> bytes.putShort((short) value));
    return put(0x7fe00010, "OW", bytes.array());
  }

  private static byte[] runLength(int[] stored) {
    ByteBuffer out =
        ByteBuffer.allocate(64 + 4 * stored.length)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(2)
            .position(64);
    for (int segment = 0; segment < 2; segment++) {
      out.putInt(4 + 4 * segment, out.position());
      for (int i = 0, shift = 8 - 8 * segment; i < stored.length; i += 2) {
        byte a = (byte) (stored[i] >> shift);
        byte b = (byte) (stored[i + 1] >> shift);
        out.put(a == b ? new byte[] {-1, a} : new byte[] {1, a, b});
      }
    }
    return out.array();
  }

  /** Predicted from the left, with a code of five bits for each width of a difference. */
  private static byte[] jpeg(int[] stored, int columns) {
    StringBuilder bits = new StringBuilder();
    for (int i = 0; i < stored.length; i++) {
      int difference =
          (short) (stored[i] - (i == 0 ? 32768 : stored[i % columns == 0 ? i - columns : i - 1]));
      int width = 32 - Integer.numberOfLeadingZeros(Math.abs(difference));
      bits.append(Integer.toBinaryString(32 | width).substring(1));
      bits.append(
          Integer.toBinaryString(
                  1 << 16 | ((difference < 0 ? difference - 1 : difference) & 0xffff))
              .substring(17 - width % 16));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(
        HexFormat.of()
            .parseHex(
                String.format(
                        Locale.ROOT,
                        "ffd8ffc3000b10%04x%04x01011100",
                        stored.length / columns,
                        columns)
                    + "ffc4002400"
                    + "00000000110000000000000000000000"
                    + "000102030405060708090a0b0c0d0e0f10"
                    + "ffda0008010100010000"));
    bits.append("1111111");
    for (int at = 0; at + 8 <= bits.length(); at += 8) {
      int value = Integer.parseInt(bits.substring(at, at + 8), 2);
      out.writeBytes(value == 255 ? new byte[] {-1, 0} : new byte[] {(byte) value});
    }
    out.writeBytes(HexFormat.of().parseHex("ffd9"));
    return out.toByteArray();
  }

  private DicomFiles text(int tag, String form, Object... parts) {
    String text =
        Arrays.stream(parts)
            .map(p -> p instanceof Double d ? String.format(Locale.ROOT, "%.7f", d) : p.toString())
            .collect(Collectors.joining("\\"));
    return put(
        tag,
        form,
        (text + (form.equals("UI") ? "\0" : " ").repeat(text.length() % 2))
            .getBytes(StandardCharsets.US_ASCII));
  }

  private DicomFiles word(int tag, int value) {
    return put(tag, "US", ByteBuffer.allocate(2).order(order).putShort((short) value).array());
  }

  /** The sequence has a stated length, and its items end in a mark. */
  private DicomFiles sequence(int tag, List<DicomFiles> items) {
    return put(
        tag,
        "SQ",
        joined(
            items.stream()
                .map(item -> joined(head(0xfffee000, "", -1), item.body(), head(0xfffee00d, "", 0)))
                .toArray(byte[][]::new)));
  }

  private DicomFiles put(int tag, String form, byte[] value) {
    elements.put(tag, joined(head(tag, form, value.length), value));
    return this;
  }

  private byte[] head(int tag, String form, int length) {
    ByteBuffer head =
        ByteBuffer.allocate(12).order(order).putShort((short) (tag >> 16)).putShort((short) tag);
    if (syntax.equals(IMPLICIT) || form.isEmpty()) {
      head.putInt(length);
    } else if (form.matches("O.|SQ")) {
      head.put(form.getBytes(StandardCharsets.US_ASCII)).putShort((short) 0).putInt(length);
    } else {
      head.put(form.getBytes(StandardCharsets.US_ASCII)).putShort((short) length);
    }
    return Arrays.copyOf(head.array(), head.position());
  }

  private byte[] body() {
    return joined(elements.values().toArray(byte[][]::new));
  }

  private Path save(Path path) throws IOException {
    return Files.write(
        path,
        joined(
            new byte[128],
            "DICM".getBytes(StandardCharsets.US_ASCII),
            new DicomFiles(EXPLICIT).text(0x00020010, "UI", syntax).body(),
            body()));
  }

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}
