package sulcus.render;

import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Three axial, three coronal and three sagittal slices of a scan, with outlines drawn over them.
 */
public final class SliceFigure {
  static final int PANEL = 320;
  private static final int GAP = 6;
  private static final int LEGEND = 34;

  /**
   * One colour for each surface, in every picture. The cortex lies on the white matter's border.
   */
  private static final List<Color> COLOURS =
      List.of(
          new Color(0xe69f00),
          new Color(0x56b4e9),
          new Color(0x00c08b),
          new Color(0xf0e442),
          new Color(0xff4060),
          new Color(0xcc79a7));

  private static final List<String> TISSUES =
      List.of("Scalp", "Outer skull", "Inner skull", "Grey matter", "White matter");
  static final String CORTEX = "Cortex";

  /** A way to cut, with the world's axes that point right and up on the page. */
  enum Plane {
    AXIAL(0, 1, "L", "R"),
    CORONAL(0, 2, "L", "R"),
    SAGITTAL(1, 2, "P", "A");

    private final int across;
    private final int up;
    private final String left;
    private final String right;

    Plane(int across, int up, String left, String right) {
      this.across = across;
      this.up = up;
      this.left = left;
      this.right = right;
    }

    int normal() {
      return 3 - across - up;
    }
  }

  /** One slice, with its upper left corner on the page. */
  record Panel(Plane plane, Vec3 centre, double mmPerPoint, int left, int top) {
    Vec3 world(double x, double y) {
      double[] place = centre.toArray();
      place[plane.across] += (x - PANEL / 2.0) * mmPerPoint;
      place[plane.up] -= (y - PANEL / 2.0) * mmPerPoint;
      return Vec3.of(place, 0);
    }

    /** A point's place on the page, and as z its distance from the slice. */
    Vec3 page(Vec3 world) {
      Vec3 offset = world.minus(centre);
      return new Vec3(
          left + PANEL / 2.0 + offset.get(plane.across) / mmPerPoint,
          top + PANEL / 2.0 - offset.get(plane.up) / mmPerPoint,
          offset.get(plane.normal()));
    }
  }

  private SliceFigure() {}

  /** The outlines of labels of {@link Tissue}, which need not share the image's grid. */
  public static Canvas outlines(Volume image, Volume labels) {
    List<Vec3> brain = places(labels, Tissue.CSF);
    double neck = brain.isEmpty() ? Double.NEGATIVE_INFINITY : within(brain, 0).z() - 20;
    List<Vec3> head = places(labels, Tissue.SCALP).stream().filter(p -> p.z() > neck).toList();
    Transform toVoxel = labels.grid().toWorld().inverse();
    boolean[] present = new boolean[TISSUES.size() + 1];
    Canvas canvas =
        slices(
            image,
            head,
            brain.isEmpty() ? head : brain,
            false,
            (page, panel) -> {
              int side = PANEL * Canvas.SCALE;
              int[] above = new int[side];
              for (int y = 0; y < side; y++) {
                for (int x = 0; x < side; x++) {
                  Vec3 at =
                      toVoxel.apply(
                          panel.world((x + 0.5) / Canvas.SCALE, (y + 0.5) / Canvas.SCALE));
                  int label =
                      Math.max(
                          0,
                          Math.min(
                              TISSUES.size(), Math.round(labels.nearest(at.x(), at.y(), at.z()))));
                  int before = x == 0 ? label : above[x - 1];
                  int over = y == 0 ? label : above[x];
                  if (before != label || over != label) {
                    int inner = Math.max(label, Math.max(before, over));
                    page.image()
                        .setRGB(
                            panel.left() * Canvas.SCALE + x,
                            panel.top() * Canvas.SCALE + y,
                            COLOURS.get(inner - 1).getRGB());
                  }
                  present[label] = true;
                  above[x] = label;
                }
              }
            });
    int column = 0;
    for (int k = 0; k < TISSUES.size(); k++) {
      if (present[k + 1]) {
        boolean bare = k + 1 == Tissue.CSF.label() && !present[Tissue.SKULL.label()];
        legend(canvas, column++, bare ? "CSF" : TISSUES.get(k), COLOURS.get(k));
      }
    }
    return canvas;
  }

  private static void legend(Canvas canvas, int column, String name, Color colour) {
    double x = 24 + 150.0 * column;
    double y = 3 * (PANEL + GAP) + GAP + LEGEND / 2.0;
    canvas.stroke(new Line2D.Double(x, y, x + 24, y), colour, 4);
    canvas.text(name, x + 32, y, Canvas.Align.LEFT, 13, false);
  }

