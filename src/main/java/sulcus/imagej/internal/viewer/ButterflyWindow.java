package sulcus.imagej.internal.viewer;

import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Label;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import sulcus.imagej.internal.dialog.ShowsInput;
import sulcus.linalg.Matrix;
import sulcus.render.ButterflyMap;
import sulcus.render.Canvas;
import sulcus.signal.ChannelType;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;

/** Averages as a butterfly plot, with the scalp map at a cursor. */
final class ButterflyWindow extends Viewer implements ShowsInput {
  private final Path source;
  private final List<Evoked> averages;
  private final Choice condition = new Choice();
  private final Choice type = new Choice();
  private final Checkbox baseline = new Checkbox("Subtract the mean before 0");
  private int cursorSample;

  /** The last plot, which only the drawing thread touches. */
  private final Map<Selection, ButterflyMap> plots = new HashMap<>();

  private record Selection(int condition, ChannelType type, boolean baseline) {}

  /** Each average must have a type to show. */
  ButterflyWindow(Origin origin, List<Evoked> averages) {
    super("Averages of " + origin.title());
    source = origin.path();
    this.averages = averages;
    averages.forEach(average -> condition.add(average.condition()));
    toolbar.add(new Label("Condition"));
    control("condition", condition);
    toolbar.add(new Label("Channels"));
    control("type", type);
    control("baseline", baseline);
    offerTypes();
    cursorSample = ButterflyMap.peak(average(), selection().type());
    condition.addItemListener(
        event -> {
          offerTypes();
          place(cursorSample);
        });
    type.addItemListener(event -> redraw());
    baseline.addItemListener(event -> redraw());
    TimeCursor.follow(this, this::follow);
    hint.setText(
        " Click or drag in the plot, or use the left and right arrows, to move the cursor. Up and"
            + " down change the condition.");
    open(
        ButterflyMap.WIDTH,
        ButterflyMap.HEIGHT,
        new MouseAdapter() {
          @Override
          public void mousePressed(MouseEvent event) {
            mouseDragged(event);
          }

          @Override
          public void mouseDragged(MouseEvent event) {
            ButterflyMap.sampleAt(
                    average().times(), event.getX() / zoom(picture.getWidth(), picture.getHeight()))
                .ifPresent(sample -> place(sample));
          }

          @Override
          public void mouseWheelMoved(MouseWheelEvent event) {
            place(cursorSample + event.getWheelRotation());
          }
        });
  }

  private Evoked average() {
    return averages.get(condition.getSelectedIndex());
  }

  private Selection selection() {
    return new Selection(
        condition.getSelectedIndex(),
        ChannelType.valueOf(type.getSelectedItem()),
        baseline.getState());
  }

  private void offerTypes() {
    String chosen = type.getSelectedItem();
    type.removeAll();
    ButterflyMap.types(average()).forEach(offered -> type.add(offered.name()));
    if (chosen != null) {
      type.select(chosen);
    }
    baseline.setEnabled(average().times().beforeZero().count() > 0);
  }

  private static double zoom(int width, int height) {
    return Math.min((double) width / ButterflyMap.WIDTH, (double) height / ButterflyMap.HEIGHT);
  }

  private void place(int sample) {
    cursorSample = Math.max(0, Math.min(average().times().count() - 1, sample));
    redraw();
    TimeCursor.move(this, average().times().time(cursorSample));
  }

  private void follow(double seconds) {
    TimeAxis times = average().times();
    StackCursor.nearest(times.start(), times.time(times.count() - 1), times.count(), seconds)
        .ifPresent(this::place);
  }

  @Override
  public Consumer<Canvas> drawing(int width, int height) {
    Selection selection = selection();
    int sample = cursorSample;
    return canvas -> {
      plots.keySet().retainAll(Set.of(selection));
      canvas.graphics().scale(zoom(width, height), zoom(width, height));
      plots.computeIfAbsent(selection, this::plot).draw(canvas, sample);
    };
  }

  private ButterflyMap plot(Selection selection) {
    Evoked average = averages.get(selection.condition());
    TimeAxis.Range before = average.times().beforeZero();
    Matrix data =
        selection.baseline() && before.count() > 0
            ? average.data().minusPerRow(before.of(average.data()).rowMeans())
            : average.data();
    return new ButterflyMap(
        new Evoked(
            average.condition(),
            average.sensors(),
            average.times(),
            data,
            average.trials(),
            average.band()),
        selection.type());
  }

  @Override
  public void keyPressed(KeyEvent event) {
    int step = event.isShiftDown() ? 10 : 1;
    switch (event.getKeyCode()) {
      case KeyEvent.VK_LEFT -> place(cursorSample - step);
      case KeyEvent.VK_RIGHT -> place(cursorSample + step);
      case KeyEvent.VK_HOME -> place(0);
      case KeyEvent.VK_END -> place(Integer.MAX_VALUE);
      case KeyEvent.VK_UP -> nextCondition(-1);
      case KeyEvent.VK_DOWN -> nextCondition(1);
      default -> {}
    }
  }

  private void nextCondition(int step) {
    condition.select(Math.floorMod(condition.getSelectedIndex() + step, averages.size()));
    offerTypes();
    place(cursorSample);
  }

  @Override
  public Optional<Path> input() {
    return Optional.of(source);
  }
}
