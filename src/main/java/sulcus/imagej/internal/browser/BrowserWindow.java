package sulcus.imagej.internal.browser;

import ij.IJ;
import ij.WindowManager;
import ij.gui.GUI;
import ij.io.DirectoryChooser;
import java.awt.BorderLayout;
import java.awt.Dialog;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Frame;
import java.awt.KeyboardFocusManager;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import javax.swing.JScrollPane;
import javax.swing.JSplitPane;
import javax.swing.KeyStroke;
import org.jspecify.annotations.Nullable;
import sulcus.command.internal.browse.Node;
import sulcus.command.internal.browse.Staleness;
import sulcus.command.internal.browse.StudyTree;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.Dispatch;
import sulcus.imagej.internal.dialog.ShowsInput;

/** One window for a study. All its state belongs to the event thread. */
final class BrowserWindow extends JFrame implements ShowsInput, StudyReader.Listener {
  private static final String TITLE = "Study Browser";

  /** Its checksums outlast the window. */
  private static final Staleness STALENESS = new Staleness();

  private final StudyReader reader = new StudyReader(STALENESS, this);
  private final Outline outline = new Outline();
  private final Details details = new Details(STALENESS, outline::select);
  private final Activity activity = new Activity();

  /** What has been made outside the study since it was opened. */
  private final Set<Path> others = new LinkedHashSet<>();

  private @Nullable StudyTree tree;
  private @Nullable Path wanted;
  private volatile @Nullable Path selected;
  private Set<Path> stale = Set.of();
  private String standing = "";

  BrowserWindow(boolean focus) {
    super(TITLE);
    setDefaultCloseOperation(DISPOSE_ON_CLOSE);
    JSplitPane across =
        new JSplitPane(JSplitPane.HORIZONTAL_SPLIT, true, new JScrollPane(outline), details);
    across.getLeftComponent().setPreferredSize(new Dimension(520, 440));
    across.setResizeWeight(0.3);
    JSplitPane down = new JSplitPane(JSplitPane.VERTICAL_SPLIT, true, across, activity);
    down.setResizeWeight(1);
    add(toolbar(), BorderLayout.NORTH);
    add(down, BorderLayout.CENTER);
    listen();
    details.notice(
        "No study is open",
        "Open a folder of results, or an empty one for a new study. Until then, results that are"
            + " given no output are kept in "
            + StudyFolders.keeping()
            + ".");
    pack();
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    setSize(Math.min(getWidth(), screen.width), Math.min(getHeight(), screen.height));
    setLocation(screen.x, screen.y + screen.height - getHeight());
    if (!focus) {
      openBehindTheOthers();
    }
    setAutoRequestFocus(focus && !isAsking());
    WindowManager.addWindow(this);
    setVisible(true);
  }

  /**
   * Behind ImageJ's windows, in one of which the user is at work, but not behind other programs.
   */
  private void openBehindTheOthers() {
    Window active = KeyboardFocusManager.getCurrentKeyboardFocusManager().getActiveWindow();
    List<Frame> earlier =
        Arrays.stream(getFrames())
            .filter(frame -> frame.isShowing() && frame.getState() == NORMAL)
            .sorted(Comparator.comparing(frame -> frame.equals(active)))
            .toList();
    addComponentListener(
        new ComponentAdapter() {
          @Override
          public void componentShown(ComponentEvent event) {
            earlier.stream().filter(Frame::isShowing).forEach(BrowserWindow::raiseQuietly);
          }
        });
  }

  private static void raiseQuietly(Frame frame) {
    boolean asks = frame.isAutoRequestFocus();
    frame.setAutoRequestFocus(false);
    frame.toFront();
    frame.setAutoRequestFocus(asks);
  }

  private JPanel toolbar() {
    JPanel bar = new JPanel(new FlowLayout(FlowLayout.LEFT, 4, 3));
    bar.add(button("Open folder...", button -> chooseFolder()));
    bar.add(button("Recent", button -> recent().show(button, 0, button.getHeight())));
    bar.add(button("Refresh", button -> refresh()));
    bar.add(button("Next step", button -> menu(button, 0, button.getHeight())));
    return bar;
  }

  private static JButton button(String label, Consumer<JButton> action) {
    JButton button = new JButton(label);
    button.setName(label);
    button.setFont(Details.PLAIN);
    button.setFocusable(false);
    button.addActionListener(event -> action.accept(button));
    return button;
  }