  /** The colour of a head's surface, by its name. */
  static Color colour(String surface) {
    return COLOURS.get(TISSUES.indexOf(surface.equals(CORTEX) ? "White matter" : surface));
  }

  /** A head's cortex and then its surfaces from the inside out, by name. */
  static Map<String, Mesh> parts(HeadModel head) {
    Map<String, Mesh> parts = new LinkedHashMap<>();
    Optional.ofNullable(head.cortex()).ifPresent(cortex -> parts.put(CORTEX, cortex.mesh()));
    if (head instanceof SurfaceHead real) {
      IntStream.range(0, real.surfaces().size())
          .forEach(k -> parts.put(TISSUES.get(2 - k), real.surfaces().get(k)));
    }
    return parts;
  }

  /** The cuts of a head's cortex and surfaces, with a legend. */
  public static Canvas surfaces(Volume image, HeadModel head) {
    Map<String, Mesh> parts = parts(head);
    List<String> names = List.copyOf(parts.keySet());
    Canvas canvas = cuts(image, List.copyOf(parts.values()), k -> colour(names.get(k)));
    IntStream.range(0, names.size())
        .forEach(k -> legend(canvas, names.size() - 1 - k, names.get(k), colour(names.get(k))));
    return canvas;
  }

  /**
   * The cuts of meshes that are in the image's world frame, each in a colour of its own, where the
   * first one lies.
   */
  public static Canvas surfaces(Volume image, List<Mesh> meshes) {
    return cuts(image, meshes, k -> COLOURS.get(k % COLOURS.size()));
  }

  private static Canvas cuts(Volume image, List<Mesh> meshes, IntFunction<Color> colours) {
    meshes.forEach(mesh -> image.grid().toWorld().to().require(mesh.vertices().frame()));
    List<Vec3> all = meshes.stream().flatMap(mesh -> mesh.vertices().list().stream()).toList();
    return slices(
        image,
        all,
        meshes.get(0).vertices().list(),
        false,
        (page, panel) -> {
          for (int k = 0; k < meshes.size(); k++) {
            page.stroke(cut(meshes.get(k), panel), colours.apply(k), 0.8);
          }
        });
  }

  static Path2D cut(Mesh mesh, Panel panel) {
    List<Vec3> vertices = mesh.vertices().list().stream().map(panel::page).toList();
    Path2D path = new Path2D.Double();
    for (int t = 0; t < mesh.triangles().length; t += 3) {
      boolean begun = false;
      for (int side = 0; side < 3; side++) {
        Vec3 a = vertices.get(mesh.triangles()[t + side]);
        Vec3 b = vertices.get(mesh.triangles()[t + (side + 1) % 3]);
        if ((a.z() < 0) != (b.z() < 0)) {
          Vec3 crossing = a.plus(b.minus(a).times(a.z() / (a.z() - b.z())));
          if (begun) {
            path.lineTo(crossing.x(), crossing.y());
          } else {
            path.moveTo(crossing.x(), crossing.y());
          }
          begun = true;
        }
      }
    }
    return path;
  }

  /** A sample of the places in a tissue or within it. */
  private static List<Vec3> places(Volume labels, Tissue tissue) {
    return IntStream.iterate(0, i -> i < labels.grid().size(), i -> i + 53)
        .filter(i -> labels.values()[i] >= tissue.label())
        .mapToObj(labels.grid()::position)
        .toList();
  }

