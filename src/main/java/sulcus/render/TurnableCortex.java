package sulcus.render;

import com.google.gson.Gson;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.cortex.Inflation;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.signal.TimeSpan;

/** An estimate, packed for the script that draws it in a report. */
final class TurnableCortex {
  /** Values are a byte each, and no more than so many go into a page. */
  private static final int MOST_VALUES = 600_000;

  private static final int LEVELS = 127;

  private final SourceEstimate estimate;
  private final Mesh mesh;
  private final int peak;
  private final int[] samples;
  private final ColourScale scale;
  private final ShadedSurface.Paint paint;

  TurnableCortex(SourceEstimate estimate, Mesh mesh) {
    this.estimate = estimate;
    this.mesh = mesh;
    SourceEstimate.Peak greatest = estimate.peak();
    peak = greatest.sample();
    int stride = (int) (1 + (long) estimate.times().length * mesh.vertices().size() / MOST_VALUES);
    samples =
        IntStream.range(0, estimate.times().length).filter(t -> (t - peak) % stride == 0).toArray();
    scale = ColourScale.upTo(Math.abs(greatest.value()), estimate.isSigned());
    paint = Look.USUAL.paint(scale);
  }

  int times() {
    return samples.length;
  }

  /** The peak's place among the times. */
  int start() {
    return Arrays.binarySearch(samples, peak);
  }

  Canvas legend() {
    Canvas canvas = new Canvas(360, 62);
    canvas.text(estimate.quantity(), 150, 10, Canvas.Align.CENTRE, 13, false);
    canvas.colourBar(scale, value -> paint.over(value, 0xbebebe), estimate.unit(), 30, 24, 240);
    return canvas;
  }

  String json() {
    int count = mesh.vertices().size();
    Vec3 middle = mesh.vertices().centroid();
    List<Points> shapes =
        Stream.of(mesh, Inflation.of(mesh))
            .map(shape -> shape.vertices().map(p -> p.minus(middle)))
            .toList();
    double[] greys = ShadedSurface.of(mesh).greys();
    return new Gson()
        .toJson(
            new TreeMap<>(
                Map.of(
                    "radius",
                        shapes.stream()
                            .flatMap(shape -> shape.list().stream())
                            .mapToDouble(Vec3::norm)
                            .max()
                            .orElseThrow(),
                    "shapes",
                        shapes.stream()
                            .map(
                                shape ->
                                    packed(
                                        12 * count,
                                        bytes ->
                                            Arrays.stream(shape.toMatrix().data())
                                                .forEach(mm -> bytes.putFloat((float) mm))))
                            .toList(),
                    "triangles",
                        packed(
                            4 * mesh.triangles().length,
                            bytes -> bytes.asIntBuffer().put(mesh.triangles())),
                    "greys",
                        packed(
                            count,
                            bytes ->
                                Arrays.stream(greys).forEach(grey -> bytes.put((byte) (int) grey))),
                    "values",
                        packed(
                            count * samples.length,
                            bytes ->
                                Arrays.stream(samples)
                                    .mapToObj(
                                        t ->
                                            SurfaceRaster.atVertices(
                                                estimate.sources(),
                                                mesh,
                                                estimate.values().column(t)))
                                    .flatMapToDouble(Arrays::stream)
                                    .forEach(
                                        value ->
                                            bytes.put(
                                                (byte) Math.round(LEVELS * value / scale.high())))),
                    "times",
                        Arrays.stream(samples)
                            .mapToObj(t -> TimeSpan.at(estimate.times()[t]).toString())
                            .toList(),
                    "colours",
                        IntStream.rangeClosed(-LEVELS, LEVELS)
                            .mapToObj(level -> colour(level * scale.high() / LEVELS))
                            .toList())));
  }

  /** Red, green and blue over black, and how much of the ground shows through. */
  private int[] colour(double value) {
    int own = paint.over(value, 0);
    return new int[] {
      own >> 16 & 0xff,
      own >> 8 & 0xff,
      own & 0xff,
      (paint.over(value, 0xffffff) & 0xff) - (own & 0xff)
    };
  }

  private static String packed(int size, Consumer<ByteBuffer> filler) {
    ByteBuffer bytes = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    filler.accept(bytes);
    return Base64.getEncoder().encodeToString(bytes.array());
  }
}
