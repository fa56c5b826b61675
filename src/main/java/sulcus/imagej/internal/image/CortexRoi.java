package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Roi;
import ij.plugin.filter.ThresholdToSelection;
import ij.plugin.frame.RoiManager;
import ij.process.ByteProcessor;
import java.awt.Rectangle;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.command.Host;
import sulcus.command.MacroOptions;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.inverse.Estimate;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.render.CorticalImage;

/**
 * A region of the cortex as an ROI. Its shape is what the estimate's stack shows of it, and its
 * properties, which ImageJ saves with it, hold all its sources, hidden ones too.
 */
public record CortexRoi(String name, Roi roi) implements Selections.Chosen {
  private static final String PLACES = "sulcus.places";
  private static final String INDICES = "sulcus.indices";
  private static final String RESULT = "sulcus.result";
  private static final String SHAPE = "sulcus.shape";

  /** Empty for any other ROI, and for one that has been moved or reshaped since. */
  public static Optional<CortexRoi> in(String name, Roi roi) {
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

  /** Some rows of a result's sources, which lie on a surface. */
  public static CortexRoi of(String name, Path result, SourceSpace sources, int[] rows) {
    CorticalImage layout =
        new CorticalImage(
            new SourceEstimate(
                sources, new double[1], Matrix.of(sources.size(), 1, (s, t) -> 0), "", "", ""));
    BitSet inside = new BitSet();
    Arrays.stream(rows).forEach(inside::set);
    ByteProcessor mask =
        new ByteProcessor((int) layout.image().dimension(0), (int) layout.image().dimension(1));
    for (int y = 0; y < mask.getHeight(); y++) {
      for (int x = 0; x < mask.getWidth(); x++) {
        int source = layout.source(x, y);
        mask.set(x, y, source >= 0 && inside.get(source) ? 255 : 0);
      }
    }
    mask.setThreshold(255, 255);
    Roi roi =
        Objects.requireNonNullElseGet(
            new ThresholdToSelection().convert(mask), () -> new Roi(0, 0, 1, 1));
    SourceSpace chosen = sources.select(rows);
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
        RESULT,
        Base64.getEncoder()
            .encodeToString(result.toAbsolutePath().toString().getBytes(StandardCharsets.UTF_8)));
    roi.setProperty(SHAPE, shape(roi));
    return new CortexRoi(name, roi);
  }

  /** Selects a result's sources, by their vertices or triangles, on the current image. */
  public static void select(String result, String indices) {
    ImagePlus image = WindowManager.getCurrentImage();
    if (image == null) {
      throw new InputException(
          "No image is open. Open the stack of " + result + " with Open Brain Data first.");
    }
    Path folder = Workspace.SHARED.find(result).orElseGet(() -> new File(result).toPath());
    Manifest.read(folder);
    Contents contents = Results.read(folder, new Reading(Estimate.class, Map.of(), Monitor.SILENT));
    SourceSpace sources =
        contents
            .first(Estimate.class)
            .map(map -> map.sources().space())
            .orElseGet(
                () -> EstimateChoice.of(folder, contents, Optional.empty()).estimate().sources());
    Map<String, Integer> rowOf = new HashMap<>();
    IntStream.range(0, sources.size())
        .forEach(row -> rowOf.put(Integer.toString(sources.indices()[row]), row));
    int[] rows =
        Arrays.stream(indices.split(",", -1))
            .map(String::strip)
            .mapToInt(
                index ->
                    Optional.ofNullable(rowOf.get(index))
                        .orElseThrow(
                            () ->
                                InputException.in(
                                    folder,
                                    "it has no source \""
                                        + index
                                        + "\". Give indices from its positions.tsv, joined by"
                                        + " commas.")))
            .toArray();
    image.setRoi(of("region", folder, sources, rows).roi);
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
      throw new InputException("The ROI " + name + " is damaged. Delete it, and draw it again.");
    }
  }

  private String result() {
    return Workspace.SHARED.nameOf(
        new File(new String(decoded(RESULT), StandardCharsets.UTF_8)).toPath());
  }

  @Override
  public String opening() {
    return Selections.opening(result(), Host.Form.STACK);
  }

  @Override
  public String making() {
    return "call(\"sulcus.imagej.macro.Regions.select\", "
        + MacroOptions.literal(result())
        + ", "
        + MacroOptions.literal(String.valueOf(roi.getProperty(INDICES)))
        + ");\n";
  }
}
