package sulcus.imagej.internal.viewer;

import ij.IJ;
import ij.Menus;
import ij.WindowManager;
import java.awt.BorderLayout;
import java.awt.Button;
import java.awt.Choice;
import java.awt.EventQueue;
import java.awt.Scrollbar;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.command.Definition;
import sulcus.command.internal.recording.ComponentRequest;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.Dispatch;
import sulcus.imagej.internal.dialog.ImageJHost;
import sulcus.imagej.internal.dialog.ShowsInput;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.imagej.internal.ica.ComponentDialogs;
import sulcus.render.Canvas;
import sulcus.render.ComponentPage;
import sulcus.signal.Recording;
import sulcus.signal.clean.Component;

/** Fits independent components in the background, and lets the user choose those to remove. */
public final class ComponentViewer extends Viewer implements ShowsInput {
  private static final int PAGE_WIDTH = 1280;
  private static final int PAGE_HEIGHT = 600;
  private static final double OPENING_SECONDS = 10;
  private static final double LONGEST_SECONDS = 80;
  private static final double GAIN_STEP = Math.sqrt(2);

  private final Choice typeChoice = new Choice();
  private final Choice runChoice = new Choice();
  private final Scrollbar timeBar = new Scrollbar(Scrollbar.HORIZONTAL);
  private final List<java.awt.Component> needFit = new ArrayList<>();
  private final Button settingsButton;
  private final Button applyButton;
  private final Button cancelButton;
  private final Set<String> removed = new HashSet<>();

  private ComponentRequest request;
  private ComponentRequest.@Nullable Fit fit;
  private List<ComponentPage> pages = List.of();
  private @Nullable Work work;
  private String message = "";
  private String output = "";
  private int picked;
  private int first;
  private double seconds = OPENING_SECONDS;
  private double gain = 1;

  public ComponentViewer(ComponentRequest request) {
    super(title(request));
    this.request = request;
    settingsButton = button("Runs and settings...", this::settings);
    control("type", typeChoice);
    control("run", runChoice);
    needFit.addAll(
        List.of(
            typeChoice,
            runChoice,
            timeBar,
            button("Gain -", () -> amplify(1 / GAIN_STEP)),
            button("Gain +", () -> amplify(GAIN_STEP)),
            button("Shorter", () -> stretch(0.5)),
            button("Longer", () -> stretch(2)),
            button("As suggested", this::suggest)));
    applyButton = button("Apply...", this::apply);
    cancelButton = button("Cancel", this::cancel);
    typeChoice.addItemListener(event -> pick(0));
    runChoice.addItemListener(event -> refresh());
    timeBar.addAdjustmentListener(event -> scroll(event.getValue()));
    timeBar.setName("time");
    timeBar.setFocusable(false);
    hint.setName("hint");
    body.add(timeBar, BorderLayout.SOUTH);
    open(PAGE_WIDTH, PAGE_HEIGHT, new Mouse());
    fit(request);
  }

  private static String title(ComponentRequest request) {
    int others = request.runs().size() - 1;
    return "Components of "
        + request.runs().get(0).getFileName()
        + (others > 0 ? " and " + Text.count(others, "more run") : "");
  }

  @Override
  public Optional<Path> input() {
    return Optional.of(request.runs().get(fit == null ? 0 : runChoice.getSelectedIndex()));
  }

  private ComponentPage page() {
    return pages.get(typeChoice.getSelectedIndex());
  }

  private Recording run() {
    return Objects.requireNonNull(fit).runs().get(runChoice.getSelectedIndex());
  }

  private int count() {
    return (int) Math.max(1, Math.min(run().samples().length(), run().sampleAt(seconds)));
  }

  /** In the components' order. */
  private List<String> chosen() {
    return Objects.requireNonNull(fit).names(component -> removed.contains(component.name()));
  }

  @Override
  Consumer<Canvas> drawing(int width, int height) {
    if (fit == null) {
      String text = message;
      return canvas -> canvas.paragraph(text, width / 2.0, height / 2.0, 110);
    }
    ComponentPage page = page();
    ComponentPage.View view =
        new ComponentPage.View(run(), first, count(), gain, picked, Set.copyOf(removed));
    return canvas -> page.draw(canvas, width, height, view);
  }

