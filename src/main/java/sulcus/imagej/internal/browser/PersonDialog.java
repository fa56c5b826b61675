package sulcus.imagej.internal.browser;

import ij.IJ;
import ij.gui.GenericDialog;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Label;
import java.awt.Panel;
import java.awt.TextField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.command.internal.browse.Call;
import sulcus.command.internal.browse.StepChain;
import sulcus.command.internal.browse.StudyTree;
import sulcus.core.InputException;
import sulcus.imagej.internal.dialog.CommandDialog;
import sulcus.imagej.internal.dialog.PathField;

/** Asks for another person's name and files, on which a chain of steps is to run. */
final class PersonDialog {
  private static final String TITLE = "Repeat for another person";

  private final StudyTree tree;
  private final StepChain chain;
  private final TextField person = new TextField(16);
  private final Map<StepChain.Source, TextField> files = new LinkedHashMap<>();
  private final Map<StepChain.Source, String> suggested = new HashMap<>();

  PersonDialog(StudyTree tree, StepChain chain) {
    this.tree = tree;
    this.chain = chain;
    person.setName("person");
    for (StepChain.Source source : chain.sources()) {
      TextField field = new TextField(source.files(), 50);
      field.setName(source.option().key());
      files.put(source, field);
    }
    person.addTextListener(event -> suggest());
  }

  /** A field that the user has filled is left alone. */
  private void suggest() {
    files.forEach(
        (source, field) -> {
          if (field.getText().equals(suggested.getOrDefault(source, source.files()))) {
            String text =
                StepChain.counterpart(source, person.getText().strip()).orElse(source.files());
            suggested.put(source, text);
            field.setText(text);
          }
        });
  }

  /** The calls to run; none if the user gives up. */
  List<Call> ask() {
    while (show()) {
      Map<String, String> replacements = new HashMap<>();
      files.forEach((source, field) -> replacements.put(source.files(), field.getText().strip()));
      List<String> doubts = new ArrayList<>();
      try {
        List<Call> calls = chain.forPerson(person.getText().strip(), replacements, doubts::add);
        if (doubts.isEmpty() || isAccepted(doubts)) {
          doubts.forEach(doubt -> StudyBrowser.tell("Warning: " + doubt));
          return calls;
        }
      } catch (InputException e) {
        IJ.error(TITLE, CommandDialog.wrapped(String.valueOf(e.getMessage())));
      }
    }
    return List.of();
  }

  private static boolean isAccepted(List<String> doubts) {
    GenericDialog dialog = new GenericDialog(TITLE);
    doubts.forEach(doubt -> dialog.addMessage(CommandDialog.wrapped(doubt)));
    dialog.setOKLabel("Go on");
    dialog.setCancelLabel("Back");
    dialog.showDialog();
    return dialog.wasOKed();
  }

  private boolean show() {
    GenericDialog dialog = new GenericDialog(TITLE);
    dialog.addMessage(
        "These steps run with the same options, into a folder of the person's name:\n"
            + chain.steps().stream()
                .map(step -> "    " + tree.node(step).name())
                .collect(Collectors.joining("\n"))
            + "\nA BIDS name, such as sub-02, finds that person's files.");
    Panel panel = new Panel(new GridBagLayout());
    row(panel, "Person", person, new Panel());
    files.forEach(
        (source, field) ->
            row(
                panel,
                Actions.title(source.command()) + ": " + source.option().label(),
                field,
                PathField.buttons(source.option(), field)));
    dialog.addPanel(panel);
    List<TextField> fields = Stream.concat(Stream.of(person), files.values().stream()).toList();
    fields.forEach(field -> field.addKeyListener(dialog));
    dialog.showDialog();
    fields.forEach(field -> field.removeKeyListener(dialog));
    return !dialog.wasCanceled();
  }

  private static void row(Panel panel, String label, TextField field, Panel buttons) {
    GridBagConstraints place = new GridBagConstraints();
    place.gridy = panel.getComponentCount();
    place.anchor = GridBagConstraints.WEST;
    place.insets = new Insets(2, 2, 2, 2);
    List.of(new Label(label), field, buttons).forEach(part -> panel.add(part, place));
  }
}
