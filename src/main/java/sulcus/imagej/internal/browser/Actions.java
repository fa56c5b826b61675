package sulcus.imagej.internal.browser;

import ij.gui.GenericDialog;
import ij.plugin.BrowserLauncher;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.swing.JMenuItem;
import javax.swing.JPopupMenu;
import sulcus.command.Definition;
import sulcus.command.internal.browse.Call;
import sulcus.command.internal.browse.NextSteps;
import sulcus.command.internal.browse.Node;
import sulcus.command.internal.browse.StepChain;
import sulcus.command.internal.browse.Stored;
import sulcus.command.internal.browse.StudyTree;
import sulcus.imagej.internal.dialog.Dispatch;
import sulcus.imagej.internal.dialog.Question;
import sulcus.imagej.internal.ica.ComponentWindow;
import sulcus.imagej.internal.viewer.Viewer;
import sulcus.imagej.internal.viewer.Windows;

/** What can be done with a line of the tree. Each is a command, which the recorder is given. */
record Actions(StudyTree tree, Node node, Set<Path> stale) {
  JPopupMenu menu() {
    JPopupMenu menu = new JPopupMenu();
    if (opening().isPresent()) {
      menu.add(item("Open", this::open));
    }
    if (kind().equals("estimate")) {
      menu.add(item("Open as a stack", () -> openAs("stack")));
    }
    if (node.role() == Node.Role.RECORDING || kind().equals("recording")) {
      menu.add(item("Choose components by eye", () -> ComponentWindow.open(node.paths())));
    }
    separate(menu);
    for (Call call : NextSteps.of(tree, node)) {
      menu.add(item(call.command().label(), () -> Dispatch.ask(call.command(), call.options())));
    }
    node.result().map(tree.index()::whole).ifPresent(result -> addRepeats(menu, result));
    if (menu.getComponentCount() == 0) {
      menu.add("No step follows this").setEnabled(false);
    }
    return menu;
  }

  private static void separate(JPopupMenu menu) {
    if (menu.getComponentCount() > 0) {
      menu.addSeparator();
    }
  }

  private void addRepeats(JPopupMenu menu, Stored result) {
    StepChain chain = new StepChain(tree, result);
    if (!isKnown(result)) {
      return;
    }
    separate(menu);
    menu.add(
        item(
            "Repeat with other options...",
            () -> {
              Call call = Call.repeating(result);
              Dispatch.ask(call.command(), call.options());
            }));
    if (chain.steps().stream().allMatch(Actions::isKnown)) {
      if (chain.isOfOnePerson()) {
        menu.add(
            item("Repeat for another person...", () -> run(new PersonDialog(tree, chain).ask())));
      }
      if (stale.contains(result.folder())) {
        menu.add(item("Bring up to date...", () -> renew(chain)));
      }
    }
  }

  /** A lab's own method may not be installed here. */
  private static boolean isKnown(Stored result) {
    return Definition.find(result.manifest().command()).isPresent();
  }

  private void renew(StepChain chain) {
    List<Call> calls = chain.renewed(step -> stale.contains(step.folder()));
    GenericDialog dialog = new GenericDialog("Bring up to date");
    dialog.addMessage(
        "These results are made again with the options that they have, and replaced:\n"
            + calls.stream()
                .limit(15)
                .map(call -> call.options().get("output"))
                .collect(Collectors.joining("\n"))
            + (calls.size() > 15 ? "\nand " + (calls.size() - 15) + " more" : ""));
    dialog.showDialog();
    if (dialog.wasOKed()) {
      run(calls);
    }
  }

  /** Until one fails or is cancelled. Only the last opens its windows. */
  private static void run(List<Call> calls) {
    for (int i = 0; i < calls.size(); i++) {
      if (!Dispatch.runInChain(
          calls.get(i).command(), calls.get(i).options(), i == calls.size() - 1)) {
        return;
      }
    }
  }

  private String kind() {
    return node.result().map(Stored::kind).orElse("");
  }

  /** Opens the line in its own window; false if it has none. */
  boolean open() {
    opening().ifPresent(Actions::inBackground);
    return opening().isPresent();
  }

  private Optional<Runnable> opening() {
    if (kind().equals("report")) {
      return Optional.of(() -> showPage(node.paths().get(0).resolve("report.html")));
    }
    return node.role() == Node.Role.RECORDING || node.role() == Node.Role.RESULT
        ? Optional.of(() -> openAs(kind().equals("estimate") ? "viewer" : ""))
        : Optional.empty();
  }

  private void openAs(String form) {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("input", node.paths().get(0).toString());
    options.put("as", form);
    options.put("read", NextSteps.reading(node));
    options.values().removeIf(String::isEmpty);
    Dispatch.runForUser("open", options);
  }

  private static void showPage(Path page) {
    try {
      BrowserLauncher.openURL(page.toUri().toString());
    } catch (IOException e) {
      StudyBrowser.tell("No web browser could be started. Open " + page + " in one.");
    }
  }

  static void openPicture(Path file) {
    inBackground(
        () ->
            Question.attempt(
                "Study Browser",
                monitor -> {
                  Windows.figure(file);
                  return true;
                }));
  }

  static String title(Definition command) {
    return command.label().replace("...", "");
  }

  /** An item whose action runs off the event thread. */
  static JMenuItem item(String label, Runnable action) {
    JMenuItem item = new JMenuItem();
    item.putClientProperty("html.disable", true);
    item.setText(label);
    item.setName(label);
    item.setFont(Details.PLAIN);
    item.addActionListener(event -> inBackground(action));
    return item;
  }

  static void inBackground(Runnable action) {
    Viewer.daemon("Sulcus step", action).start();
  }
}
