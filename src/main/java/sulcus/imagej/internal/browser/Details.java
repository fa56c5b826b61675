package sulcus.imagej.internal.browser;

import java.awt.Color;
import java.awt.Cursor;
import java.awt.Font;
import java.awt.Point;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.text.DefaultCaret;
import sulcus.command.Definition;
import sulcus.command.internal.browse.Call;
import sulcus.command.internal.browse.Node;
import sulcus.command.internal.browse.ResultNames;
import sulcus.command.internal.browse.Staleness;
import sulcus.command.internal.browse.Stored;
import sulcus.command.internal.browse.StudyTree;
import sulcus.command.internal.options.DialogWords;
import sulcus.core.Text;
import sulcus.imagej.internal.viewer.Viewer;

/** What is known of the selected line: its warnings, pictures, lineage, options and findings. */
final class Details extends JScrollPane {
  static final Font PLAIN = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  static final Color STALE = new Color(0xb3261e);
  static final Color WARNING = new Color(0x8a5300);
  private static final Color LINK = new Color(0x1a56a8);
  private static final int MOST_LINES = 40;
  private static final ExecutorService READER =
      Executors.newSingleThreadExecutor(task -> Viewer.daemon("Sulcus pictures", task));

  private final Column column = new Column();
  private final Staleness staleness;
  private final Consumer<Node> select;

  Details(Staleness staleness, Consumer<Node> select) {
    super(VERTICAL_SCROLLBAR_ALWAYS, HORIZONTAL_SCROLLBAR_NEVER);
    this.staleness = staleness;
    this.select = select;
    column.setName("details");
    column.setBackground(Color.WHITE);
    setViewportView(column);
    getViewport().setBackground(Color.WHITE);
  }

  /** Text that wraps, can be copied, and is never taken for HTML. */
  static JTextArea text(String text) {
    JTextArea area = new JTextArea(text);
    area.setEditable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    area.setFont(PLAIN);
    area.setBackground(Color.WHITE);
    area.setForeground(Color.BLACK);
    return area;
  }

  static void onClick(JComponent component, Runnable action) {
    component.setCursor(Cursor.getPredefinedCursor(Cursor.HAND_CURSOR));
    component.addMouseListener(
        new MouseAdapter() {
          @Override
          public void mouseClicked(MouseEvent event) {
            if (event.getClickCount() == 1) {
              action.run();
            }
          }
        });
  }

  void notice(String title, String text) {
    start(title);
    line(text, Color.BLACK);
  }

  void describe(StudyTree tree, Node node) {
    start(node.name());
    node.paths().forEach(path -> line(path.toString(), Color.GRAY));
    if (node.role() == Node.Role.UNREADABLE) {
      line(tree.index().problems().getOrDefault(node.paths().get(0), ""), STALE);
    } else {
      node.result().ifPresentOrElse(result -> result(tree, result), () -> overview(tree, node));
    }
  }

  private void start(String title) {
    column.removeAll();
    line(title, Color.BLACK).setFont(PLAIN.deriveFont(Font.BOLD, 15f));
    getViewport().setViewPosition(new Point());
    column.revalidate();
    column.repaint();
  }

  private void overview(StudyTree tree, Node node) {
    List<Stored> results =
        node.all()
            .flatMap(each -> each.result().stream())
            .filter(each -> each.outer().isEmpty())
            .toList();
    line(
        (results.isEmpty() ? "No results yet" : Text.count(results.size(), "result"))
            + ". Right-click a line for the steps that can follow it; double-click to open it.",
        Color.BLACK);
    links(
        "Stale",
        tree,
        results.stream().filter(each -> staleness.reason(tree.index(), each).isPresent()).toList(),
        true);
    links(
        "With warnings",
        tree,
        results.stream().filter(each -> !each.manifest().warnings().isEmpty()).toList(),
        true);
  }

