package sulcus.imagej.internal.viewer;

import ij.IJ;
import ij.ImagePlus;
import ij.plugin.frame.Recorder;
import java.awt.BorderLayout;
import java.awt.Button;
import java.awt.CardLayout;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.GridLayout;
import java.awt.Panel;
import java.awt.Rectangle;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import sulcus.command.Host;
import sulcus.command.LinearTuning;
import sulcus.command.ResultScene;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.imagej.internal.dialog.Question;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.imagej.internal.image.EstimateStack;
import sulcus.imagej.internal.image.Selections;
import sulcus.render.Canvas;
import sulcus.render.CortexPage;
import sulcus.render.Pose;
import sulcus.render.Scene;
import sulcus.render.Side;
import sulcus.render.Sight;

/**
 * Maps and dipoles on a cortex that can be turned; several stand side by side and move together.
 */
public final class CortexWindow extends Viewer {
  public static final int PAGE_WIDTH = 1180;
  public static final int PAGE_HEIGHT = 520;
  private static final double RADIANS_PER_POINT = 0.008;
  private static final int FRAME_MS = 40;
  private static final List<Side> SIDES = List.of(Side.values());

  /** Playback leaves out samples so as to take no more frames than this. */
  private static final int MOST_FRAMES = 250;

  private static final int STEPS_PER_DECADE = 40;

  private final List<ResultScene> results = new ArrayList<>();
  private final List<Scene> scenes = new ArrayList<>();
  private final Map<Integer, Tuner> tuners = new HashMap<>();
  private final Choice view = new Choice();
  private final Choice scaling = new Choice();
  private final Map<Sight.Part, Checkbox> parts = new EnumMap<>(Sight.Part.class);
  private final Slider time = new Slider("Time", 0, 1, this::go);
  private final Slider threshold = new Slider("Threshold", 0, 100, this::threshold);
  private final Slider limit =
      new Slider("Limit", -2 * STEPS_PER_DECADE, STEPS_PER_DECADE / 2, this::limit);
  private final CardLayout cards = new CardLayout();
  private final Panel tuning = new Panel(cards);
  private final Panel controls = new Panel(new GridLayout(0, 1, 0, 2));
  private final Button play = plainButton("  Play  ", this::togglePlay);
  private final Timer player = new Timer(FRAME_MS, event -> advance());
  private double[] times = {0};
  private int sample;
  private int chosen;
  private Pose pose;
  private Vec3 picked;
  private Sight.Colours colours;

  CortexWindow(List<ResultScene> shown, Sight sight) {
    super(
        "Cortex of "
            + shown.stream()
                .map(result -> result.scene().name())
                .collect(Collectors.joining(", ")));
    pose = sight.pose();
    picked = sight.picked();
    colours = sight.colours();
    fillToolbar(sight);
    List.of("Scale: each map", "Scale: each instant", "Scale: shared").forEach(scaling::add);
    scaling.setName("scale");
    scaling.setFocusable(false);
    scaling.addItemListener(
        event ->
            colour(
                new Sight.Colours(
                    List.of(Sight.Scaling.MAP, Sight.Scaling.INSTANT, Sight.Scaling.SHARED)
                        .get(scaling.getSelectedIndex()),
                    0,
                    colours.factor(),
                    colours.threshold())));
    Panel levels = new Panel(new GridLayout(1, 2));
    levels.add(threshold);
    levels.add(limit);
    controls.add(row(time, play));
    controls.add(row(levels, scaling));
    body.add(controls, BorderLayout.SOUTH);
    shown.forEach(this::include);
    choose(0);
    go(nearest(times, sight.time()));
    colour(colours);
    hint.setText(
        " Drag turns, Shift + drag shifts, the wheel zooms, and a click picks a source. Left and"
            + " Right step in time, Space plays, and 1 to 8 are the standard views.");
    open(PAGE_WIDTH, PAGE_HEIGHT, new Gestures());
  }

  private static Panel row(Component wide, Component last) {
    Panel row = new Panel(new BorderLayout(4, 0));
    row.add(wide, BorderLayout.CENTER);
    row.add(last, BorderLayout.EAST);
    return row;
  }

