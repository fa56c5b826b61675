package sulcus.io.mat;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import sulcus.core.Limit;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;

/** A MATLAB array. Asking for what it does not have gives something empty. */
public sealed interface Value {
  /** {@code []}, and whatever cannot be read, such as an object. */
  static Value empty() {
    return new Cells(List.of());
  }

  /** Reads a run of an array's numbers. */
  @FunctionalInterface
  interface Source {
    double[] read(long from, int count);
  }

  /** A numeric array, whose first index runs fastest. */
  record Numbers(int[] shape, Source source) implements Value {
    public long size() {
      return Arrays.stream(shape).asLongStream().reduce(1, Math::multiplyExact);
    }

    @Override
    public double[] numbers() {
      return source.read(0, Math.toIntExact(size()));
    }

    /** A view of the numbers as channels × time, each channel times its scale. */
    public Samples samples(double[] scales) {
      int channels = scales.length;
      return Samples.of(
          channels,
          Limit.SAMPLES.checked(size() / channels),
          (start, count) -> {
            double[] values =
                source.read((long) start * channels, Math.multiplyExact(count, channels));
            return Matrix.of(channels, count, (c, t) -> scales[c] * values[t * channels + c]);
          });
    }
  }

  /** One row of characters. */
  record Chars(String text) implements Value {}

  /** A cell array, an array of several structures, or several rows of characters. */
  record Cells(List<Value> items) implements Value {}

  /** One structure, whose fields are read when they are asked for. */
  record Struct(List<String> fields, Function<String, Value> lookup) implements Value {
    @Override
    public Value get(String field) {
      return fields.contains(field) ? lookup.apply(field) : empty();
    }
  }

  default Value get(String field) {
    return empty();
  }

  default List<String> fields() {
    return List.of();
  }

  /** The elements; anything but {@link Cells} is its own only element. */
  default List<Value> items() {
    return List.of(this);
  }

  default boolean isEmpty() {
    return items().isEmpty();
  }

  default double[] numbers() {
    return new double[0];
  }

  /** The only number, which may be wrapped in a cell or written as text; otherwise NaN. */
  default double number() {
    if (this instanceof Numbers array) {
      return array.size() == 1 ? numbers()[0] : Double.NaN;
    }
    return Text.parse(text()).orElse(Double.NaN);
  }

  /** The characters or the only number, which may be wrapped in a cell; otherwise "". */
  default String text() {
    if (this instanceof Cells && items().size() == 1) {
      return items().get(0).text();
    }
    return this instanceof Numbers && !Double.isNaN(number()) ? Text.number(number(), 15) : "";
  }

  default List<String> texts() {
    return items().stream().map(item -> item.text().strip()).toList();
  }

  /** The rows of an n × 3 array. */
  default List<Vec3> points() {
    double[] values = numbers();
    int count = values.length / 3;
    return IntStream.range(0, count)
        .mapToObj(i -> new Vec3(values[i], values[count + i], values[2 * count + i]))
        .toList();
  }
}