  private void refresh() {
    needFit.forEach(control -> control.setEnabled(fit != null));
    settingsButton.setEnabled(work == null);
    applyButton.setEnabled(work == null && fit != null);
    cancelButton.setEnabled(work != null);
    if (fit != null) {
      first = Math.max(0, Math.min(first, run().samples().length() - count()));
      timeBar.setValues(first, count(), 0, run().samples().length());
      timeBar.setUnitIncrement(Math.max(1, count() / 10));
      timeBar.setBlockIncrement(count());
    }
    if (work == null) {
      hint.setText(
          fit == null
              ? ""
              : " To remove: "
                  + (removed.isEmpty() ? "none" : String.join(", ", chosen()))
                  + ".    Click a map to see it, and its box (or Space) to remove or keep it. *"
                  + " marks a suggestion.");
    }
    redraw();
  }

  private void settings() {
    try {
      ComponentDialogs.settings(this, request).ifPresent(this::fit);
    } catch (InputException e) {
      IJ.error("Runs and Settings", Text.wrap(String.valueOf(e.getMessage()), 90));
    }
  }

  private void fit(ComponentRequest next) {
    if (!title(next).equals(title(request))) {
      String old = getTitle();
      setTitle(WindowManager.makeUniqueName(title(next)));
      Menus.updateWindowMenuItem(old, getTitle());
    }
    request = next;
    fit = null;
    message =
        "Fitting the components over "
            + Text.count(next.runs().size(), "run")
            + ". Cancel or Esc stops it.";
    start(
        monitor -> {
          ComponentRequest.Fit found = next.fit(monitor);
          List<ComponentPage> drawn =
              found.decompositions().stream()
                  .map(each -> new ComponentPage(found.fitted(), each, found.reasons(), monitor))
                  .toList();
          EventQueue.invokeLater(() -> take(found, drawn));
        });
  }

  private void take(ComponentRequest.Fit found, List<ComponentPage> drawn) {
    if (!isDisplayable()) {
      return;
    }
    typeChoice.removeAll();
    drawn.forEach(page -> typeChoice.add(page.decomposition().type().name()));
    runChoice.removeAll();
    for (Path run : request.runs()) {
      runChoice.add((runChoice.getItemCount() + 1) + ": " + run.getFileName());
    }
    typeChoice.invalidate();
    runChoice.invalidate();
    validate();
    fit = found;
    pages = drawn;
    List<Component> components = page().decomposition().components();
    picked =
        IntStream.range(0, components.size())
            .filter(k -> components.get(k).suspect())
            .findFirst()
            .orElse(0);
    suggest();
  }

  private void suggest() {
    removed.clear();
    removed.addAll(Objects.requireNonNull(fit).names(Component::suspect));
    refresh();
  }

  private void apply() {
    ComponentRequest.Fit seen = Objects.requireNonNull(fit);
    ComponentRequest asked = seen.request();
    List<String> names = chosen();
    ComponentDialogs.output(this, asked, names, output)
        .ifPresent(
            place -> {
              output = place.folder();
              start(
                  monitor -> {
                    for (int run = 0; run < asked.runs().size(); run++) {
                      monitor.step(
                          "Cleaning " + asked.runs().get(run).getFileName(),
                          run,
                          asked.runs().size());
                      // The names are asked for anew, since each result changes what "preprocess"
                      // stands for.
                      Map<String, String> options =
                          seen.options(run, names, place.folder(), Workspace.SHARED::nameOf);
                      if (place.overwrite()) {
                        options.put("overwrite", "true");
                      }
                      if (!Dispatch.runForUser(ComponentRequest.COMMAND, options)) {
                        return;
                      }
                    }
                  });
            });
  }

  private void start(Consumer<Monitor> task) {
    Work started = new Work();
    work = started;
    IJ.resetEscape();
    refresh();
    daemon("Sulcus components", () -> started.run(task)).start();
  }