  /**
   * Slices that show one set of places whole, and pass through another: spread over it, or if
   * {@code exactly} a column through each place.
   */
  static Canvas slices(
      Volume image,
      List<Vec3> shown,
      List<Vec3> crossed,
      boolean exactly,
      BiConsumer<Canvas, Panel> overlay) {
    List<Vec3> corners = image.grid().corners().list();
    List<Vec3> frame = shown.isEmpty() ? corners : shown;
    List<Vec3> target = crossed.isEmpty() ? corners : crossed;
    Vec3 size = within(frame, 1).minus(within(frame, 0));
    double mmPerPoint = (Math.max(size.x(), Math.max(size.y(), size.z())) + 16) / PANEL;
    BiConsumer<Canvas, Panel> painter = painter(image, within(target, 0.5), size, mmPerPoint);
    Canvas canvas = new Canvas(3 * (PANEL + GAP) + GAP, 3 * (PANEL + GAP) + GAP + LEGEND);
    for (Plane plane : Plane.values()) {
      int row = plane == Plane.AXIAL ? 0 : plane == Plane.CORONAL ? 1 : 2;
      for (int column = 0; column < 3; column++) {
        // The middle slices are off centre, so that the sagittal one misses the gap between the
        // hemispheres.
        double[] centre = within(frame, 0.5).toArray();
        centre[plane.normal()] =
            (exactly && column < crossed.size()
                    ? crossed.get(column)
                    : within(exactly ? frame : target, 0.28 + 0.25 * column))
                .get(plane.normal());
        Panel panel =
            new Panel(
                plane,
                Vec3.of(centre, 0),
                mmPerPoint,
                GAP + column * (PANEL + GAP),
                GAP + row * (PANEL + GAP));
        painter.accept(canvas, panel);
        canvas.graphics().setClip(panel.left(), panel.top(), PANEL, PANEL);
        overlay.accept(canvas, panel);
        canvas.graphics().setClip(null);
        label(canvas, panel);
      }
    }
    return canvas;
  }

  /** Paints slices, in greys that suit the middle of a head of some size. */
  static BiConsumer<Canvas, Panel> painter(
      Volume image, Vec3 middle, Vec3 size, double mmPerPoint) {
    ToDoubleFunction<Vec3> sampler = image.sampler();
    double[] values =
        IntStream.iterate(0, i -> i < image.grid().size(), i -> i + 53)
            .mapToDouble(i -> image.values()[i])
            .filter(Double::isFinite)
            .toArray();
    double black = values.length == 0 ? 0 : Statistics.quantile(values, 0.01);
    // Fat may saturate, so that the brain shows well.

    Grid block =
        Grid.covering(middle.minus(size.times(0.2)), middle.plus(size.times(0.2)), 8 * mmPerPoint);
    double[] central =
        IntStream.range(0, block.size())
            .mapToDouble(i -> sampler.applyAsDouble(block.position(i)))
            .map(value -> Double.isFinite(value) ? value : black)
            .toArray();
    double white = black + 1.25 * (Statistics.quantile(central, 0.95) - black);
    return (canvas, panel) ->
        canvas.picture(picture(panel, sampler, black, white), panel.left(), panel.top());
  }

  /** Writes a slice's sides and its place on it. */
  static void label(Canvas canvas, Panel panel) {
    Plane plane = panel.plane();
    caption(canvas, plane.left, panel.left() + 5, panel.top() + 16);
    caption(canvas, plane.right, panel.left() + PANEL - 15, panel.top() + 16);
    caption(
        canvas,
        "xyz".charAt(plane.normal())
            + " = "
            + Math.round(panel.centre().get(plane.normal()))
            + " mm",
        panel.left() + 5,
        panel.top() + PANEL - 6);
  }

  private static void caption(Canvas canvas, String text, int x, int baseline) {
    canvas.graphics().setFont(new java.awt.Font(java.awt.Font.SANS_SERIF, java.awt.Font.BOLD, 13));
    canvas.graphics().setColor(Color.WHITE);
    canvas.graphics().drawString(text, x, baseline);
  }

  private static BufferedImage picture(
      Panel panel, ToDoubleFunction<Vec3> sampler, double black, double white) {
    int side = PANEL * Canvas.SCALE;
    int[] pixels = new int[side * side];
    Parallel.loop(
        side,
        y -> {
          for (int x = 0; x < side; x++) {
            double value =
                sampler.applyAsDouble(
                    panel.world((x + 0.5) / Canvas.SCALE, (y + 0.5) / Canvas.SCALE));
            pixels[y * side + x] =
                0x010101
                    * (int) Math.max(0, Math.min(255, 255 * (value - black) / (white - black)));
          }
        });
    BufferedImage picture = new BufferedImage(side, side, BufferedImage.TYPE_INT_RGB);
    picture.setRGB(0, 0, side, side, pixels, 0, side);
    return picture;
  }

  /** The point at a share of the diagonal of the box around some places. */
  static Vec3 within(List<Vec3> places, double share) {
    return Vec3.of(
        IntStream.range(0, 3)
            .mapToDouble(
                axis -> {
                  java.util.DoubleSummaryStatistics range =
                      places.stream().mapToDouble(p -> p.get(axis)).summaryStatistics();
                  return range.getMin() + share * (range.getMax() - range.getMin());
                })
            .toArray(),
        0);
  }
}
