package sulcus.imagej.internal.browser;

import java.awt.Component;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JTree;
import javax.swing.tree.DefaultMutableTreeNode;
import javax.swing.tree.DefaultTreeCellRenderer;
import javax.swing.tree.DefaultTreeModel;
import javax.swing.tree.TreePath;
import javax.swing.tree.TreeSelectionModel;
import sulcus.command.internal.browse.Node;
import sulcus.command.internal.browse.Stored;

/** A study's tree on the screen. A closed line bears the marks of those inside it. */
final class Outline extends JTree {
  private final Map<String, DefaultMutableTreeNode> lines = new HashMap<>();
  private Set<Path> stale = Set.of();

  Outline() {
    super(new DefaultTreeModel(null));
    setName("tree");
    setFont(Details.PLAIN);
    setRowHeight(20);
    setLargeModel(true);
    setToggleClickCount(0);
    getSelectionModel().setSelectionMode(TreeSelectionModel.SINGLE_TREE_SELECTION);
    setCellRenderer(new Renderer());
  }

  /** What was open or selected stays so, if the study is the same. */
  void fill(Node root) {
    List<String> opened =
        IntStream.range(0, getRowCount())
            .filter(this::isExpanded)
            .mapToObj(row -> node(getPathForRow(row)).key())
            .toList();
    Optional<String> selected = selected().map(Node::key);
    Set<String> known = Set.copyOf(lines.keySet());
    lines.clear();
    setModel(new DefaultTreeModel(line(root)));
    opened.forEach(key -> path(key).ifPresent(this::expandPath));
    if (!known.contains(root.key())) {
      List<Node> people =
          root.children().stream().filter(node -> node.role() == Node.Role.PERSON).toList();
      root.children().stream().filter(node -> people.indexOf(node) <= 0).forEach(this::unfold);
    }
    setSelectionPath(selected.flatMap(this::path).orElse(getPathForRow(0)));
  }

  private DefaultMutableTreeNode line(Node node) {
    DefaultMutableTreeNode line = new DefaultMutableTreeNode(node);
    node.children().forEach(child -> line.add(line(child)));
    lines.put(node.key(), line);
    return line;
  }

  /** Down to each whole result, but not into their parts. */
  void unfold(Node top) {
    top.all()
        .filter(node -> node.result().filter(result -> result.outer().isEmpty()).isPresent())
        .forEach(node -> path(node.key()).ifPresent(this::makeVisible));
  }

  private Optional<TreePath> path(String key) {
    return Optional.ofNullable(lines.get(key)).map(line -> new TreePath(line.getPath()));
  }

  private static Node node(TreePath path) {
    return (Node) ((DefaultMutableTreeNode) path.getLastPathComponent()).getUserObject();
  }

  Optional<Node> selected() {
    return Optional.ofNullable(getSelectionPath()).map(Outline::node);
  }

  void select(Node node) {
    path(node.key())
        .ifPresent(
            path -> {
              makeVisible(path);
              setSelectionPath(path);
              Rectangle bounds = getPathBounds(path);
              if (bounds != null) {
                scrollRectToVisible(new Rectangle(0, bounds.y, 1, bounds.height));
              }
            });
  }

  /** Whether the marks have changed. */
  boolean mark(Set<Path> staleResults) {
    if (stale.equals(staleResults)) {
      return false;
    }
    stale = staleResults;
    // A new renderer has the lines measured again.
    setCellRenderer(new Renderer());
    return true;
  }

  @Override
  public String convertValueToText(
      Object value, boolean selected, boolean expanded, boolean leaf, int row, boolean focus) {
    if (!(value instanceof DefaultMutableTreeNode line
        && line.getUserObject() instanceof Node node)) {
      return "";
    }
    return (shown(node, expanded).anyMatch(this::isStale) ? "(stale) " : "") + node.name();
  }

  private boolean isStale(Stored result) {
    return stale.contains(result.folder());
  }

  private static Stream<Stored> shown(Node node, boolean expanded) {
    return (expanded ? Stream.of(node) : node.all())
        .flatMap(each -> each.result().stream())
        .filter(result -> result.outer().isEmpty());
  }

  private final class Renderer extends DefaultTreeCellRenderer {
    Renderer() {
      putClientProperty("html.disable", true);
    }

    @Override
    public Component getTreeCellRendererComponent(
        JTree tree,
        Object value,
        boolean selected,
        boolean expanded,
        boolean leaf,
        int row,
        boolean focus) {
      super.getTreeCellRendererComponent(tree, value, selected, expanded, leaf, row, focus);
      if (value instanceof DefaultMutableTreeNode line
          && line.getUserObject() instanceof Node node) {
        setIcon(
            new Badge(
                node,
                shown(node, expanded).anyMatch(result -> !result.manifest().warnings().isEmpty())));
        if (!selected
            && (node.role() == Node.Role.UNREADABLE
                || shown(node, expanded).anyMatch(Outline.this::isStale))) {
          setForeground(Details.STALE);
        }
      }
      return this;
    }
  }
}