  private void listen() {
    outline.addTreeSelectionListener(event -> describe());
    outline.addMouseListener(
        new MouseAdapter() {
          @Override
          public void mousePressed(MouseEvent event) {
            mouseReleased(event);
          }

          @Override
          public void mouseReleased(MouseEvent event) {
            if (event.isPopupTrigger()) {
              outline.setSelectionRow(outline.getClosestRowForLocation(event.getX(), event.getY()));
              menu(outline, event.getX(), event.getY());
            }
          }

          @Override
          public void mouseClicked(MouseEvent event) {
            if (event.getClickCount() == 2
                && event.getButton() == MouseEvent.BUTTON1
                && outline.getRowForLocation(event.getX(), event.getY()) >= 0) {
              openSelected();
            }
          }
        });
    key(KeyEvent.VK_ENTER, 0, this::openSelected);
    key(KeyEvent.VK_F5, 0, this::refresh);
    key(KeyEvent.VK_ESCAPE, 0, () -> IJ.setKeyDown(KeyEvent.VK_ESCAPE));
    key(KeyEvent.VK_W, getToolkit().getMenuShortcutKeyMaskEx(), this::dispose);
    key(KeyEvent.VK_CONTEXT_MENU, 0, () -> menu(outline, 60, outline.getVisibleRect().y));
    addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowActivated(WindowEvent event) {
            WindowManager.setWindow(BrowserWindow.this);
          }
        });
  }

  private void key(int code, int modifiers, Runnable action) {
    getRootPane()
        .registerKeyboardAction(
            event -> action.run(),
            KeyStroke.getKeyStroke(code, modifiers),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
  }

  private void menu(JComponent at, int x, int y) {
    StudyTree shown = tree;
    if (shown != null) {
      new Actions(shown, outline.selected().orElse(shown.root()), stale).menu().show(at, x, y);
    }
  }

  private void openSelected() {
    StudyTree shown = tree;
    outline
        .selected()
        .ifPresent(
            node -> {
              if (shown == null || !new Actions(shown, node, stale).open()) {
                outline.unfold(node);
              }
            });
  }

  private void chooseFolder() {
    Actions.inBackground(
        () ->
            Optional.ofNullable(new DirectoryChooser("Open a folder of results").getDirectory())
                .ifPresent(folder -> Dispatch.runForUser("browse", Map.of("input", folder))));
  }

  private static JPopupMenu recent() {
    JPopupMenu menu = new JPopupMenu();
    for (Path folder : StudyFolders.recent()) {
      menu.add(
          Actions.item(
              folder.toString(),
              () -> Dispatch.runForUser("browse", Map.of("input", folder.toString()))));
    }
    if (menu.getComponentCount() == 0) {
      menu.add("No folder has been opened yet").setEnabled(false);
    }
    return menu;
  }

  Activity activity() {
    return activity;
  }

  void open(Path folder) {
    if (!StudyFolders.current().equals(Optional.of(folder))) {
      others.clear();
      wanted = null;
      details.notice("Reading the study", folder.toString());
    }
    StudyFolders.open(folder);
    // ImageJ's Window menu finds a window by the title that it was added with.
    WindowManager.removeWindow(this);
    setTitle(TITLE + ": " + folder);
    WindowManager.addWindow(this);
    refresh();
  }

  private void refresh() {
    StudyFolders.current().ifPresent(folder -> reader.read(folder, others));
  }

  void reveal(Path result, boolean raise) {
    if (StudyFolders.current().isEmpty()) {
      open(StudyFolders.around(result));
    }
    others.add(result);
    wanted = result;
    refresh();
    if (raise) {
      raise(false);
    }
  }

  /** It never comes before a dialog that waits for an answer. */
  void raise(boolean focus) {
    if (!isAsking()) {
      setAutoRequestFocus(focus);
      setExtendedState(getExtendedState() & ~ICONIFIED);
      toFront();
    }
  }

  private static boolean isAsking() {
    return Arrays.stream(getWindows())
        .anyMatch(
            window -> window instanceof Dialog dialog && dialog.isModal() && dialog.isShowing());
  }

  @Override
  public void read(StudyTree study) {
    tree = study;
    outline.fill(study.root());
    Path folder = wanted;
    // A demo is no line itself, but holds some.
    study.index().results().stream()
        .filter(result -> folder != null && result.folder().startsWith(folder))
        .findFirst()
        .map(study::node)
        .ifPresent(outline::select);
    wanted = null;
  }

  @Override
  public void failed(String reason) {
    details.notice("The study cannot be read", reason);
  }

  @Override
  public void checked(Set<Path> staleResults, int done, int total) {
    stale = staleResults;
    boolean changed = outline.mark(stale);
    if (!standing.equals(standing())
        || (changed && outline.selected().flatMap(Node::result).isEmpty())) {
      describe();
    }
    activity.idle(
        done < total
            ? "Looking for stale results: " + done + " of " + total
            : Text.count(total, "result")
                + ", "
                + (stale.isEmpty() ? "none" : String.valueOf(stale.size()))
                + " stale. New ones are kept in "
                + StudyFolders.keeping());
  }

  /** What the checks have found of the selected result. */
  private String standing() {
    StudyTree shown = tree;
    return shown == null
        ? ""
        : outline
            .selected()
            .flatMap(Node::result)
            .map(
                result -> STALENESS.reason(shown.index(), result) + " " + STALENESS.missing(result))
            .orElse("");
  }

  private void describe() {
    StudyTree shown = tree;
    Node node = outline.selected().orElse(null);
    if (shown != null && node != null) {
      selected =
          node.role() == Node.Role.RESULT || node.role() == Node.Role.RECORDING
              ? node.paths().get(0)
              : null;
      node.result().ifPresent(result -> reader.prefer(result.folder()));
      standing = standing();
      details.describe(shown, node);
    }
  }

  @Override
  public Optional<Path> input() {
    return Optional.ofNullable(selected);
  }

  @Override
  public void dispose() {
    reader.stop();
    WindowManager.removeWindow(this);
    StudyBrowser.closed();
    super.dispose();
  }
}
