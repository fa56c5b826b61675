package sulcus.imagej.internal.viewer;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.gui.YesNoCancelDialog;
import java.awt.BorderLayout;
import java.awt.Button;
import java.awt.Checkbox;
import java.awt.EventQueue;
import java.awt.Label;
import java.awt.Panel;
import java.awt.Scrollbar;
import java.awt.TextField;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.command.internal.recording.ComponentRequest;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.CommandDialog;
import sulcus.imagej.internal.dialog.Dispatch;
import sulcus.imagej.internal.dialog.ImageJHost;
import sulcus.imagej.internal.dialog.PathField;
import sulcus.imagej.internal.dialog.ShowsInput;
import sulcus.imagej.internal.ica.ComponentWindow;
import sulcus.render.Canvas;
import sulcus.render.SpectrumFigure;
import sulcus.render.TraceFigure;
import sulcus.render.TraceLayout;
import sulcus.render.TraceView;
import sulcus.signal.Channel;
import sulcus.signal.Marks;
import sulcus.signal.Recording;
import sulcus.signal.TimeSpan;

/**
 * Scrolls through traces. In a recording, channels and spans can be marked bad and saved in a copy.
 */
final class TraceWindow extends Viewer implements ShowsInput {
  static final int PAGE_WIDTH = 1140;
  static final int PAGE_HEIGHT = 580;

  private static final String PREPROCESS = "preprocess";
  private static final double GAIN_STEP = Math.sqrt(2);

  /** A shorter drag, in points, is a click by an unsteady hand. */
  private static final int LEAST_DRAG = 4;

  private final Origin origin;
  private final TraceFigure figure;
  private final Recording recording;
  private final boolean markable;
  private final Scrollbar timeBar = new Scrollbar(Scrollbar.HORIZONTAL);
  private final Scrollbar channelBar = new Scrollbar(Scrollbar.VERTICAL);
  private final Button spectrumButton;
  private TraceView view;
  private Marks marks = Marks.NONE;
  private Marks saved = Marks.NONE;
  private @Nullable TimeSpan dragged;
  private String output = "";
  private boolean interpolate;
  private boolean saving;

  /** Only a recording is {@code markable}, since trials are past the step that takes marks. */
  TraceWindow(Origin origin, TraceFigure figure, boolean markable) {
    super((markable ? "Traces of " : "Trials of ") + origin.title());
    this.origin = origin;
    this.figure = figure;
    this.markable = markable;
    recording = figure.recording();
    view = figure.opening();
    button("Gain -", () -> look(view.amplified(1 / GAIN_STEP)));
    button("Gain +", () -> look(view.amplified(GAIN_STEP)));
    button("Shorter", () -> samples(s -> s.times(0.5)));
    button("Longer", () -> samples(s -> s.times(2)));
    button("Fewer channels", () -> channels(c -> c.times(0.5)));
    button("More channels", () -> channels(c -> c.times(2)));
    spectrumButton = button("Spectrum", this::spectrum);
    if (markable) {
      button("Components...", this::components);
      button("Save...", () -> save(false));
    }
    timeBar.addAdjustmentListener(event -> samples(s -> s.at(event.getValue())));
    channelBar.addAdjustmentListener(event -> channels(c -> c.at(event.getValue())));
    timeBar.setName("time");
    timeBar.setFocusable(false);
    channelBar.setName("channels");
    channelBar.setFocusable(false);
    body.add(timeBar, BorderLayout.SOUTH);
    body.add(channelBar, BorderLayout.EAST);
    mark(marks);
    look(view);
    open(PAGE_WIDTH, PAGE_HEIGHT, new Mouse());
  }

  @Override
  public Consumer<Canvas> drawing(int width, int height) {
    TraceLayout layout = new TraceLayout(view, width, height);
    Marks drawn = dragged == null ? marks : marks.with(dragged);
    return canvas -> figure.draw(canvas, layout, drawn);
  }

