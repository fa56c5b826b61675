package sulcus.imagej.internal.dialog;

import ij.gui.GenericDialog;
import java.awt.BorderLayout;
import java.awt.Button;
import java.awt.Checkbox;
import java.awt.CheckboxGroup;
import java.awt.Choice;
import java.awt.Color;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.GridLayout;
import java.awt.Insets;
import java.awt.Label;
import java.awt.Panel;
import java.awt.TextField;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sulcus.command.Definition;
import sulcus.command.Option;

/** The labelled fields of a dialog, with their help. Each field is named by its macro key. */
final class Form {
  /** The options whose values are several words long. */
  private static final Set<String> FORMULAS = Set.of("model", "effect");

  private static final int NARROW = 16;
  private static final int WIDE = 44;

  private final Panel panel = new Panel(new GridBagLayout());
  private final FormPane pane = new FormPane(panel);
  private final Map<String, Supplier<String>> fields = new LinkedHashMap<>();
  private final Map<String, TextField> texts = new HashMap<>();
  private final List<NamePicker> pickers = new ArrayList<>();
  private final List<Component> folded = new ArrayList<>();
  private final StringBuilder help = new StringBuilder();
  private final Button more = new Button();
  private final Label summary = lineOfAnyLength();
  private final boolean paired;
  private final List<Offer> results = FrontWindow.results();
  private Map<String, String> data = Map.of();
  private int row = -1;
  private boolean rowHasRoom;
  private int inView = -1;
  private boolean unfolded;

  /** Paths and lists get a row each; if {@code paired}, the other fields share rows in pairs. */
  Form(boolean paired) {
    this.paired = paired;
  }

  private static Label lineOfAnyLength() {
    Label line =
        new Label() {
          @Override
          public Dimension getPreferredSize() {
            return new Dimension(1, super.getPreferredSize().height);
          }
        };
    line.setName("summary");
    line.setForeground(Color.DARK_GRAY);
    return line;
  }

  void add(Definition command, Option option, String value) {
    add(command, option, option.key(), option.label() + (option.required() ? " *" : ""), value);
  }

  /** An option under another key or label. */
  void add(Definition command, Option option, String key, String label, String value) {
    if (option.isSwitch()) {
      addSwitch(key, label, option.help(), Boolean.parseBoolean(value));
    } else if (!option.choices().isEmpty()) {
      addChoice(key, label, option.help(), option.choices(), value);
    } else if (option.isInput()) {
      addInput(command.id(), key, label, option.help(), option.isRepeatable(), value);
    } else if (option.isOutput()) {
      addFolder(key, label, option.help(), value);
    } else {
      Optional<Listing> listing = Listing.of(command, option);
      TextField text =
          text(
              key,
              value,
              listing.isPresent() || option.isRepeatable() || FORMULAS.contains(option.id()));
      Optional<NamePicker> picker = listing.map(names -> new NamePicker(names, text, key));
      addText(key, label, option.help(), text, picker.map(Form::padded).orElse(null));
      picker.ifPresent(pickers::add);
      picker.filter(NamePicker::hasBoxes).ifPresent(own -> addLine(own.boxes));
    }
  }

  private static Panel padded(NamePicker picker) {
    Panel holder = new Panel(new FlowLayout(FlowLayout.LEFT, 3, 0));
    holder.add(picker.list);
    return holder;
  }

  /** A path, with the results that {@link InputKinds} allows for that command and key. */
  void addInput(
      String command, String key, String label, String advice, boolean several, String value) {
    TextField text = text(key, value, true);
    addText(key, label, advice, text, PathField.input(command, key, label, several, results, text));
    if (key.equals("data")) {
      addLine(summary);
    }
  }

  void addFolder(String key, String label, String advice, String value) {
    TextField text = text(key, value, true);
    addText(key, label, advice, text, PathField.output(label, text));
  }

  void addSwitch(String key, String label, String advice, boolean value) {
    Checkbox box = new Checkbox(label, value);
    addField(key, label, advice, box, () -> Boolean.toString(box.getState()), null);
  }

  void addChoice(String key, String label, String advice, List<String> choices, String value) {
    Choice choice = new Choice();
    choices.forEach(choice::add);
    choice.select(value);
    addField(key, label, advice, choice, choice::getSelectedItem, null);
  }

