package sulcus.imagej.internal.dialog;

import ij.gui.GUI;
import java.awt.Container;
import java.awt.Dimension;
import java.awt.Panel;
import java.awt.Rectangle;
import java.awt.ScrollPane;
import java.awt.Window;
import java.util.Arrays;
import java.util.Optional;
import javax.swing.SwingUtilities;

/** Holds a form at its full size, and scrolls if the screen has no room for that. */
final class FormPane extends ScrollPane {
  private static final long serialVersionUID = 1;

  /** The title bar, and the gaps between a dialog's parts. */
  private static final int MARGINS = 100;

  private static final int LEAST_HEIGHT = 120;
  private static final int SLACK = 4;

  private final Panel form;
  private Dimension fitted = new Dimension();

  FormPane(Panel form) {
    this.form = form;
    add(form);
    getVAdjustable().setUnitIncrement(16);
  }

  private Optional<Window> window() {
    return Optional.ofNullable(SwingUtilities.getWindowAncestor(this));
  }

  @Override
  public Dimension getPreferredSize() {
    int others =
        window().stream()
            .flatMap(window -> Arrays.stream(window.getComponents()))
            .filter(part -> !(part instanceof Container holder && holder.isAncestorOf(this)))
            .mapToInt(part -> part.getPreferredSize().height)
            .sum();
    int room = Math.max(LEAST_HEIGHT, GUI.getMaxWindowBounds(this).height - others - MARGINS);
    Dimension wanted = form.getPreferredSize();
    int height = wanted.height + 2 * SLACK;
    return new Dimension(
        wanted.width + 2 * SLACK + (height > room ? getVScrollbarWidth() : 0),
        Math.min(height, room));
  }

  @Override
  public Dimension getMinimumSize() {
    return getPreferredSize();
  }

  /** Fits the dialog to a form that has changed, and keeps it on the screen. */
  void refit() {
    if (fitted.width == 0) {
      fitted = getSize();
    }
    form.invalidate();
    window()
        .filter(Window::isDisplayable)
        .ifPresent(
            window -> {
              if (getPreferredSize().equals(fitted)) {
                window.validate();
                return;
              }
              fitted = getPreferredSize();
              window.pack();
              Rectangle screen = GUI.getMaxWindowBounds(window);
              window.setLocation(
                  Math.max(
                      screen.x,
                      Math.min(window.getX(), screen.x + screen.width - window.getWidth())),
                  Math.max(
                      screen.y,
                      Math.min(window.getY(), screen.y + screen.height - window.getHeight())));
            });
  }
}
