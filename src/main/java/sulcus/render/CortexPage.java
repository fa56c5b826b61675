package sulcus.render;

import java.awt.Rectangle;
import java.awt.Shape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import sulcus.geometry.Vec3;

/**
 * The viewer's picture: scenes side by side, all from the same side and at the same time. Sizes are
 * in points.
 *
 * @param chosen the scene whose picked source is shown in a column on the right; -1 for none
 */
public record CortexPage(List<Scene> scenes, Sight sight, int chosen, int width, int height) {
  private static final int COLUMN = 310;

  /** A place that was clicked, and in which scene; the place is absent off the cortex. */
  public record Hit(int scene, Optional<Vec3> place) {}

  public CortexPage {
    scenes = List.copyOf(scenes);
  }

  /** The same panels without the column, and without the ring that belongs to it. */
  public CortexPage bare() {
    return new CortexPage(
        scenes,
        new Sight(
            sight.pose(),
            sight.time(),
            sight.parts(),
            sight.colours(),
            new Vec3(Double.NaN, 0, 0),
            sight.colouring()),
        -1,
        stageWidth(),
        height);
  }

  public CortexPage with(Sight newSight) {
    return new CortexPage(scenes, newSight, chosen, width, height);
  }

  private int stageWidth() {
    return Math.max(1, chosen < 0 ? width : width - COLUMN);
  }

  /** A scene's part, in the grid that makes the heads largest. */
  public Rectangle panel(int scene) {
    IntUnaryOperator rows = across -> (scenes.size() + across - 1) / across;
    int columns =
        IntStream.rangeClosed(1, scenes.size())
            .boxed()
            .max(
                Comparator.comparingInt(
                    across ->
                        Math.min(
                            stageWidth() / across,
                            height / rows.applyAsInt(across) - ScenePanel.MARGINS)))
            .orElseThrow();
    int w = Math.max(1, stageWidth() / columns);
    int h = height / rows.applyAsInt(columns);
    return new Rectangle(scene % columns * w, scene / columns * h, w, h);
  }

  private PlaceColumn column() {
    return new PlaceColumn(
        scenes, scenes.get(chosen), sight, new Rectangle(stageWidth(), 0, COLUMN, height));
  }

  /** The page at any resolution. */
  public Canvas draw(double pixelsPerPoint) {
    Canvas canvas = new Canvas(width, height, pixelsPerPoint);
    draw(canvas);
    return canvas;
  }

  public void draw(Canvas canvas) {
    double density = canvas.graphics().getTransform().getScaleX();
    for (int i = 0; i < scenes.size(); i++) {
      new ScenePanel(scenes.get(i), sight, panel(i), density).draw(canvas, tint(i));
    }
    if (chosen >= 0) {
      column().draw(canvas, tint(chosen));
    }
  }

  private Tint tint(int index) {
    Scene scene = scenes.get(index);
    boolean alike = scene.unit().equals(scenes.get(Math.max(0, chosen)).unit());
    return Tint.of(
        scene,
        alike ? sight : sight.withoutMagnitudes(),
        scene.drawn().map(this::greatest).orElse(0.0));
  }

  /** The end of a scene's colour scale, in its SI unit. */
  public double limit(int scene) {
    return tint(scene).scale().high();
  }

  /** A scene's values as they are drawn, with 0 for each source that is left grey. */
  public double[] coloured(int scene) {
    Tint tint = tint(scene);
    return Arrays.stream(tint.values())
        .map(value -> tint.paint().over(value, CortexFigure.GREY) == CortexFigure.GREY ? 0 : value)
        .toArray();
  }

  /** The rows of a scene's sources that lie within an outline, on the cortex's near side. */
  public int[] enclosed(int scene, Shape outline) {
    return new ScenePanel(scenes.get(scene), sight, panel(scene), 1).enclosed(outline);
  }

  private double greatest(Scene.Activity own) {
    return sight.colours().scaling() != Sight.Scaling.SHARED
        ? own.greatest()
        : scenes.stream()
            .flatMap(scene -> scene.drawn().stream())
            .filter(
                map ->
                    map.estimate().unit().equals(own.estimate().unit())
                        && map.estimate().quantity().equals(own.estimate().quantity()))
            .mapToDouble(Scene.Activity::greatest)
            .max()
            .orElseThrow();
  }

  /** What is drawn at a point, if that is in a scene's panel or on the column's slices. */
  public Optional<Hit> hit(int x, int y) {
    return IntStream.range(0, scenes.size())
        .filter(i -> panel(i).contains(x, y))
        .boxed()
        .findFirst()
        .map(i -> new Hit(i, new ScenePanel(scenes.get(i), sight, panel(i), 1).pick(x, y)))
        .or(
            () ->
                chosen < 0
                    ? Optional.empty()
                    : column().pick(x, y).map(place -> new Hit(chosen, Optional.of(place))));
  }

  /** The time at a point, if that is in the time course. */
  public OptionalDouble timeAt(int x, int y) {
    return chosen < 0 ? OptionalDouble.empty() : column().timeAt(x, y);
  }

  /** The pose after the heads are dragged by so many points. */
  public Pose shifted(double rightwards, double downwards) {
    double size = Math.max(1, Math.min(panel(0).width, panel(0).height - ScenePanel.MARGINS));
    return sight.pose().shifted(rightwards / size, downwards / size);
  }
}
