package sulcus.imagej.internal.image;

import com.google.gson.Gson;
import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.OvalRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.plugin.frame.Recorder;
import ij.plugin.frame.RoiManager;
import ij.process.FloatPolygon;
import java.awt.Point;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.command.Definition;
import sulcus.command.Host;
import sulcus.command.MacroOptions;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.imagej.internal.viewer.Windows;

/** The sources that ROIs on cortical images cover. */
public final class Selections {
  /** An ROI that stands for sources. */
  interface Chosen {
    String name();

    List<Vec3> places();

    /** The macro line that opens its image. */
    String opening();

    /** The macro lines that make it on that image. */
    String making();
  }

  /** An ROI on one slice, from 1, of a cortical image. */
  public record Drawn(String name, ImagePlus image, Roi roi, int slice) implements Chosen {
    @Override
    public String opening() {
      return stack().opening();
    }

    @Override
    public String making() {
      return (image.getNSlices() > 1 ? "Stack.setSlice(" + slice + ");\n" : "")
          + Selections.making(roi);
    }

    private EstimateStack stack() {
      return (EstimateStack) image.getStack();
    }

    /** The places of the sources that its pixels show. */
    @Override
    public List<Vec3> places() {
      if (!Arrays.equals(
          (float[]) image.getProcessor().getPixels(),
          (float[]) stack().getProcessor(image.getCurrentSlice()).getPixels())) {
        throw new InputException(
            "The image \""
                + image.getTitle()
                + "\" has been edited, and may no longer show where its sources are. Open it"
                + " again.");
      }
      return Arrays.stream(roi.getContainedPoints())
          .mapToInt(pixel -> stack().source(pixel.x, pixel.y, slice - 1))
          .filter(source -> source >= 0)
          .distinct()
          .sorted()
          .mapToObj(stack().sources().positions()::get)
          .toList();
    }
  }

  private Selections() {}

  /** By name: the current selection's, or those of the ROI Manager. */
  public static Map<String, List<Vec3>> places(boolean managed) {
    List<Chosen> drawn = managed ? managed() : current();
    Map<String, List<Vec3>> places = new LinkedHashMap<>();
    // ROIs of one name, as on several slices, make one region.
    drawn.forEach(
        each ->
            places.computeIfAbsent(each.name(), name -> new ArrayList<>()).addAll(each.places()));
    if (Recorder.record && !IJ.isMacro() && !drawn.isEmpty()) {
      record(macro(drawn, managed));
    }
    return places;
  }

  /** Gives the recorder macro lines, in whichever language it writes. */
  public static void record(String macro) {
    Recorder.recordString(
        Recorder.scriptMode() ? "IJ.runMacro(" + new Gson().toJson(macro) + ");\n" : macro);
  }

  /** The macro line that opens a result, by the name that a macro has for it, as an image. */
  public static String opening(String result, Host.Form form) {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("input", result);
    options.put("as", Text.id(form));
    return MacroOptions.call(Definition.of("open").label(), options) + "\n";
  }

  private static boolean isMap(ImagePlus image) {
    return image.getStack() instanceof EstimateStack;
  }

  /** The current image if it fits, or else the only one that does. */
  private static Optional<ImagePlus> image(Predicate<ImagePlus> fits) {
    ImagePlus current = WindowManager.getCurrentImage();
    if (current != null && fits.test(current)) {
      return Optional.of(current);
    }
    List<ImagePlus> fitting = Windows.images().filter(fits).toList();
    if (fitting.size() > 1) {
      throw new InputException(
          "The selection may be meant for "
              + Text.list(fitting.stream().map(ImagePlus::getTitle).toList())
              + ". Bring its image to the front.");
    }
    return fitting.stream().findFirst();
  }

  private static InputException foreign(ImagePlus image) {
    return new InputException(
        "The selection is on \""
            + image.getTitle()
            + "\", whose pixels are not tied to sources. Draw it on an estimate's own stack or"
            + " hyperstack, and not on a copy.");
  }

  private static List<Chosen> current() {
    ImagePlus current = WindowManager.getCurrentImage();
    Optional<CortexRoi> onCortex =
        Optional.ofNullable(current)
            .map(ImagePlus::getRoi)
            .flatMap(roi -> CortexRoi.in("roi", roi));
    if (onCortex.isPresent()) {
      return List.of(onCortex.get());
    }
    if (current != null && current.getRoi() != null && !isMap(current)) {
      throw foreign(current);
    }
    return image(image -> isMap(image) && image.getRoi() != null)
        .map(
            image ->
                CortexRoi.in("roi", image.getRoi())
                    .map(Chosen.class::cast)
                    .orElseGet(() -> new Drawn("roi", image, image.getRoi(), image.getZ())))
        .stream()
        .toList();
  }

