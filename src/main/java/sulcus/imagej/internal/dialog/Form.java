package sulcus.imagej.internal.dialog;

import ij.gui.GenericDialog;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Component;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Label;
import java.awt.Panel;
import java.awt.TextField;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sulcus.command.Option;

/** The labelled fields of a dialog, with their help. Each field is named by its macro key. */
final class Form {
  private static final int NARROW = 16;
  private static final int WIDE = 44;

  private final Panel panel = new Panel(new GridBagLayout());
  private final Map<String, Supplier<String>> fields = new LinkedHashMap<>();
  private final StringBuilder help = new StringBuilder();
  private final boolean paired;
  private int row = -1;
  private boolean rowHasRoom;

  /** Paths and lists get a row each; if {@code paired}, the other fields share rows in pairs. */
  Form(boolean paired) {
    this.paired = paired;
  }

  void add(Option option, String label, String value) {
    if (option.isSwitch()) {
      Checkbox box = new Checkbox(label, Boolean.parseBoolean(value));
      add(option.key(), label, option.help(), box, () -> Boolean.toString(box.getState()), null);
    } else if (!option.choices().isEmpty()) {
      addChoice(option.key(), label, option.help(), option.choices(), value);
    } else {
      boolean isPath = option.isInput() || option.isOutput();
      TextField text = new TextField(value, isPath || option.isRepeatable() ? WIDE : NARROW);
      add(
          option.key(),
          label,
          option.help(),
          text,
          () -> text.getText().strip(),
          isPath ? PathField.buttons(option, text) : null);
    }
  }

  void addFolder(String key, String label, String advice, String value) {
    TextField text = new TextField(value, WIDE);
    add(
        key,
        label,
        advice,
        text,
        () -> text.getText().strip(),
        PathField.buttons(label, false, false, text));
  }

  void addChoice(String key, String label, String advice, List<String> choices, String value) {
    Choice choice = new Choice();
    choices.forEach(choice::add);
    choice.select(value);
    add(key, label, advice, choice, choice::getSelectedItem, null);
  }

  private void add(
      String key,
      String label,
      String advice,
      Component field,
      Supplier<String> value,
      @Nullable Panel buttons) {
    boolean wide = field instanceof TextField text && text.getColumns() == WIDE;
    boolean joins = paired && rowHasRoom && !wide;
    row += joins ? 0 : 1;
    rowHasRoom = !wide && !joins;
    int column = joins ? 2 : 0;
    field.setName(key);
    fields.put(key, value);
    if (!(field instanceof Checkbox)) {
      place(new Label(label, Label.RIGHT), column, 1);
    }
    place(field, column + 1, wide ? 3 : 1);
    if (buttons != null) {
      place(buttons, 4, 1);
    }
    help.append("<p><b>" + html(label) + "</b> (<tt>" + key + "</tt>): " + html(advice) + "</p>");
  }

  private void place(Component component, int column, int width) {
    panel.add(
        component,
        new GridBagConstraints(
            column,
            row,
            width,
            1,
            0,
            0,
            GridBagConstraints.WEST,
            component instanceof Panel ? GridBagConstraints.NONE : GridBagConstraints.HORIZONTAL,
            new Insets(2, 2, 2, 2),
            0,
            0));
  }

  private static String html(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  /** Puts the fields and a Help button into a dialog. */
  void addTo(GenericDialog dialog) {
    if (fields.isEmpty()) {
      return;
    }
    // The dialog's own listener makes Enter mean OK, and Esc mean Cancel.
    Arrays.stream(panel.getComponents()).forEach(component -> component.addKeyListener(dialog));
    dialog.addPanel(panel);
    dialog.addHelp("<html><body width=560>" + help + "</body></html>");
  }

  /** What each field holds now. */
  Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    fields.forEach((key, field) -> values.put(key, field.get()));
    return values;
  }
}
