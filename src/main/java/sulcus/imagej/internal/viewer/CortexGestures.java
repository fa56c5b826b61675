package sulcus.imagej.internal.viewer;

import java.awt.Point;
import java.awt.Polygon;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.util.ArrayList;
import java.util.List;
import javax.swing.SwingUtilities;
import sulcus.render.CortexPage;

/** What the mouse does on the cortex viewer's picture. */
final class CortexGestures extends MouseAdapter {
  private static final double RADIANS_PER_POINT = 0.008;

  /** A hand that clicks may slip by so many points. */
  private static final int SLIP = 3;

  private final CortexWindow window;
  private final Timeline timeline;
  private final PoseControls poses;
  private final RegionControls regions;
  private final List<Point> outline = new ArrayList<>();
  private Point last = new Point();
  private boolean dragged;
  private boolean inPlot;

  CortexGestures(
      CortexWindow window, Timeline timeline, PoseControls poses, RegionControls regions) {
    this.window = window;
    this.timeline = timeline;
    this.poses = poses;
    this.regions = regions;
  }

  /** What is being drawn by hand; it has no corners at other times. */
  Polygon outline() {
    Polygon polygon = new Polygon();
    outline.forEach(corner -> polygon.addPoint(corner.x, corner.y));
    return polygon;
  }

  @Override
  public void mousePressed(MouseEvent event) {
    last = event.getPoint();
    dragged = false;
    inPlot = window.page().timeAt(last.x, last.y).isPresent();
    outline.clear();
    if (!inPlot && regions.isDrawing() && SwingUtilities.isLeftMouseButton(event)) {
      outline.add(last);
    }
    mouseDragged(event);
  }

  @Override
  public void mouseDragged(MouseEvent event) {
    if (inPlot) {
      window.page().timeAt(event.getX(), event.getY()).ifPresent(timeline::goTo);
    } else if (dragged || event.getPoint().distance(last) > SLIP) {
      double across = event.getX() - last.x;
      double down = event.getY() - last.y;
      dragged = true;
      last = event.getPoint();
      if (!outline.isEmpty()) {
        outline.add(last);
        window.redraw();
      } else if (event.isShiftDown()
          || (!SwingUtilities.isLeftMouseButton(event) && !regions.isDrawing())) {
        poses.move(window.page().shifted(across, down));
      } else {
        poses.turn(RADIANS_PER_POINT * across, RADIANS_PER_POINT * down);
      }
    }
  }

  @Override
  public void mouseReleased(MouseEvent event) {
    RegionControls.Change change =
        event.isShiftDown()
            ? RegionControls.Change.ADD
            : event.isControlDown() || event.isAltDown()
                ? RegionControls.Change.REMOVE
                : RegionControls.Change.REPLACE;
    CortexPage page = window.page();
    if (dragged && !outline.isEmpty()) {
      page.hit(outline.get(0).x, outline.get(0).y)
          .ifPresent(
              hit -> {
                window.choose(hit.scene());
                regions.enclose(page, outline(), change);
              });
    } else if (!dragged && !inPlot) {
      page.hit(last.x, last.y)
          .ifPresent(
              hit -> {
                window.choose(hit.scene());
                hit.place()
                    .ifPresent(
                        place -> {
                          window.pick(place);
                          regions.click(page, place, change);
                        });
              });
    }
    outline.clear();
    window.redraw();
  }

  @Override
  public void mouseWheelMoved(MouseWheelEvent event) {
    poses.move(poses.pose().zoomed(Math.pow(1.12, -event.getPreciseWheelRotation())));
  }
}