  private static List<Chosen> managed() {
    RoiManager manager = RoiManager.getInstance();
    List<Chosen> drawn = new ArrayList<>();
    for (int i = 0; manager != null && i < manager.getCount(); i++) {
      Roi roi = manager.getRoi(i);
      String name = manager.getName(i);
      Optional<CortexRoi> onCortex = CortexRoi.in(name, roi);
      if (onCortex.isPresent()) {
        drawn.add(onCortex.get());
        continue;
      }
      // One that was loaded from a file, or whose image is closed, goes on the current image as
      // everywhere in ImageJ.
      Optional<ImagePlus> own =
          Windows.images().filter(image -> image.getID() == roi.getImageID()).findFirst();
      if (own.isPresent() && !isMap(own.get())) {
        throw foreign(own.get());
      }
      own.or(() -> image(Selections::isMap))
          .ifPresent(
              image ->
                  drawn.add(
                      new Drawn(
                          name,
                          image,
                          roi,
                          slice(name, roi, manager.getSliceNumber(name), image))));
    }
    return drawn;
  }

  /**
   * {@code named} is the place in the stack that the ROI's name gives, which counts if it has no
   * other.
   */
  private static int slice(String name, Roi roi, int named, ImagePlus image) {
    int index = roi.getPosition() > 0 ? roi.getPosition() : named;
    int slice =
        image.getNSlices() == 1
            ? 1
            : roi.hasHyperStackPosition()
                ? roi.getZPosition()
                : index > 0 && index <= image.getStackSize()
                    ? image.convertIndexToPosition(index)[1]
                    : 0;
    if (slice > image.getNSlices()) {
      throw new InputException(
          "The ROI "
              + name
              + " is on slice "
              + slice
              + ", which \""
              + image.getTitle()
              + "\" lacks. Bring the image that it was drawn on to the front.");
    }
    return slice > 0 ? slice : image.getZ();
  }

  /**
   * Lines that make the selections again. ImageJ's recorder misses freehand outlines and moves
   * through the slices.
   */
  static String macro(List<Chosen> drawn, boolean managed) {
    StringBuilder lines = new StringBuilder(managed ? "roiManager(\"reset\");\n" : "");
    for (int i = 0; i < drawn.size(); i++) {
      Chosen each = drawn.get(i);
      if (i == 0 || !drawn.get(i - 1).opening().equals(each.opening())) {
        lines.append(each.opening());
      }
      lines.append(each.making());
      if (managed) {
        String name = each.name().replace("\\", "\\\\").replace("\"", "\\\"");
        lines
            .append("roiManager(\"add\");\nroiManager(\"select\", ")
            .append(i)
            .append(");\nroiManager(\"rename\", \"")
            .append(name)
            .append("\");\nroiManager(\"deselect\");\n");
      }
    }
    return lines.toString();
  }

  private static String making(Roi roi) {
    Rectangle box = roi.getBounds();
    if (!roi.subPixelResolution()
        && (roi instanceof OvalRoi
            || (roi.getType() == Roi.RECTANGLE && roi.getCornerDiameter() == 0))) {
      return (roi instanceof OvalRoi ? "makeOval(" : "makeRectangle(")
          + box.x
          + ", "
          + box.y
          + ", "
          + box.width
          + ", "
          + box.height
          + ");\n";
    }
    if (roi instanceof PolygonRoi && roi.isArea()) {
      FloatPolygon corners = roi.getFloatPolygon();
      return "makeSelection(\"polygon\", "
          + array(IntStream.range(0, corners.npoints).mapToDouble(k -> corners.xpoints[k]))
          + ", "
          + array(IntStream.range(0, corners.npoints).mapToDouble(k -> corners.ypoints[k]))
          + ");\n";
    }
    // Any other shape is made of its rows of pixels.
    List<Rectangle> runs = new ArrayList<>();
    for (Point pixel : roi.getContainedPoints()) {
      Rectangle last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      if (last != null && last.y == pixel.y && last.x + last.width == pixel.x) {
        last.width++;
      } else {
        runs.add(new Rectangle(pixel.x, pixel.y, 1, 1));
      }
    }
    return "run(\"Select None\");\nroiRuns = "
        + array(runs.stream().flatMapToDouble(run -> DoubleStream.of(run.x, run.y, run.width)))
        + ";\n"
        + "for (roiAt = 0; roiAt < roiRuns.length; roiAt += 3) {\n"
        + "  setKeyDown(\"shift\");\n"
        + "  makeRectangle(roiRuns[roiAt], roiRuns[roiAt + 1], roiRuns[roiAt + 2], 1);\n"
        + "}\n"
        + "setKeyDown(\"none\");\n";
  }

  private static String array(DoubleStream values) {
    return values
        .mapToObj(value -> Text.number(value, 9))
        .collect(Collectors.joining(", ", "newArray(", ")"));
  }
}