  private void cancel() {
    if (work != null) {
      work.stopped = true;
      if (fit != null) {
        // A running command listens only to ImageJ's own flag.
        IJ.setKeyDown(KeyEvent.VK_ESCAPE);
      }
    }
  }

  /** Closing stops a fit, but lets runs that are being written be finished. */
  @Override
  public void dispose() {
    if (fit == null) {
      cancel();
    }
    super.dispose();
  }

  private void pick(int component) {
    picked = Math.max(0, Math.min(component, page().decomposition().components().size() - 1));
    refresh();
  }

  private void toggle() {
    String name = page().decomposition().components().get(picked).name();
    if (!removed.remove(name)) {
      removed.add(name);
    }
    refresh();
  }

  private void scroll(int sample) {
    first = sample;
    refresh();
  }

  private void amplify(double factor) {
    gain = Math.max(1e-3, Math.min(1e3, gain * factor));
    refresh();
  }

  private void stretch(double factor) {
    seconds = Math.max(OPENING_SECONDS / 8, Math.min(LONGEST_SECONDS, seconds * factor));
    refresh();
  }

  @Override
  void keyPressed(KeyEvent event) {
    if (fit == null) {
      return;
    }
    int columns = page().columns(picture.getWidth(), picture.getHeight());
    switch (event.getKeyCode()) {
      case KeyEvent.VK_LEFT -> pick(picked - 1);
      case KeyEvent.VK_RIGHT -> pick(picked + 1);
      case KeyEvent.VK_UP -> pick(picked - columns);
      case KeyEvent.VK_DOWN -> pick(picked + columns);
      case KeyEvent.VK_PAGE_UP -> scroll(first - count());
      case KeyEvent.VK_PAGE_DOWN -> scroll(first + count());
      case KeyEvent.VK_SPACE -> toggle();
      default -> {
        switch (event.getKeyChar()) {
          case '+', '=' -> amplify(GAIN_STEP);
          case '-' -> amplify(1 / GAIN_STEP);
          case ',' -> stretch(0.5);
          case '.' -> stretch(2);
          default -> {}
        }
      }
    }
  }

  /** One piece of background work, which shows its progress in the window. */
  private final class Work implements Monitor {
    private final ImageJHost host = new ImageJHost(Definition.of(ComponentRequest.COMMAND), true);
    private volatile boolean stopped;

    void run(Consumer<Monitor> task) {
      String ending = "The fit failed unexpectedly. Please report it, with the trace in the log.";
      try {
        task.accept(this);
      } catch (CancelledException e) {
        ending = "The fit was cancelled. \"Runs and settings...\" starts it again.";
      } catch (InputException e) {
        ending =
            host.respelled(String.valueOf(e.getMessage()))
                + " The fields are under \"Runs and settings...\".";
      } catch (RuntimeException e) {
        IJ.handleException(e);
      } finally {
        String told = ending;
        EventQueue.invokeLater(
            () -> {
              work = null;
              message = told;
              refresh();
            });
      }
    }

    @Override
    public void progress(String task, double fraction) {
      EventQueue.invokeLater(
          () -> hint.setText(" " + task + ": " + Math.round(100 * fraction) + " %"));
    }

    @Override
    public boolean cancelled() {
      return stopped || host.cancelled();
    }

    @Override
    public void warn(String text) {
      host.warn(text);
    }
  }

  private final class Mouse extends MouseAdapter {
    @Override
    public void mousePressed(MouseEvent event) {
      int width = picture.getWidth();
      int height = picture.getHeight();
      for (int k = 0; fit != null && k < page().decomposition().components().size(); k++) {
        if (page().cell(k, width, height).contains(event.getPoint())) {
          pick(k);
          if (event.getButton() == MouseEvent.BUTTON3
              || page().label(k, width, height).contains(event.getPoint())) {
            toggle();
          }
        }
      }
    }

    @Override
    public void mouseWheelMoved(MouseWheelEvent event) {
      if (fit != null) {
        scroll(first + event.getWheelRotation() * Math.max(1, count() / 10));
      }
    }
  }
}