  @Override
  public void keyPressed(KeyEvent event) {
    double page = event.isShiftDown() ? 1 : 0.25;
    switch (event.getKeyCode()) {
      case KeyEvent.VK_LEFT -> samples(s -> s.paged(-page));
      case KeyEvent.VK_RIGHT -> samples(s -> s.paged(page));
      case KeyEvent.VK_HOME -> samples(s -> s.at(0));
      case KeyEvent.VK_END -> samples(s -> s.at(s.total()));
      case KeyEvent.VK_UP -> channels(c -> c.at(c.first() - 1L));
      case KeyEvent.VK_DOWN -> channels(c -> c.at(c.first() + 1L));
      case KeyEvent.VK_PAGE_UP -> channels(c -> c.paged(-1));
      case KeyEvent.VK_PAGE_DOWN -> channels(c -> c.paged(1));
      default -> typed(event.getKeyChar());
    }
  }

  /** By character, since keyboards differ in where these lie. */
  private void typed(char key) {
    switch (key) {
      case '+', '=' -> look(view.amplified(GAIN_STEP));
      case '-' -> look(view.amplified(1 / GAIN_STEP));
      case ',' -> samples(s -> s.times(0.5));
      case '.' -> samples(s -> s.times(2));
      default -> {}
    }
  }

  private void samples(UnaryOperator<TraceView.Extent> step) {
    look(view.withSamples(step));
  }

  private void channels(UnaryOperator<TraceView.Extent> step) {
    look(view.withChannels(step));
  }

  private void look(TraceView next) {
    view = next;
    follow(timeBar, view.samples(), view.samples().count() / 10);
    follow(channelBar, view.channels(), 1);
    if (isVisible()) {
      redraw();
    }
  }

  private static void follow(Scrollbar bar, TraceView.Extent extent, int step) {
    bar.setValues(extent.first(), extent.count(), 0, extent.total());
    bar.setUnitIncrement(step);
    bar.setBlockIncrement(extent.count());
  }

  private void mark(Marks next) {
    marks = next;
    hint.setText(
        " Arrows scroll, + and - set the gain. "
            + (markable
                ? "Click a label or drag over a span to mark it bad; right-click a span to unmark"
                    + " it."
                : "")
            + (marks.equals(Marks.NONE)
                ? ""
                : "    Marked: "
                    + Text.count(marks.channels().size(), "channel")
                    + ", "
                    + Text.count(marks.spans().size(), "span")
                    + (marks.equals(saved) ? " (saved)" : " (not saved)")));
    if (isVisible()) {
      redraw();
    }
  }

  private void spectrum() {
    Recording marked = marks.on(recording);
    spectrumButton.setEnabled(false);
    IJ.resetEscape();
    daemon(
            "Sulcus spectrum",
            () -> {
              try {
                Canvas drawn = SpectrumFigure.draw(marked, new ImageJHost(Definition.of("open")));
                new ImagePlus(
                        WindowManager.makeUniqueName("Spectrum of " + origin.title()),
                        drawn.image())
                    .show();
              } catch (CancelledException e) {
                IJ.log("Spectrum: " + e.getMessage());
              } catch (InputException e) {
                IJ.error("Spectrum", CommandDialog.wrapped(String.valueOf(e.getMessage())));
              } finally {
                IJ.showProgress(1.0);
                IJ.showStatus("");
                EventQueue.invokeLater(() -> spectrumButton.setEnabled(true));
              }
            })
        .start();
  }

  @Override
  public Optional<Path> input() {
    return Optional.of(origin.path());
  }

  /** The marks go along, saved or not, so that the fit leaves out what is bad. */
  private void components() {
    Map<String, String> options = origin.saving(marks, recording.sensors(), interpolate, "");
    String spans = options.getOrDefault("bad_spans", "");
    options.keySet().removeAll(List.of("data", "bad_spans"));
    ComponentWindow.open(
        new ComponentRequest(List.of(origin.path()), options, Map.of(origin.path(), spans)));
  }

  private void save(boolean thenClose) {
    if (saving || !askForOutput()) {
      return;
    }
    Marks written = marks;
    Map<String, String> options = origin.saving(written, recording.sensors(), interpolate, output);
    saving = true;
    daemon(
            "Sulcus saving",
            () -> {
              try {
                if (Dispatch.runForUser(PREPROCESS, options)) {
                  EventQueue.invokeLater(
                      () -> {
                        saved = written;
                        output = "";
                        mark(marks);
                        if (thenClose) {
                          close();
                        }
                      });
                }
              } finally {
                EventQueue.invokeLater(() -> saving = false);
              }
            })
        .start();
  }