  private void fillToolbar(Sight sight) {
    SIDES.stream().map(Side::caption).forEach(view::add);
    view.add("Turned");
    view.select(
        SIDES.stream()
            .filter(
                side ->
                    Pose.of(side).equals(pose)
                        && side.shows(true) == sight.parts().contains(Sight.Part.LEFT)
                        && side.shows(false) == sight.parts().contains(Sight.Part.RIGHT))
            .map(Side::caption)
            .findFirst()
            .orElse("Turned"));
    view.addItemListener(event -> look(view.getSelectedIndex()));
    control("view", view);
    for (Sight.Part part : Sight.Part.values()) {
      Checkbox box =
          new Checkbox(
              part.name().charAt(0) + Text.id(part).substring(1), sight.parts().contains(part));
      box.addItemListener(event -> redraw());
      parts.put(part, box);
      control(Text.id(part), box);
    }
    button("Beside...", this::askForAnother);
    button("Stack", () -> openImage(Host.Form.STACK));
    button("Hyperstack", () -> openImage(Host.Form.HYPERSTACK));
    button("Figure...", () -> PageFiles.askForFigure(this, page()));
    button("Movie...", () -> PageFiles.askForMovie(this, page(), times));
  }

  private void include(ResultScene result) {
    int index = results.size();
    Scene scene = result.scene();
    if (LinearTuning.suits(result.manifest()) && scene.map() != null) {
      Tuner tuner =
          new Tuner(
              this,
              result,
              () -> times[sample],
              change -> {
                scenes.set(index, change.apply(scenes.get(index)));
                redraw();
              });
      scene = scene.with(scene.map(), tuner.detail());
      tuners.put(index, tuner);
      tuning.add(tuner, Integer.toString(index));
      controls.add(tuning);
    }
    results.add(result);
    scenes.add(scene);
    double now = times[sample];
    // A map of one column stays as it is while the others run.
    boolean running = scenes.stream().anyMatch(each -> each.times().length > 1);
    times =
        scenes.stream()
            .map(Scene::times)
            .filter(own -> own.length > 1 || !running)
            .limit(running ? scenes.size() : 1)
            .flatMapToDouble(Arrays::stream)
            .map(t -> Math.rint(t * 1e7) / 1e7 + 0.0)
            .distinct()
            .sorted()
            .toArray();
    time.range(0, times.length - 1);
    time.allow(running);
    play.setEnabled(running);
    go(nearest(times, now));
    parts.forEach(
        (part, box) -> box.setEnabled(scenes.stream().anyMatch(each -> each.backdrop().has(part))));
    result
        .missing()
        .forEach(reason -> IJ.log(result.scene().name() + " is shown without its head. " + reason));
  }

  static int nearest(double[] times, double time) {
    return IntStream.range(0, times.length)
        .reduce(0, (a, b) -> Math.abs(times[b] - time) < Math.abs(times[a] - time) ? b : a);
  }

  private void choose(int scene) {
    chosen = scene;
    if (tuners.containsKey(scene)) {
      cards.show(tuning, Integer.toString(scene));
    }
  }

  private void go(int wanted) {
    sample = Math.max(0, Math.min(times.length - 1, wanted));
    time.show(sample, times.length == 1 ? "" : Text.number(times[sample], 5) + " s");
    redraw();
  }

  private void threshold(int percent) {
    colour(
        new Sight.Colours(
            colours.scaling(),
            colours.limit(),
            colours.factor(),
            Math.max(0, Math.min(100, percent)) / 100.0));
  }

  private void limit(int position) {
    colour(
        new Sight.Colours(
            colours.scaling(),
            colours.limit(),
            Math.pow(10, (double) position / STEPS_PER_DECADE),
            colours.threshold()));
  }

  private void colour(Sight.Colours wanted) {
    colours = wanted;
    int percent = (int) Math.round(100 * colours.threshold());
    threshold.show(percent, percent + " %");
    limit.show(
        (int) Math.round(STEPS_PER_DECADE * Math.log10(colours.factor())),
        "× " + Text.number(colours.factor(), 2));
    redraw();
  }

