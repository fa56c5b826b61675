package sulcus.imagej.internal.browser;

import java.awt.Component;
import java.awt.Dimension;
import java.awt.Rectangle;
import javax.swing.JPanel;
import javax.swing.Scrollable;

/** Components one below another, each as high as it needs to be at the scroll pane's width. */
final class Column extends JPanel implements Scrollable {
  private static final int MARGIN = 10;
  private static final int GAP = 4;

  Column() {
    super(null);
  }

  @Override
  public void doLayout() {
    place();
  }

  @Override
  public Dimension getPreferredSize() {
    return new Dimension(100, place());
  }

  private int place() {
    int width = Math.max(100, (getParent() == null ? 0 : getParent().getWidth()) - 2 * MARGIN);
    int y = MARGIN;
    for (Component part : getComponents()) {
      part.setSize(width, Math.max(1, part.getHeight()));
      int height = part.getPreferredSize().height;
      part.setBounds(MARGIN, y, width, height);
      y += height + GAP;
    }
    return y + MARGIN;
  }

  @Override
  public Dimension getPreferredScrollableViewportSize() {
    return new Dimension(540, 420);
  }

  @Override
  public int getScrollableUnitIncrement(Rectangle visible, int orientation, int direction) {
    return 24;
  }

  @Override
  public int getScrollableBlockIncrement(Rectangle visible, int orientation, int direction) {
    return visible.height;
  }

  @Override
  public boolean getScrollableTracksViewportWidth() {
    return true;
  }

  @Override
  public boolean getScrollableTracksViewportHeight() {
    return false;
  }
}
