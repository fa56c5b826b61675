package sulcus.render;

import java.awt.Color;
import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import sulcus.fmri.Clusters;
import sulcus.fmri.Threshold;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** A thresholded map over a scan, in slices through its strongest clusters. */
public final class MapFigure {
  private static final int PEAKS = 3;
  private static final Color COVERED = new Color(0x00c08b);
  private static final Color SURFACE = new Color(0xb0f0e442, true);

  private MapFigure() {}

  /**
   * Draws the clusters, the edge of the map's data, and the cuts of meshes; all share the scan's
   * world.
   */
  public static Canvas draw(Volume scan, Clusters clusters, List<Mesh> meshes, String title) {
    Volume map = clusters.map();
    Volume passed = clusters.image();
    List<Vec3> shown = new ArrayList<>(scan.grid().corners().list());
    meshes.forEach(mesh -> shown.addAll(mesh.vertices().list()));
    // Increases come first, since they are what a contrast asks for.
    List<Vec3> peaks =
        clusters.list().stream()
            .sorted(Comparator.comparing(c -> c.value() < 0))
            .limit(PEAKS)
            .map(Clusters.Cluster::peak)
            .toList();
    double most =
        Math.max(
            clusters.list().stream().mapToDouble(c -> Math.abs(c.value())).max().orElse(1),
            clusters.level());
    DoubleToIntFunction colours =
        value -> {
          double share =
              most > clusters.level()
                  ? (Math.abs(value) - clusters.level()) / (most - clusters.level())
                  : 0;
          return share < -1e-6
              ? 0x808080
              : value > 0
                  ? ColourScale.mix(0xe02010, 0xfff040, Math.min(1, share))
                  : ColourScale.mix(0x2050f0, 0x80ffff, Math.min(1, share));
        };
    Canvas slices =
        SliceFigure.slices(
            scan,
            shown,
            peaks.isEmpty() ? List.of(map.grid().corners().centroid()) : peaks,
            true,
            (page, panel) -> {
              paint(page, panel, map, passed, colours);
              meshes.forEach(mesh -> page.stroke(SliceFigure.cut(mesh, panel), SURFACE, 0.5));
            });
    int y = slices.height() - 34;
    boolean signed = clusters.sign() != Threshold.Sign.INCREASE;
    slices.colourBar(ColourScale.upTo(most, signed), colours, "", 24, y, 260);
    slices.stroke(new Line2D.Double(330, y + 6, 354, y + 6), COVERED, 3);
    slices.text("Edge of the map", 362, y + 6, Canvas.Align.LEFT, 12, false);
    if (!meshes.isEmpty()) {
      slices.stroke(new Line2D.Double(490, y + 6, 514, y + 6), SURFACE, 3);
      slices.text("Head model", 522, y + 6, Canvas.Align.LEFT, 12, false);
    }
    Canvas heading = new Canvas(slices.width(), 28);
    heading.text(title, slices.width() / 2.0, 16, Canvas.Align.CENTRE, 14, true);
    return Canvas.stacked(List.of(heading, slices));
  }

  private static void paint(
      Canvas page,
      SliceFigure.Panel panel,
      Volume map,
      Volume passed,
      DoubleToIntFunction colours) {
    Transform toVoxel = map.grid().toWorld().inverse();
    int side = SliceFigure.PANEL * Canvas.SCALE;
    boolean[] above = new boolean[side];
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        Vec3 at = toVoxel.apply(panel.world((x + 0.5) / Canvas.SCALE, (y + 0.5) / Canvas.SCALE));
        boolean covered = Math.abs(map.nearest(at.x(), at.y(), at.z())) > 0;
        boolean edge = x > 0 && y > 0 && (covered != above[x - 1] || covered != above[x]);
        float value = covered ? passed.nearest(at.x(), at.y(), at.z()) : 0;
        if (value != 0 || edge) {
          page.image()
              .setRGB(
                  panel.left() * Canvas.SCALE + x,
                  panel.top() * Canvas.SCALE + y,
                  value != 0 ? colours.applyAsInt(value) : COVERED.getRGB());
        }
        above[x] = covered;
      }
    }
  }
}