  private void look(int index) {
    if (index < SIDES.size()) {
      Side side = SIDES.get(index);
      // A medial view hides a hemisphere, which comes back when the view is left.
      if (!side.shows(true)
          || !side.shows(false)
          || Stream.of(Side.LEFT_MEDIAL, Side.RIGHT_MEDIAL)
              .anyMatch(
                  medial -> isShown(medial) && Pose.of(medial).right().equals(pose.right()))) {
        box(Sight.Part.LEFT).setState(side.shows(true));
        box(Sight.Part.RIGHT).setState(side.shows(false));
      }
      view.select(index);
      pose = Pose.of(side);
      redraw();
    }
  }

  private boolean isShown(Side side) {
    return side.shows(true) == box(Sight.Part.LEFT).getState()
        && side.shows(false) == box(Sight.Part.RIGHT).getState();
  }

  private Checkbox box(Sight.Part part) {
    return Objects.requireNonNull(parts.get(part));
  }

  private void toggle(Sight.Part part) {
    box(part).setState(box(part).isEnabled() && !box(part).getState());
  }

  private void togglePlay() {
    if (player.isRunning() || times.length == 1) {
      player.stop();
    } else {
      player.start();
    }
    play.setLabel(player.isRunning() ? "Pause" : "  Play  ");
  }

  private void advance() {
    go(sample == times.length - 1 ? 0 : sample + (times.length + MOST_FRAMES - 1) / MOST_FRAMES);
  }

  private CortexPage page(int width, int height) {
    Set<Sight.Part> ticked =
        parts.keySet().stream().filter(part -> box(part).getState()).collect(Collectors.toSet());
    return new CortexPage(
        scenes, new Sight(pose, times[sample], ticked, colours, picked), chosen, width, height);
  }

  private CortexPage page() {
    return page(picture.getWidth(), picture.getHeight());
  }

  @Override
  public Consumer<Canvas> drawing(int width, int height) {
    CortexPage page = page(width, height);
    return canvas -> {
      page.draw(canvas);
      if (page.scenes().size() > 1) {
        Rectangle panel = page.panel(page.chosen());
        panel.grow(-2, -1);
        canvas.stroke(panel, Canvas.FAINT, 1.5);
      }
    };
  }

  private void askForAnother() {
    Question question =
        new Question(
            "Show Beside",
            "Another estimate, an fMRI prior or a dipole fit. Join several with a semicolon.",
            false,
            results.get(chosen).prior().isEmpty()
                ? ""
                : Workspace.SHARED.nameOf(new File(results.get(chosen).prior()).toPath()));
    question.ask(
        this,
        monitor -> {
          List<ResultScene> more =
              Text.split(question.path(), ";").stream()
                  .map(
                      name ->
                          ResultScene.read(
                              Workspace.SHARED.find(name).orElseGet(() -> Path.of(name)), monitor))
                  .toList();
          EventQueue.invokeLater(
              () -> {
                if (isDisplayable()) {
                  more.forEach(this::include);
                  validate();
                }
              });
          return true;
        });
  }

  /** The chosen map as it is shown, as an ordinary image. */
  private void openImage(Host.Form form) {
    ResultScene result = results.get(chosen);
    Scene scene = scenes.get(chosen);
    double now = times[sample];
    daemon(
            "Sulcus image",
            () ->
                Question.attempt(
                    "Cortex Viewer",
                    monitor -> {
                      Scene.Activity map =
                          Optional.ofNullable(scene.map())
                              .orElseThrow(
                                  () ->
                                      new InputException(
                                          "Dipoles make no image. Click a map first."));
                      boolean stored =
                          Objects.requireNonNull(result.scene().map())
                              .estimate()
                              .values()
                              .equals(map.estimate().values());
                      ImagePlus image =
                          Windows.image(
                              result.folder(),
                              stored ? "" : ", " + scene.detail(),
                              map.estimate(),
                              form == Host.Form.STACK ? null : scene.backdrop().scan(),
                              monitor);
                      int frame = map.estimate().nearestSample(now) + 1;
                      image.setT(frame);
                      // Before the window opens, since ImageJ records that it comes to the front.
                      if (Recorder.record) {
                        Selections.record(
                            stored
                                ? ((EstimateStack) image.getStack()).opening()
                                    + (image.getNFrames() > 1
                                        ? "Stack.setFrame(" + frame + ");\n"
                                        : "")
                                : "// A macro can open this map only after Save Estimate.\n");
                      }
                      Windows.enlarge(image);
                      return true;
                    }))
        .start();
  }

