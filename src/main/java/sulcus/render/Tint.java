package sulcus.render;

import java.util.Arrays;

/** A scene's values at the time shown, and the colours that they get. */
record Tint(double[] values, ColourScale scale, ShadedSurface.Paint paint) {
  /** {@code greatest} ends the colour scale, unless the sight says otherwise. */
  static Tint of(Scene scene, Sight sight, double greatest) {
    double[] values =
        scene
            .drawn()
            .map(Scene.Activity::estimate)
            .map(map -> map.values().column(map.nearestSample(sight.time())))
            .orElse(new double[0]);
    Sight.Colours colours = sight.colours();
    double end =
        colours.limit() > 0
            ? colours.limit()
            : colours.scaling() == Sight.Scaling.INSTANT
                ? Arrays.stream(values).map(Math::abs).max().orElse(0)
                : greatest;
    boolean signed = scene.drawn().filter(Scene.Activity::signed).isPresent();
    ColourScale scale = sight.colouring().scale(end * colours.factor(), signed);
    return new Tint(
        sight.colouring().values(values),
        scale,
        sight.colouring().paint(scale, colours.threshold()));
  }
}
