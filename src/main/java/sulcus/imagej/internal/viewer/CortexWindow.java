package sulcus.imagej.internal.viewer;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.EventQueue;
import java.awt.GridLayout;
import java.awt.Panel;
import java.awt.Polygon;
import java.awt.Rectangle;
import java.awt.event.KeyEvent;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.command.Host;
import sulcus.command.ResultScene;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.imagej.internal.dialog.Question;
import sulcus.imagej.internal.dialog.ShowsInput;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.render.Canvas;
import sulcus.render.CortexPage;
import sulcus.render.Scene;
import sulcus.render.Sight;

/**
 * Maps and dipoles on a cortex that can be turned; several stand side by side and move together.
 */
public final class CortexWindow extends Viewer implements ShowsInput {
  public static final int PAGE_WIDTH = 1180;
  public static final int PAGE_HEIGHT = 520;
  static final String HINT =
      "Drag turns, Shift + drag shifts, the wheel zooms, and a click picks a source. Left and"
          + " Right step in time, Space plays, and 1 to 8 are the standard views.";

  /** With the controls, this fits a screen of 768 rows. */
  private static final int PICTURE_HEIGHT = 490;

  private final Timeline timeline = new Timeline(this::redraw);
  private final ShownMaps maps = new ShownMaps(this, timeline::now);
  private final Panel controls = new Panel(new GridLayout(0, 1, 0, 2));
  private final PoseControls poses;
  private final ColourControls colours;
  private final RegionControls regions;
  private final CortexGestures gestures;
  private Vec3 picked;

  CortexWindow(List<ResultScene> shown, Sight sight) {
    super(
        "Cortex of "
            + shown.stream()
                .map(result -> result.scene().name())
                .collect(Collectors.joining(", ")));
    picked = sight.picked();
    poses = new PoseControls(this, sight);
    colours = new ColourControls(this, maps, sight);
    regions = new RegionControls(this, maps, () -> picked);
    gestures = new CortexGestures(this, timeline, poses, regions);
    button("Beside...", this::askForAnother);
    button("Stack", () -> openImage(Host.Form.STACK));
    button("Hyperstack", () -> openImage(Host.Form.HYPERSTACK));
    button("Figure...", () -> save(PageFiles::askForFigure));
    button("Movie...", () -> save(PageFiles::askForMovie));
    List.of(timeline, colours.sliders, colours.fields).forEach(controls::add);
    body.add(regions, BorderLayout.NORTH);
    body.add(controls, BorderLayout.SOUTH);
    include(shown);
    timeline.show(sight.time());
    hint.setText(" " + HINT);
    open(PAGE_WIDTH, PICTURE_HEIGHT, gestures);
  }

  private void include(List<ResultScene> results) {
    results.forEach(maps::include);
    if (maps.tuning.getComponentCount() > 0) {
      controls.add(maps.tuning);
    }
    timeline.cover(maps.scenes());
    poses.offer(maps.scenes());
    choose(maps.chosen());
  }

  void choose(int scene) {
    maps.choose(scene);
    colours.offer();
    regions.offer();
  }

  void pick(Vec3 place) {
    picked = place;
  }

  @Override
  public Optional<Path> input() {
    return Optional.of(maps.result().folder());
  }

  private CortexPage page(int width, int height) {
    return new CortexPage(
        regions.outlined(maps.scenes()),
        new Sight(
            poses.pose(),
            timeline.now(),
            poses.parts(),
            colours.colours(),
            picked,
            colours.colouring()),
        maps.chosen(),
        width,
        height);
  }

  CortexPage page() {
    return page(picture.getWidth(), picture.getHeight());
  }

  private void save(BiConsumer<Viewer, ViewState> ask) {
    colours.settle();
    maps.whenReady(() -> ask.accept(this, state()));
  }

  private ViewState state() {
    List<ResultScene> results = maps.results();
    return new ViewState(
        page(),
        results,
        IntStream.range(0, results.size()).mapToObj(maps::tuned).toList(),
        maps.filter(),
        regions.atlas());
  }

  @Override
  public Consumer<Canvas> drawing(int width, int height) {
    CortexPage page = page(width, height);
    Polygon outline = gestures.outline();
    return canvas -> {
      page.draw(canvas);
      if (page.scenes().size() > 1) {
        Rectangle panel = page.panel(page.chosen());
        panel.grow(-2, -1);
        canvas.stroke(panel, Canvas.FAINT, 1.5);
      }
      canvas.stroke(outline, Color.BLACK, 3);
      canvas.stroke(outline, Color.YELLOW, 1.5);
    };
  }

  private void askForAnother() {
    String prior = maps.result().prior();
    Question question =
        new Question(
            "Show Beside",
            "Another estimate, an fMRI prior or a dipole fit. Join several with a semicolon.",
            false,
            prior.isEmpty() ? "" : Workspace.SHARED.nameOf(new File(prior).toPath()));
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
                  include(more);
                  validate();
                }
              });
          return true;
        });
  }

  private void openImage(Host.Form form) {
    MapImages.open(maps.result(), maps.tuned(maps.chosen()), timeline.now(), form);
  }

  @Override
  public void keyPressed(KeyEvent event) {
    int step = event.isShiftDown() ? 10 : 1;
    switch (event.getKeyCode()) {
      case KeyEvent.VK_LEFT -> timeline.step(-step);
      case KeyEvent.VK_RIGHT -> timeline.step(step);
      case KeyEvent.VK_HOME -> timeline.goToEnd(false);
      case KeyEvent.VK_END -> timeline.goToEnd(true);
      case KeyEvent.VK_UP -> colours.stepThreshold(5);
      case KeyEvent.VK_DOWN -> colours.stepThreshold(-5);
      case KeyEvent.VK_SPACE -> timeline.togglePlay();
      default -> typed(Character.toLowerCase(event.getKeyChar()));
    }
  }

  private void typed(char key) {
    switch (key) {
      case '+', '=' -> poses.move(poses.pose().zoomed(1.2));
      case '-' -> poses.move(poses.pose().zoomed(1 / 1.2));
      case 'l' -> poses.toggle(Sight.Part.LEFT);
      case 'r' -> poses.toggle(Sight.Part.RIGHT);
      case 'i' -> poses.toggle(Sight.Part.INFLATED);
      case 'h' -> poses.toggle(Sight.Part.HEAD);
      case 's' -> poses.toggle(Sight.Part.SENSORS);
      case 'm' -> poses.toggle(Sight.Part.SLICES);
      case '.', '>' -> regions.resize(true);
      case ',', '<' -> regions.resize(false);
      case 't' -> regions.keep();
      case 'p' -> goToPeak(maps.scenes().get(maps.chosen()));
      case '1', '2', '3', '4', '5', '6', '7', '8' -> poses.look(key - '1');
      default -> {}
    }
  }

  private void goToPeak(Scene scene) {
    Scene.Activity mean = maps.filter().mean().isPresent() ? scene.preview() : null;
    picked =
        mean == null
            ? scene.peakPlace()
            : mean.estimate().sources().positions().get(mean.peak().source());
    timeline.goTo(mean == null ? scene.peakTime() : timeline.now());
  }

  @Override
  public void dispose() {
    timeline.stop();
    maps.stop();
    regions.stop();
    super.dispose();
  }
}