  @Override
  public void keyPressed(KeyEvent event) {
    int step = event.isShiftDown() ? 10 : 1;
    switch (event.getKeyCode()) {
      case KeyEvent.VK_LEFT -> go(sample - step);
      case KeyEvent.VK_RIGHT -> go(sample + step);
      case KeyEvent.VK_HOME -> go(0);
      case KeyEvent.VK_END -> go(times.length);
      case KeyEvent.VK_UP -> threshold((int) Math.round(100 * colours.threshold()) + 5);
      case KeyEvent.VK_DOWN -> threshold((int) Math.round(100 * colours.threshold()) - 5);
      case KeyEvent.VK_SPACE -> togglePlay();
      default -> typed(Character.toLowerCase(event.getKeyChar()));
    }
  }

  private void typed(char key) {
    switch (key) {
      case '+', '=' -> pose = pose.zoomed(1.2);
      case '-' -> pose = pose.zoomed(1 / 1.2);
      case 'l' -> toggle(Sight.Part.LEFT);
      case 'r' -> toggle(Sight.Part.RIGHT);
      case 'i' -> toggle(Sight.Part.INFLATED);
      case 'h' -> toggle(Sight.Part.HEAD);
      case 's' -> toggle(Sight.Part.SENSORS);
      case 'p' -> {
        picked = scenes.get(chosen).peakPlace();
        go(nearest(times, scenes.get(chosen).peakTime()));
      }
      case '1', '2', '3', '4', '5', '6', '7', '8' -> look(key - '1');
      default -> {}
    }
    redraw();
  }

  @Override
  public void dispose() {
    player.stop();
    tuners.values().forEach(Tuner::stop);
    super.dispose();
  }

  private final class Gestures extends MouseAdapter {
    /** A hand that clicks may slip by so many points. */
    private static final int SLIP = 3;

    private java.awt.Point last = new java.awt.Point();
    private boolean dragged;
    private boolean inPlot;

    @Override
    public void mousePressed(MouseEvent event) {
      last = event.getPoint();
      dragged = false;
      inPlot = page().timeAt(last.x, last.y).isPresent();
      mouseDragged(event);
    }

    @Override
    public void mouseDragged(MouseEvent event) {
      if (inPlot) {
        page().timeAt(event.getX(), event.getY()).ifPresent(seconds -> go(nearest(times, seconds)));
      } else if (dragged || event.getPoint().distance(last) > SLIP) {
        double across = event.getX() - last.x;
        double down = event.getY() - last.y;
        if (event.isShiftDown() || !SwingUtilities.isLeftMouseButton(event)) {
          pose = page().shifted(across, down);
        } else {
          pose = pose.turned(RADIANS_PER_POINT * across, RADIANS_PER_POINT * down);
          view.select(view.getItemCount() - 1);
        }
        dragged = true;
        last = event.getPoint();
        redraw();
      }
    }

    @Override
    public void mouseReleased(MouseEvent event) {
      if (!dragged && !inPlot) {
        page()
            .hit(last.x, last.y)
            .ifPresent(
                hit -> {
                  choose(hit.scene());
                  picked = hit.place().orElse(picked);
                  redraw();
                });
      }
    }

    @Override
    public void mouseWheelMoved(MouseWheelEvent event) {
      pose = pose.zoomed(Math.pow(1.12, -event.getPreciseWheelRotation()));
      redraw();
    }
  }
}
