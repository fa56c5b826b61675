package sulcus.imagej.internal.dialog;

import ij.IJ;
import ij.gui.GenericDialog;
import java.awt.Checkbox;
import java.awt.Component;
import java.awt.Frame;
import java.awt.GridBagConstraints;
import java.awt.Insets;
import java.awt.Label;
import java.awt.Panel;
import java.awt.TextField;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.imagej.internal.viewer.Viewer;

/**
 * A small dialog of the viewer with a path and a few fields. After a mistake it comes back with
 * what was typed.
 */
public final class Question {
  private final String title;
  private final String message;
  private final Option pathOption;
  private final TextField path;
  private final Map<String, Component> fields = new LinkedHashMap<>();

  /** The path is asked for as {@code view} asks for its output, or else for its estimates. */
  public Question(String title, String message, boolean output, String suggestion) {
    this.title = title;
    this.message = message;
    pathOption =
        Definition.of("view").options().stream()
            .filter(option -> output ? option.isOutput() : option.isInput())
            .findFirst()
            .orElseThrow();
    path = new TextField(suggestion, 44);
    path.setName(pathOption.key());
  }

  public Question number(String label, double value) {
    fields.put(label, new TextField(Text.number(value, 7), 8));
    return this;
  }

  public Question tick(String label, boolean state) {
    fields.put(label, new Checkbox(label, state));
    return this;
  }

  public String path() {
    return path.getText().strip();
  }

  public boolean isTicked(String label) {
    return ((Checkbox) Objects.requireNonNull(fields.get(label))).getState();
  }

  public double number(String label, double low, double high) {
    String text = ((TextField) Objects.requireNonNull(fields.get(label))).getText().strip();
    return Text.parse(text).stream()
        .filter(value -> value >= low && value <= high)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    label
                        + " is \""
                        + text
                        + "\", but must be a number from "
                        + Text.number(low, 7)
                        + " to "
                        + Text.number(high, 7)
                        + "."));
  }

  /** Asks and acts on a thread of its own, until the action is done or the user gives up. */
  public void ask(Frame owner, Predicate<Monitor> action) {
    Viewer.daemon(
            "Sulcus " + title,
            () -> {
              boolean done = false;
              while (!done && show(owner)) {
                done = attempt(title, action);
              }
            })
        .start();
  }

  /** Runs work that Esc cancels; false if it failed, which the user has then been told. */
  public static boolean attempt(String title, Predicate<Monitor> action) {
    ImageJHost host = new ImageJHost(Definition.of("view"));
    IJ.resetEscape();
    try {
      return action.test(host);
    } catch (CancelledException e) {
      IJ.log(title + ": " + e.getMessage());
      return true;
    } catch (InputException e) {
      IJ.error(title, CommandDialog.wrapped(host.respelled(String.valueOf(e.getMessage()))));
      return false;
    } catch (InvalidPathException e) {
      IJ.error(title, "That is not a valid path here: " + e.getReason() + ".");
      return false;
    } catch (OutOfMemoryError e) {
      IJ.error(
          title, "There is not enough memory. Raise it under Edit > Options > Memory & Threads.");
      return false;
    } finally {
      IJ.showProgress(1.0);
      IJ.showStatus("");
    }
  }

  private boolean show(Frame owner) {
    GenericDialog dialog = new GenericDialog(title, owner);
    dialog.addMessage(CommandDialog.wrapped(message));
    Panel row = new Panel();
    row.add(new Label(pathOption.label()));
    row.add(path);
    row.add(PathField.buttons(pathOption, path));
    dialog.addPanel(row);
    fields.forEach(
        (label, field) -> {
          Panel line = new Panel();
          field.setName(label);
          line.add(field);
          if (field instanceof TextField) {
            line.add(new Label(label));
          }
          dialog.addPanel(line, GridBagConstraints.WEST, new Insets(0, 0, 0, 0));
        });
    List<Component> typed = Stream.concat(Stream.of(path), fields.values().stream()).toList();
    typed.forEach(field -> field.addKeyListener(dialog));
    dialog.showDialog();
    typed.forEach(field -> field.removeKeyListener(dialog));
    return !dialog.wasCanceled();
  }
}
