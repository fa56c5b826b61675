package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Roi;
import ij.plugin.filter.ThresholdToSelection;
import ij.plugin.frame.RoiManager;
import ij.process.ByteProcessor;
import java.awt.Rectangle;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.command.MacroOptions;
import sulcus.core.InputException;
import sulcus.geometry.Vec3;

/**
 * A region of the cortex as an ROI. Its shape is what the estimate's stack shows of it, and its
 * properties, which ImageJ saves with it, hold all its sources, hidden ones too.
 */
public record CortexRoi(String name, Roi roi) implements Selections.Chosen {
  private static final String PLACES = "sulcus.places";
  private static final String INDICES = "sulcus.indices";
  private static final String OPENING = "sulcus.opening";
  private static final String SHAPE = "sulcus.shape";
  private static final Pattern OPENS =
      Pattern.compile("run\\(\"Open Brain Data\\.{3}\", \"(?:[^\"\\\\\\n]|\\\\.)*+\"\\);\\n");

  /** Empty for any other ROI, and for one that has been moved or reshaped since. */
  static Optional<CortexRoi> in(String name, Roi roi) {
    return roi.getProperty(PLACES) != null && shape(roi).equals(roi.getProperty(SHAPE))
        ? Optional.of(new CortexRoi(name, roi))
        : Optional.empty();
  }

  private static String shape(Roi roi) {
    Rectangle box = roi.getBounds();
    return box.x + "," + box.y + "," + box.width + "," + box.height;
  }

  /** Those that the ROI Manager holds. */
  public static List<CortexRoi> managed() {
    RoiManager manager = RoiManager.getInstance();
    return manager == null
        ? List.of()
        : Arrays.stream(manager.getRoisAsArray())
            .flatMap(roi -> in(String.valueOf(roi.getName()), roi).stream())
            .toList();
  }

  /** Some rows of the sources that an estimate's stack or hyperstack shows. */
  public static CortexRoi of(String name, ImagePlus image, int[] rows) {
    EstimateStack stack = (EstimateStack) image.getStack();
    SourceSpace chosen = stack.sources().select(rows);
    BitSet inside = new BitSet();
    Arrays.stream(rows).forEach(inside::set);
    ByteProcessor mask = new ByteProcessor(image.getWidth(), image.getHeight());
    for (int y = 0; y < mask.getHeight(); y++) {
      for (int x = 0; x < mask.getWidth(); x++) {
        int source = stack.source(x, y, image.getZ() - 1);
        mask.set(x, y, source >= 0 && inside.get(source) ? 255 : 0);
      }
    }
    mask.setThreshold(255, 255);
    Roi roi =
        Objects.requireNonNullElseGet(
            new ThresholdToSelection().convert(mask), () -> new Roi(0, 0, 1, 1));
    ByteBuffer places = ByteBuffer.allocate(3 * Double.BYTES * rows.length);
    chosen
        .positions()
        .list()
        .forEach(at -> places.putDouble(at.x()).putDouble(at.y()).putDouble(at.z()));
    roi.setName(name);
    roi.setProperty(PLACES, Base64.getEncoder().encodeToString(places.array()));
    roi.setProperty(
        INDICES,
        Arrays.stream(chosen.indices())
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(",")));
    // ImageJ takes a backslash in a saved property for an escape.
    roi.setProperty(
        OPENING,
        Base64.getEncoder().encodeToString(stack.opening().getBytes(StandardCharsets.UTF_8)));
    roi.setProperty(SHAPE, shape(roi));
    return new CortexRoi(name, roi);
  }

  /** Selects sources on the current image, by their vertices, triangles or table rows. */
  public static void select(String indices) {
    ImagePlus image = WindowManager.getCurrentImage();
    if (image == null || !(image.getStack() instanceof EstimateStack stack)) {
      throw new InputException(
          "The current image is not an estimate's stack. Open one with Open Brain Data first.");
    }
    int[] own = stack.sources().indices();
    Map<String, Integer> rowOf = new HashMap<>();
    IntStream.range(0, own.length).forEach(row -> rowOf.put(Integer.toString(own[row]), row));
    int[] rows =
        Arrays.stream(indices.split(",", -1))
            .map(String::strip)
            .mapToInt(
                index ->
                    Optional.ofNullable(rowOf.get(index))
                        .orElseThrow(
                            () ->
                                new InputException(
                                    "\""
                                        + image.getTitle()
                                        + "\" has no source \""
                                        + index
                                        + "\". Give the indices of its positions.tsv, joined by"
                                        + " commas.")))
            .toArray();
    image.setRoi(of("region", image, rows).roi);
  }

  @Override
  public List<Vec3> places() {
    DoubleBuffer numbers = ByteBuffer.wrap(decoded(PLACES)).asDoubleBuffer();
    List<Vec3> places = new ArrayList<>();
    while (numbers.remaining() >= 3) {
      places.add(new Vec3(numbers.get(), numbers.get(), numbers.get()));
    }
    return places;
  }

  private byte[] decoded(String key) {
    try {
      return Base64.getDecoder().decode(Objects.requireNonNullElse(roi.getProperty(key), ""));
    } catch (IllegalArgumentException e) {
      throw damaged();
    }
  }

  private InputException damaged() {
    return new InputException("The ROI " + name + " is damaged. Delete it, and draw it again.");
  }

  @Override
  public String opening() {
    String line = new String(decoded(OPENING), StandardCharsets.UTF_8);
    // An ROI from a file must not put lines of its own into a macro.
    if (!OPENS.matcher(line).matches()) {
      throw damaged();
    }
    return line;
  }

  @Override
  public String making() {
    return "call(\"sulcus.imagej.Regions.select\", "
        + MacroOptions.literal(String.valueOf(roi.getProperty(INDICES)))
        + ");\n";
  }
}
