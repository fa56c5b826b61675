package sulcus.imagej;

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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Text;

/** A command's dialog. It remembers what was typed, which macros and the shell never do. */
final class CommandDialog {
  private static final Map<String, Map<String, String>> REMEMBERED = new ConcurrentHashMap<>();

  /** More rows than this do not fit a small screen. */
  private static final int MOST_ROWS = 12;

  private static final int LINE = 90;

  private final Definition definition;
  private Map<String, String> previous;

  CommandDialog(Definition definition) {
    this.definition = definition;
    previous = REMEMBERED.getOrDefault(definition.id(), Map.of());
  }

  /** The options that differ from their defaults, by macro key; empty if the user cancels. */
  Optional<Map<String, String>> ask() {
    GenericDialog dialog = new GenericDialog(definition.label().replace("...", ""));
    dialog.addMessage(wrapped(definition.description()));
    Map<Option, Supplier<String>> fields = new LinkedHashMap<>();
    Panel form = form(fields);
    // The dialog's own listener makes Enter mean OK, and Esc mean Cancel.
    Arrays.stream(form.getComponents()).forEach(component -> component.addKeyListener(dialog));
    dialog.addPanel(form);
    dialog.addHelp(help());
    dialog.showDialog();
    if (dialog.wasCanceled()) {
      return Optional.empty();
    }
    Map<String, String> typed = new LinkedHashMap<>();
    fields.forEach(
        (option, field) -> {
          if (!field.get().equals(option.defaultText())) {
            typed.put(option.key(), field.get());
          }
        });
    previous = typed;
    // An output and leave to replace it are not carried over to the next run.
    Map<String, String> kept = new HashMap<>(typed);
    kept.keySet().removeAll(List.of("output", "overwrite"));
    REMEMBERED.put(definition.id(), kept);
    return Optional.of(typed);
  }

  /** Paths get a row each; in a long dialog the other options share rows in pairs. */
  private Panel form(Map<Option, Supplier<String>> fields) {
    Panel form = new Panel(new GridBagLayout());
    boolean paired = definition.options().size() > MOST_ROWS;
    int row = -1;
    boolean rowHasRoom = false;
    for (Option option : definition.options()) {
      boolean isPath = option.isInput() || option.isOutput();
      boolean joins = paired && rowHasRoom && !isPath;
      row += joins ? 0 : 1;
      rowHasRoom = !isPath && !joins;
      int column = joins ? 2 : 0;
      Component field = field(option, isPath, fields);
      field.setName(option.key());
      if (!option.isSwitch()) {
        place(form, new Label(option.label(), Label.RIGHT), column, row, 1);
      }
      place(form, field, column + 1, row, isPath ? 3 : 1);
      if (isPath) {
        place(form, PathField.buttons(option, (TextField) field), 4, row, 1);
      }
    }
    return form;
  }

  private static void place(Panel form, Component component, int column, int row, int width) {
    int fill = component instanceof Panel ? GridBagConstraints.NONE : GridBagConstraints.HORIZONTAL;
    form.add(
        component,
        new GridBagConstraints(
            column,
            row,
            width,
            1,
            0,
            0,
            GridBagConstraints.WEST,
            fill,
            new Insets(2, 2, 2, 2),
            0,
            0));
  }

  private Component field(Option option, boolean isPath, Map<Option, Supplier<String>> fields) {
    String value = previous.getOrDefault(option.key(), option.defaultText());
    if (option.isSwitch()) {
      Checkbox box = new Checkbox(option.label(), Boolean.parseBoolean(value));
      fields.put(option, () -> Boolean.toString(box.getState()));
      return box;
    }
    if (!option.choices().isEmpty()) {
      Choice choice = new Choice();
      option.choices().forEach(choice::add);
      choice.select(value);
      fields.put(option, choice::getSelectedItem);
      return choice;
    }
    TextField text = new TextField(value, isPath ? 44 : 16);
    fields.put(option, () -> text.getText().strip());
    return text;
  }

  private String help() {
    return definition.options().stream()
        .map(
            option ->
                "<p><b>"
                    + html(option.label())
                    + "</b> (<tt>"
                    + option.key()
                    + "</tt>): "
                    + html(option.help())
                    + "</p>")
        .collect(Collectors.joining("", "<html><body width=560>", "</body></html>"));
  }

  private static String html(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  /** Text broken into lines, since ImageJ's dialogs do not wrap. */
  static String wrapped(String text) {
    return Text.wrap(text, LINE);
  }
}
