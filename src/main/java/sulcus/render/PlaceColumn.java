package sulcus.render;

import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.signal.Units;

/** The picked source: its time course in every scene of the same unit, and its place in the MRI. */
final class PlaceColumn {
  private final List<Scene> scenes;
  private final Scene scene;
  private final Sight sight;
  private final Rectangle area;
  private final Rectangle plot;
  private final int square;

  PlaceColumn(List<Scene> scenes, Scene scene, Sight sight, Rectangle area) {
    this.scene = scene;
    this.scenes =
        scenes.stream()
            .filter(other -> other.unit().equals(scene.unit()) && other.times().length > 1)
            .toList();
    this.sight = sight;
    this.area = area;
    square = Math.max(8, Math.min(area.width - 12, area.height - 220));
    plot =
        new Rectangle(
            area.x + 62, area.y + 28, area.width - 76, Math.max(1, area.height - square - 82));
  }

  private static String quantity(Scene scene) {
    return scene.drawn().map(map -> map.estimate().quantity()).orElse("Moment");
  }

  private LinePlot.Curve course(Scene of) {
    int picked = of.picked(sight);
    Scene.Activity map = of.map();
    if (map != null) {
      return new LinePlot.Curve(of.name(), of.times(), map.estimate().values().row(picked));
    }
    int number = of.dipolesAt(sight.time()).get(picked).number();
    List<Scene.Dipole> own =
        of.dipoles().stream().filter(dipole -> dipole.number() == number).toList();
    return new LinePlot.Curve(
        of.name(),
        own.stream().mapToDouble(Scene.Dipole::time).toArray(),
        own.stream().mapToDouble(dipole -> dipole.moment().norm()).toArray());
  }

  private DoubleSummaryStatistics span() {
    return scenes.stream().flatMapToDouble(each -> Arrays.stream(each.times())).summaryStatistics();
  }

  /** The time at a point of the page, if that is in the plot. */
  OptionalDouble timeAt(int x, int y) {
    return scenes.isEmpty() || !plot.contains(x, y)
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            span().getMin() + (span().getMax() - span().getMin()) * (x - plot.x) / plot.width);
  }

  private Rectangle slicesArea() {
    return new Rectangle(
        area.x + (area.width - square) / 2, area.y + area.height - square - 4, square, square);
  }

  /** The map on the MRI, unless the scene's own panel shows that. */
  private Optional<VolumeSlices> slices() {
    return scene.backdrop().isSliced(sight) ? Optional.empty() : scene.backdrop().slices();
  }

  /** The source that is drawn at a point of the slices. */
  Optional<Vec3> pick(int x, int y) {
    return slices()
        .flatMap(
            slices ->
                slices.pick(
                    slicesArea(), scene.places(sight.time()).get(scene.picked(sight)), x, y));
  }

  void draw(Canvas canvas, Tint tint) {
    int picked = scene.picked(sight);
    Vec3 place = scene.places(sight.time()).get(picked);
    if (scenes.isEmpty()) {
      canvas.text(
          "This map has no time course.",
          area.getCenterX(),
          plot.getCenterY(),
          Canvas.Align.CENTRE,
          12,
          false);
    } else {
      plot(canvas);
    }
    int left = slicesArea().x;
    int top = slicesArea().y;
    slices()
        .ifPresentOrElse(
            slices -> slices.draw(canvas, slicesArea(), place, tint.values(), tint.paint()),
            () -> scene.backdrop().scan().draw(canvas, left, top, square, place));
    List<String> lines = new ArrayList<>();
    scene.backdrop().nameOf(place).ifPresent(lines::add);
    scene
        .drawn()
        .map(Scene.Activity::estimate)
        .ifPresentOrElse(
            map ->
                lines.addAll(
                    List.of(
                        switch (map.sources().placement()) {
                              case VERTICES -> "Vertex ";
                              case TRIANGLES -> "Triangle ";
                              case TABLE -> "Source ";
                            }
                            + map.sources().indices()[picked],
                        Units.format(
                            map.values().get(picked, map.nearestSample(sight.time())),
                            map.unit()))),
            () ->
                lines.addAll(
                    List.of(
                        "Dipole " + scene.dipolesAt(sight.time()).get(picked).number(),
                        Units.format(
                            scene.dipolesAt(sight.time()).get(picked).moment().norm(),
                            scene.unit()))));
    IntStream.range(0, 3)
        .forEach(
            axis ->
                lines.add(
                    "xyz".charAt(axis)
                        + " = "
                        + Text.number(Math.rint(10 * place.get(axis)) / 10, 6)
                        + " mm"));
    for (int i = 0; i < lines.size(); i++) {
      canvas.text(
          lines.get(i),
          left + square / 2.0 + 2,
          top + square / 2.0 + Math.min(18, square / 2.0 / lines.size()) * (i + 0.7),
          Canvas.Align.LEFT,
          lines.get(i).length() > square / 16 ? 10 : 12,
          i < lines.size() - 3);
    }
  }

  private void plot(Canvas canvas) {
    List<LinePlot.Curve> courses = scenes.stream().map(this::course).toList();
    Units.Display unit =
        Units.display(
            scene.unit(),
            courses.stream()
                .flatMapToDouble(course -> Arrays.stream(course.y()))
                .map(Math::abs)
                .max()
                .orElse(0));
    List<String> names = scenes.stream().map(Scene::name).toList();
    new LinePlot(
            "Time course",
            "Time (s)",
            quantity(scene) + (unit.name().isEmpty() ? "" : " (" + unit.name() + ")"),
            courses.stream()
                .map(
                    course ->
                        new LinePlot.Curve(
                            course.name(),
                            course.x(),
                            Arrays.stream(course.y()).map(v -> v / unit.factor()).toArray()))
                .toList())
        .draw(canvas, plot, names);
    double share = (sight.time() - span().getMin()) / (span().getMax() - span().getMin());
    if (share >= 0 && share <= 1) {
      canvas.stroke(
          new Line2D.Double(
              plot.x + share * plot.width, plot.y, plot.x + share * plot.width, plot.getMaxY()),
          Canvas.INK,
          1);
    }
    for (int i = 0; i < names.size() && names.size() > 1; i++) {
      canvas.dot(plot.x + 9, plot.y + 10 + 13 * i, 3.5, LinePlot.colour(i));
      canvas.text(names.get(i), plot.x + 16, plot.y + 10 + 13 * i, Canvas.Align.LEFT, 10, false);
    }
  }
}