  private void result(StudyTree tree, Stored result) {
    Stored whole = tree.index().whole(result);
    Optional<Definition> command = Definition.find(whole.manifest().command());
    staleness
        .reason(tree.index(), result)
        .ifPresent(
            reason -> line("Stale: " + reason + " Right-click to bring it up to date.", STALE));
    staleness.missing(whole).stream()
        .limit(3)
        .forEach(path -> line("Its input " + path + " is no longer there.", WARNING));
    for (String warning : whole.manifest().warnings()) {
      line("Warning: " + command.map(own -> DialogWords.of(own, warning)).orElse(warning), WARNING);
    }
    for (Path file : result.pictures()) {
      CheckPicture picture = new CheckPicture(file);
      column.add(picture);
      READER.execute(
          () -> {
            // The user may have gone on to another line.
            if (picture.getParent() != null) {
              picture.load();
            }
          });
    }
    List<Stored> steps = tree.index().lineage(result);
    links(
        "Made from",
        tree,
        steps.stream().filter(step -> !step.folder().equals(result.folder())).toList(),
        false);
    heading("Made by " + command.map(Actions::title).orElse(whole.manifest().command()));
    command.ifPresent(own -> line(options(Call.of(whole)), Color.BLACK));
    String findings = findings(result);
    if (!findings.isEmpty()) {
      heading("Found");
      line(findings, Color.BLACK);
    }
  }

  private static String options(Call call) {
    return call.command().options().stream()
        .filter(option -> call.options().containsKey(option.key()))
        .map(
            option ->
                option.label()
                    + ": "
                    + call.options().getOrDefault(option.key(), "").replace(";", "; "))
        .collect(Collectors.joining("\n"));
  }

  private static String findings(Stored result) {
    return result.manifest().figures().entrySet().stream()
        .filter(figure -> !figure.getKey().matches("batch_.*|axes|title|quantity_kind|timed"))
        .filter(figure -> isShort(figure.getValue()))
        .map(
            figure ->
                figure
                        .getKey()
                        .replaceFirst("_(s|mm|ml)$", " ($1)")
                        .replaceFirst("_hz$", " (Hz)")
                        .replace('_', ' ')
                    + ": "
                    + result.manifest().figureTexts(figure.getKey()).stream()
                        .map(text -> ResultNames.rounded(text, 4))
                        .collect(Collectors.joining(", ")))
        .filter(line -> !line.endsWith(": "))
        .collect(Collectors.joining("\n"));
  }

  private static boolean isShort(Object value) {
    return value instanceof List<?> list
        ? list.size() <= 12
            && list.stream().noneMatch(item -> item instanceof List<?> || item instanceof Map<?, ?>)
        : !(value instanceof Map<?, ?>);
  }

  private void links(String title, StudyTree tree, List<Stored> results, boolean counted) {
    if (results.isEmpty()) {
      return;
    }
    heading(title + (counted ? " (" + results.size() + ")" : ""));
    for (Stored result : results.subList(0, Math.min(MOST_LINES, results.size()))) {
      Node node = tree.node(result);
      String owner = node.owner().role() == Node.Role.STUDY ? "" : node.owner().name() + ": ";
      onClick(line(owner + node.name(), LINK), () -> select.accept(node));
    }
    if (results.size() > MOST_LINES) {
      line("and " + (results.size() - MOST_LINES) + " more", Color.GRAY);
    }
  }

  private void heading(String title) {
    JTextArea heading = line(title, Color.BLACK);
    heading.setFont(PLAIN.deriveFont(Font.BOLD));
    heading.setBorder(BorderFactory.createEmptyBorder(8, 0, 0, 0));
  }

  private JTextArea line(String text, Color colour) {
    JTextArea area = text("");
    // A caret that moves would scroll the pane to itself.
    if (area.getCaret() instanceof DefaultCaret caret) {
      caret.setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
    }
    area.setText(text);
    area.setForeground(colour);
    column.add(area);
    return area;
  }
}
