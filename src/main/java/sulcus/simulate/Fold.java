package sulcus.simulate;

import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/**
 * A sulcus of 20 by 30 cells of two triangles, whose crowns lie at a radius of 80 mm. It runs down
 * the left side.
 *
 * @param fundusMm the radius of its floor's curve
 * @param lipMm that of the curves into the crowns
 * @param bendMm how far it swings to the front and the back along its length
 * @param phase of that swing at its middle
 * @param polarDegrees from the vertex to its middle
 */
record Fold(
    double fundusMm,
    double wallMm,
    double lipMm,
    double lengthMm,
    double bendMm,
    double phase,
    double polarDegrees) {
  static final Fold PAPER = new Fold(2, 5, 3, 46, 2.5, 0, 40);
  static final int ACROSS = 20;
  static final int ALONG = 30;
  private static final double CROWN_MM = 2;

  /** From 7 to 22 mm deep. */
  static Fold random(RandomGenerator random) {
    return new Fold(
        random.nextDouble(1, 2.5),
        random.nextDouble(4, 16),
        random.nextDouble(2, 4),
        random.nextDouble(36, 50),
        random.nextDouble(0, 4),
        random.nextDouble(2 * Math.PI),
        random.nextDouble(15, 55));
  }

  /**
   * A density of 1 in the cells from one row and column up to another. The fundus is at 10 across.
   */
  static double[] cells(int fromAcross, int toAcross, int fromAlong, int toAlong) {
    return IntStream.range(0, 2 * ACROSS * ALONG)
        .mapToDouble(
            t ->
                t / 2 % ACROSS >= fromAcross
                        && t / 2 % ACROSS < toAcross
                        && t / 2 / ACROSS >= fromAlong
                        && t / 2 / ACROSS < toAlong
                    ? 1
                    : 0)
        .toArray();
  }

  static double[] union(double[] first, double[] second) {
    return IntStream.range(0, first.length)
        .mapToDouble(t -> Math.max(first[t], second[t]))
        .toArray();
  }

  Mesh mesh() {
    return grid(
        (across, along) -> {
          Vec3 profile = profile(Math.abs(across));
          return place(
              Math.signum(across) * profile.x()
                  + bendMm * Math.sin(2 * Math.PI * along / lengthMm + phase),
              along,
              80 - (fundusMm + wallMm + lipMm) + profile.z());
        });
  }

  /** The sheet pulled smooth. */
  Mesh flat() {
    return grid((across, along) -> place(across, along, 75));
  }

  private Vec3 place(double forwardMm, double downMm, double radiusMm) {
    double polar = Math.toRadians(polarDegrees) + downMm / 75;
    double forward = forwardMm / radiusMm;
    return new Vec3(
            -Math.sin(polar) * Math.cos(forward),
            Math.sin(forward),
            Math.cos(polar) * Math.cos(forward))
        .times(radiusMm);
  }

  /** The point at a way from the fundus: x from the sulcus's middle and z upwards. */
  private Vec3 profile(double wayMm) {
    double low = Math.min(wayMm / fundusMm, Math.PI / 2);
    double rest = wayMm - low * fundusMm;
    double wall = Math.min(rest, wallMm);
    double high = Math.min((rest - wall) / lipMm, Math.PI / 2);
    return new Vec3(
        fundusMm * Math.sin(low) + lipMm * (1 - Math.cos(high)) + rest - wall - high * lipMm,
        0,
        fundusMm * (1 - Math.cos(low)) + wall + lipMm * Math.sin(high));
  }

  private Mesh grid(BiFunction<Double, Double, Vec3> place) {
    double width = 2 * (Math.PI / 2 * (fundusMm + lipMm) + wallMm + CROWN_MM);
    int row = ACROSS + 1;
    return new Mesh(
        new Points(
            Frame.MRI,
            IntStream.range(0, row * (ALONG + 1))
                .mapToObj(
                    v ->
                        place.apply(
                            width * ((double) (v % row) / ACROSS - 0.5),
                            lengthMm * ((double) Math.floorDiv(v, row) / ALONG - 0.5)))
                .toList()),
        IntStream.range(0, ACROSS * ALONG)
            .map(cell -> cell / ACROSS * row + cell % ACROSS)
            .flatMap(v -> IntStream.of(v, v + 1, v + row + 1, v, v + row + 1, v + row))
            .toArray());
  }
}