  /** Choices that are all in view, each with its caption. */
  void addRadios(
      String key, String label, String advice, Map<String, String> captions, String value) {
    Panel radios = new Panel(new GridLayout(0, 1));
    CheckboxGroup group = new CheckboxGroup();
    captions.forEach(
        (name, caption) -> {
          Checkbox radio = new Checkbox(caption, name.equals(value), group);
          radio.setName(name);
          // A stretched box would centre its caption.
          Panel line = new Panel(new FlowLayout(FlowLayout.LEFT, 0, 0));
          line.add(radio);
          radios.add(line);
        });
    addField(key, label, advice, radios, () -> group.getSelectedCheckbox().getName(), null);
  }

  private TextField text(String key, String value, boolean wide) {
    TextField text = new TextField(value, wide ? WIDE : NARROW);
    texts.put(key, text);
    return text;
  }

  TextField text(String key) {
    return Objects.requireNonNull(texts.get(key));
  }

  private void addText(
      String key, String label, String advice, TextField text, @Nullable Panel buttons) {
    addField(key, label, advice, text, () -> text.getText().strip(), buttons);
  }

  private void addField(
      String key,
      String label,
      String advice,
      Component field,
      Supplier<String> value,
      @Nullable Panel buttons) {
    boolean wide =
        field instanceof Panel || (field instanceof TextField text && text.getColumns() == WIDE);
    boolean joins = paired && rowHasRoom && !wide;
    row += joins ? 0 : 1;
    rowHasRoom = !wide && !joins;
    int column = joins ? 2 : 0;
    field.setName(key);
    fields.put(key, value);
    if (!(field instanceof Checkbox)) {
      place(new Label(label, Label.RIGHT), column, 1);
    }
    place(field, column + 1, field instanceof Panel ? 4 : wide ? 3 : 1);
    if (buttons != null) {
      place(buttons, 4, 1);
    }
    help.append("<p><b>" + html(label) + "</b> (<tt>" + key + "</tt>): " + html(advice) + "</p>");
  }

  private void addLine(Component line) {
    row++;
    rowHasRoom = false;
    place(line, 1, 4);
  }

  /** The fields that are added from here on are folded away behind a button. */
  void fold() {
    Panel line = new Panel(new FlowLayout(FlowLayout.LEFT, 0, 0));
    more.setName("more");
    more.addActionListener(
        event -> {
          unfold(!unfolded);
          pane.refit();
        });
    line.add(more);
    addLine(line);
    inView = fields.size();
  }

  private void unfold(boolean open) {
    unfolded = open;
    folded.forEach(component -> component.setVisible(open));
    more.setLabel(open ? "Fewer options" : "More options (" + (fields.size() - inView) + ")");
    more.invalidate();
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
            component instanceof Checkbox ? GridBagConstraints.NONE : GridBagConstraints.HORIZONTAL,
            new Insets(2, 2, 2, 2),
            0,
            0));
    if (inView >= 0) {
      folded.add(component);
    }
  }

  private static String html(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  /** For a form with no field for its data: the options by which the lists are read. */
  void listFrom(Map<String, String> options) {
    data = options;
  }

  /** Puts the fields and a Help button into a dialog. */
  void addTo(GenericDialog dialog) {
    if (fields.isEmpty()) {
      return;
    }
    unfold(false);
    listen(panel, dialog);
    Panel holder = new Panel(new BorderLayout());
    holder.add(pane);
    dialog.addPanel(holder);
    dialog.addHelp("<html><body width=560>" + help + "</body></html>");
    if (!pickers.isEmpty() || texts.containsKey("data")) {
      followData(dialog);
    }
  }

  /** The dialog's own listener makes Enter mean OK, and Esc mean Cancel. */
  private static void listen(Container parent, GenericDialog dialog) {
    for (Component child : parent.getComponents()) {
      child.addKeyListener(dialog);
      if (child instanceof Container container) {
        listen(container, dialog);
      }
    }
  }

  private void followData(GenericDialog dialog) {
    NameReader reader =
        new NameReader(
            (names, line) -> {
              summary.setText(line);
              pickers.forEach(picker -> picker.offer(names));
              pane.refit();
            });
    Runnable read =
        () -> {
          Map<String, String> options = values();
          options.putAll(data);
          reader.read(options);
        };
    DataNames.KEYS.stream()
        .filter(texts::containsKey)
        .forEach(key -> text(key).addTextListener(event -> read.run()));
    dialog.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowOpened(WindowEvent event) {
            read.run();
          }

          @Override
          public void windowClosed(WindowEvent event) {
            reader.stop();
          }
        });
  }

  /** What each field holds now. */
  Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    fields.forEach((key, field) -> values.put(key, field.get()));
    return values;
  }
}