  private boolean askForOutput() {
    GenericDialog dialog = new GenericDialog("Save Marks", this);
    dialog.addMessage(
        CommandDialog.wrapped(
            "Preprocess Recording writes a copy of "
                + origin.title()
                + " with the marks. Name a new folder for it; without one, the copy goes into the"
                + " open study."));
    TextField field = new TextField(output, 44);
    field.setName("output");
    field.addKeyListener(dialog);
    Panel row = new Panel();
    row.add(new Label("Output"));
    row.add(field);
    Definition.of(PREPROCESS).options().stream()
        .filter(Option::isOutput)
        .forEach(option -> row.add(PathField.buttons(option, field)));
    dialog.addPanel(row);
    Checkbox mend = new Checkbox("Interpolate the bad electrodes", interpolate);
    mend.setEnabled(!marks.channels().isEmpty());
    Panel choice = new Panel();
    choice.add(mend);
    dialog.addPanel(choice);
    dialog.showDialog();
    interpolate = mend.getState();
    output = field.getText().strip();
    return !dialog.wasCanceled();
  }

  @Override
  public void close() {
    if (!marks.equals(saved) && !marks.equals(Marks.NONE)) {
      YesNoCancelDialog question =
          new YesNoCancelDialog(this, "Unsaved Marks", "Save the marks in " + origin.title() + "?");
      if (question.yesPressed()) {
        save(true);
      }
      if (question.yesPressed() || question.cancelPressed()) {
        return;
      }
    }
    super.close();
  }

  private final class Mouse extends MouseAdapter {
    private int pressedX;
    private OptionalDouble anchor = OptionalDouble.empty();

    private TraceLayout page() {
      return new TraceLayout(view, picture.getWidth(), picture.getHeight());
    }

    private double time(MouseEvent event) {
      return page().sampleAt(event.getX()) / recording.rateHz();
    }

    @Override
    public void mousePressed(MouseEvent event) {
      if (!markable) {
        return;
      }
      page().labelAt(event.getX(), event.getY()).ifPresent(c -> toggle(recording.sensors().get(c)));
      if (page().area().contains(event.getPoint())) {
        if (event.getButton() == MouseEvent.BUTTON3 || event.isPopupTrigger()) {
          unmark(time(event));
        } else {
          pressedX = event.getX();
          anchor = OptionalDouble.of(time(event));
        }
      }
    }

    private void toggle(Channel channel) {
      if (channel.bad()) {
        hint.setText(" " + channel.name() + " is marked bad in the file itself, and stays so.");
      } else {
        mark(marks.toggled(channel.name()));
      }
    }

    private void unmark(double time) {
      mark(marks.withoutSpanAt(time));
      if (recording.events().stream()
          .anyMatch(e -> e.isBad() && e.onset() <= time && time <= e.end())) {
        hint.setText(" This span is marked bad in the file itself, and stays so.");
      }
    }

    @Override
    public void mouseDragged(MouseEvent event) {
      anchor.ifPresent(
          from -> {
            double to = time(event);
            dragged =
                from == to || Math.abs(event.getX() - pressedX) < LEAST_DRAG
                    ? null
                    : new TimeSpan(Math.min(from, to), Math.max(from, to));
            redraw();
          });
    }

    @Override
    public void mouseReleased(MouseEvent event) {
      TimeSpan span = dragged;
      dragged = null;
      anchor = OptionalDouble.empty();
      if (span != null) {
        mark(marks.with(span));
      }
    }

    @Override
    public void mouseWheelMoved(MouseWheelEvent event) {
      int turns = event.getWheelRotation();
      if (event.isControlDown() || event.isMetaDown()) {
        look(view.amplified(Math.pow(GAIN_STEP, -turns)));
      } else if (event.isShiftDown()) {
        samples(s -> s.paged(0.1 * turns));
      } else {
        channels(c -> c.paged(0.1 * turns));
      }
    }
  }
}
