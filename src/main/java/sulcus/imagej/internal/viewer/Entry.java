package sulcus.imagej.internal.viewer;

import java.awt.TextField;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.util.function.Consumer;
import sulcus.core.InputException;

/** A small field of the cortex viewer, which acts on Enter or when it is left. */
final class Entry extends TextField {
  private final Viewer window;
  private final Consumer<String> action;
  private String taken = "";

  /** {@code action} refuses a text with an {@link InputException}, which the window then shows. */
  Entry(Viewer window, String name, int columns, Consumer<String> action) {
    super(columns);
    this.window = window;
    this.action = action;
    setName(name);
    addActionListener(
        event -> {
          take();
          window.picture.requestFocusInWindow();
        });
    addFocusListener(
        new FocusAdapter() {
          @Override
          public void focusLost(FocusEvent event) {
            if (!event.isTemporary()) {
              take();
            }
          }
        });
  }

  /** Acts on what has been typed, if that is new. */
  void take() {
    String text = getText().strip();
    if (!text.equals(taken)) {
      try {
        window.hint.setText(" " + CortexWindow.HINT);
        action.accept(text);
        taken = text;
      } catch (InputException e) {
        setText(taken);
        window.hint.setText(" " + e.getMessage());
      }
    }
  }

  /** Shows a text without acting on it. */
  void put(String text) {
    taken = text;
    setText(text);
  }
}
