package sulcus.imagej.internal.viewer;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Label;
import java.awt.Panel;
import java.awt.Scrollbar;
import java.util.function.IntConsumer;

/** A scroll bar between its name and its reading. */
final class Slider extends Panel {
  private final Scrollbar bar = new Scrollbar(Scrollbar.HORIZONTAL);
  private final Label reading = new Label();

  /** {@code moved} gets the positions that the user sets. */
  Slider(String name, int low, int high, IntConsumer moved) {
    super(new BorderLayout(4, 0));
    Label label = new Label(name, Label.RIGHT);
    label.setPreferredSize(new Dimension(74, 22));
    reading.setPreferredSize(new Dimension(84, 22));
    reading.setName(name + " reading");
    bar.setName(name);
    bar.setFocusable(false);
    range(low, high);
    bar.addAdjustmentListener(event -> moved.accept(event.getValue()));
    Panel middle = new Panel(new GridBagLayout());
    GridBagConstraints wide = new GridBagConstraints();
    wide.fill = GridBagConstraints.HORIZONTAL;
    wide.weightx = 1;
    middle.add(bar, wide);
    add(label, BorderLayout.WEST);
    add(middle, BorderLayout.CENTER);
    add(reading, BorderLayout.EAST);
  }

  void range(int low, int high) {
    int thumb = Math.max(1, (high - low) / 25);
    bar.setValues(bar.getValue(), thumb, low, high + thumb);
    bar.setBlockIncrement(Math.max(1, (high - low) / 20));
  }

  void show(int position, String text) {
    if (bar.getValue() != position) {
      bar.setValue(position);
    }
    reading.setText(text);
  }

  void allow(boolean moving) {
    bar.setEnabled(moving);
  }
}
