package sulcus.render;

import java.awt.image.IndexColorModel;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;

/**
 * The colours of a scale, from its low end to its high end.
 *
 * @param name as {@link #named} takes it
 * @param colours evenly spaced, as 0xRRGGBB; none for Sulcus's own, which depend on whether values
 *     have a sign
 */
public record ColourTable(String name, List<Integer> colours) {
  public static final ColourTable USUAL = new ColourTable("sulcus", List.of());

  private static final List<String> NAMES =
      List.of(
          "sulcus",
          "fire",
          "ice",
          "spectrum",
          "grays",
          "red",
          "green",
          "blue",
          "cyan",
          "magenta",
          "yellow",
          "red-green");
  private static final int ENTRIES = 256;
  private static final int LONGEST_FILE = 1 << 16;

  public ColourTable {
    colours = List.copyOf(colours);
  }

  /** Sulcus's own, and those that are built into ImageJ. */
  public static List<String> names() {
    return NAMES;
  }

  /** One of the {@link #names}, or the path of an ImageJ .lut file. */
  public static ColourTable named(String text) {
    String name = Text.lower(text.strip());
    if (name.isEmpty() || name.equals(USUAL.name)) {
      return USUAL;
    }
    if (NAMES.contains(name)) {
      return builtIn(name);
    }
    if (!name.endsWith(".lut")) {
      throw new UsageException(
          "‘colours’ is \""
              + text
              + "\", but must be a .lut file or one of "
              + String.join(", ", NAMES)
              + ".");
    }
    return read(new File(text.strip()));
  }

  /** By reflection, since the core runs without ImageJ too. */
  private static ColourTable builtIn(String name) {
    try {
      IndexColorModel model =
          (IndexColorModel)
              Class.forName("ij.plugin.LutLoader")
                  .getMethod("getLut", String.class)
                  .invoke(null, name.replace("-", ""));
      return new ColourTable(
          name,
          IntStream.range(0, model.getMapSize())
              .mapToObj(k -> model.getRGB(k) & 0xffffff)
              .toList());
    } catch (ReflectiveOperationException e) {
      throw new InputException(
          "‘colours’ "
              + name
              + " is one of ImageJ's tables, and ImageJ is not at hand. Give a .lut file.",
          e);
    }
  }

  /** Three runs of 256 bytes, perhaps after a header; or lines that end in red, green and blue. */
  private static ColourTable read(File file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file.toPath())) {
      bytes = in.readNBytes(LONGEST_FILE);
    } catch (IOException e) {
      throw InputException.io("read", file.toPath(), e);
    }
    int first = bytes.length - 3 * ENTRIES;
    List<Integer> colours =
        first == 0 || first == 32
            ? IntStream.range(first, first + ENTRIES)
                .mapToObj(
                    k ->
                        (bytes[k] & 0xff) << 16
                            | (bytes[k + ENTRIES] & 0xff) << 8
                            | (bytes[k + 2 * ENTRIES] & 0xff))
                .toList()
            : Text.decode(bytes)
                .lines()
                .map(line -> Text.split(line, "[\\s,]+"))
                .filter(
                    cells ->
                        cells.size() >= 3
                            && cells.stream().allMatch(cell -> cell.matches("\\d{1,3}")))
                .map(
                    cells ->
                        cells.stream()
                            .skip(cells.size() - 3L)
                            .mapToInt(cell -> Math.min(255, Integer.parseInt(cell)))
                            .reduce(0, (rgb, part) -> rgb << 8 | part))
                .toList();
    if (colours.size() < 2) {
      throw InputException.in(
          file.toPath(),
          "it is not one of ImageJ's colour tables. Save one with File > Save As > LUT.");
    }
    return new ColourTable(file.getPath(), colours);
  }
}
