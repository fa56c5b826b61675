package sulcus.inverse;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.DoubleType;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceGrid;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.SourceAreas;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * Values at sources, over named axes. They may lie in memory, in a file or in an image, or be
 * computed as they are read. Any thread may read them.
 */
public final class Estimate {
  /** Where the values are. */
  @FunctionalInterface
  public interface Storage {
    /** A row for each of these sources, with all its entries; the last axis runs fastest. */
    Matrix rows(int... sources);
  }

  /**
   * The entry of greatest magnitude.
   *
   * @param position in the sources' frame, in mm
   * @param at its place on each axis after the first
   */
  public record Peak(int source, Vec3 position, double value, Map<Axis.Kind, Double> at) {}

  /** How many values are taken from the storage at once. */
  private static final int BLOCK = 1 << 20;

  private final Sources sources;
  private final List<Axis> others;
  private final Quantity quantity;
  private final String title;
  private final Storage storage;
  private final int width;

  /** {@code others} are the axes after that of the sources, each of its own kind. */
  public Estimate(
      Sources sources, List<Axis> others, Quantity quantity, String title, Storage storage) {
    Set<Axis.Kind> kinds = EnumSet.of(Axis.Kind.SOURCE);
    if (others.isEmpty() || !others.stream().map(Axis::kind).allMatch(kinds::add)) {
      throw new IllegalArgumentException(
          "An estimate needs another axis than its sources, and none twice");
    }
    this.sources = sources;
    this.others = List.copyOf(others);
    this.quantity = quantity;
    this.title = title;
    this.storage = storage;
    width = others.stream().mapToInt(Axis::size).reduce(1, Math::multiplyExact);
  }

  /** Shares the values of sources × times. */
  public static Estimate of(SourceEstimate map, HeadFrame head) {
    return new Estimate(
        new Sources(map.sources(), head),
        List.of(Axis.times(map.times())),
        map.measures(),
        map.title(),
        new Held(map.values()));
  }

  private record Held(Matrix values) implements Storage {
    @Override
    public Matrix rows(int... sources) {
      return values.selectRows(sources);
    }
  }

  /**
   * An estimate with these sources, axes and quantity that reads its values from an image, with no
   * copy.
   */
  public Estimate withImage(RandomAccessibleInterval<? extends RealType<?>> image) {
    if (!Arrays.equals(image.dimensionsAsLongArray(), shape())) {
      throw new InputException(
          "The image has the dimensions "
              + Arrays.toString(image.dimensionsAsLongArray())
              + ", but the estimate has "
              + Arrays.toString(shape())
              + ". Give one of the same size.");
    }
    return new Estimate(sources, others, quantity, title, new ImageRows(image));
  }

  public Sources sources() {
    return sources;
  }

  /** All axes, in the order of the image's dimensions. The first is that of the sources. */
  public List<Axis> axes() {
    return Stream.concat(
            Stream.of(
                new Axis(
                    Axis.Kind.SOURCE,
                    Arrays.stream(sources.space().indices()).asDoubleStream().toArray())),
            others.stream())
        .toList();
  }

  public Axis axis(Axis.Kind kind) {
    return axes().stream()
        .filter(axis -> axis.kind() == kind)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "The estimate has no " + Text.id(kind) + " axis, but " + names() + "."));
  }

  private String names() {
    return axes().stream().map(axis -> Text.id(axis.kind())).collect(Collectors.joining(" × "));
  }

  private long[] shape() {
    return axes().stream().mapToLong(Axis::size).toArray();
  }

  public Quantity quantity() {
    return quantity;
  }

  /** The condition or conditions. */
  public String title() {
    return title;
  }

  /** A row for each of these sources, with all its entries; the last axis runs fastest. */
  public Matrix rows(int... chosen) {
    return storage.rows(chosen);
  }

  /** All sources in order, in runs whose rows take a few megabytes. */
  public List<int[]> blocks() {
    int each = blockRows();
    return IntStream.iterate(0, from -> from < sources.size(), from -> from + each)
        .mapToObj(from -> IntStream.range(from, Math.min(sources.size(), from + each)).toArray())
        .toList();
  }

  private int blockRows() {
    return Math.max(1, BLOCK / width);
  }

  /**
   * A view of one entry of an axis, the nearest to a value. The axis goes, unless it is the only
   * one beside the sources.
   */
  public Estimate at(Axis.Kind kind, double value) {
    if (kind == Axis.Kind.SOURCE) {
      throw new IllegalArgumentException("The values of a source are its row");
    }
    int index = axis(kind).nearest(value);
    return mean(kind, index, index + 1);
  }

  /**
   * A view of the mean over the samples from one time to another, in seconds. The axis goes as in
   * {@link #at}.
   */
  public Estimate averaged(double from, double to) {
    double[] times = axis(Axis.Kind.TIME).values();
    double step = times.length > 1 ? times[1] - times[0] : 0;
    int[] inside =
        IntStream.range(0, times.length)
            .filter(t -> times[t] >= from - 1e-3 * step && times[t] <= to + 1e-3 * step)
            .toArray();
    if (inside.length == 0
        || (step > 0 && (from < times[0] - step || to > times[times.length - 1] + step))) {
      throw new InputException(
          "‘average’ is "
              + Text.number(from)
              + " to "
              + Text.number(to)
              + " s, but the estimate has "
              + Text.count(times.length, "sample")
              + " from "
              + Text.number(times[0])
              + " to "
              + Text.number(times[times.length - 1])
              + " s. Give a span within that, which holds a sample.");
    }
    return mean(Axis.Kind.TIME, inside[0], inside[inside.length - 1] + 1);
  }

  private Estimate mean(Axis.Kind kind, int first, int end) {
    Axis axis = axis(kind);
    int stride = stride(others.indexOf(axis));
    int[] columns =
        IntStream.range(0, width).filter(c -> c / stride % axis.size() == first).toArray();
    List<Axis> left =
        others.size() == 1
            ? List.of(
                new Axis(kind, new double[] {(axis.values()[first] + axis.values()[end - 1]) / 2}))
            : others.stream().filter(other -> other.kind() != kind).toList();
    return new Estimate(
        sources,
        left,
        quantity,
        title,
        chosen -> {
          Matrix kept = Matrix.zeros(chosen.length, columns.length);
          for (int from = 0; from < chosen.length; from += blockRows()) {
            Matrix block =
                rows(Arrays.copyOfRange(chosen, from, Math.min(chosen.length, from + blockRows())));
            kept.set(
                from,
                0,
                Matrix.of(
                    block.rows(),
                    columns.length,
                    (s, c) -> {
                      double sum = 0;
                      for (int k = 0; k < end - first; k++) {
                        sum += block.get(s, columns[c] + k * stride);
                      }
                      return sum / (end - first);
                    }));
          }
          return kept;
        });
  }

  /**
   * A view of each moment over the area of cortex that its source stands for, in A·m/mm². Unlike a
   * moment, that does not depend on the number of sources.
   */
  public Estimate density() {
    if (!quantity.unit().equals("A·m")) {
      throw new InputException(
          "‘density’ needs moments in A·m, but the estimate holds "
              + quantity.name()
              + (quantity.unit().isEmpty() ? ", which has no unit" : " in " + quantity.unit())
              + ". Leave it out, or image the amplitude with a method that gives currents.");
    }
    double[] areas =
        SourceAreas.forDensity(sources.space())
            .orElseThrow(
                () ->
                    new InputException(
                        "‘density’ needs sources on a surface, and the estimate's lie on none."
                            + " Leave it out."));
    return new Estimate(
        sources,
        others,
        new Quantity(quantity.kind(), quantity.name() + " density", "A·m/mm²"),
        title,
        chosen ->
            rows(chosen)
                .scaleRows(
                    Arrays.stream(chosen)
                        .mapToDouble(s -> areas[s] > 0 ? 1 / areas[s] : 0)
                        .toArray()));
  }

  private int stride(int other) {
    return others.stream().skip(other + 1L).mapToInt(Axis::size).reduce(1, Math::multiplyExact);
  }

  public Peak peak() {
    int source = 0;
    int column = 0;
    double value = 0;
    for (int[] block : blocks()) {
      double[] data = rows(block).data();
      for (int k = 0; k < data.length; k++) {
        if (Math.abs(data[k]) > Math.abs(value)) {
          source = block[k / width];
          column = k % width;
          value = data[k];
        }
      }
    }
    Map<Axis.Kind, Double> at = new EnumMap<>(Axis.Kind.class);
    for (int a = 0; a < others.size(); a++) {
      at.put(
          others.get(a).kind(), others.get(a).values()[column / stride(a) % others.get(a).size()]);
    }
    return new Peak(
        source, sources.space().positions().get(source), value, Collections.unmodifiableMap(at));
  }

  /** Whether any value is negative. */
  public boolean hasNegatives() {
    return blocks().stream()
        .anyMatch(block -> Arrays.stream(rows(block).data()).anyMatch(v -> v < 0));
  }

  /**
   * The values as an ImgLib2 image with a dimension for each of {@link #axes}. Values in memory are
   * shared, and an image that was wrapped is given back. Any others are read as they are needed,
   * and what is written to their image may be forgotten.
   */
  public RandomAccessibleInterval<? extends RealType<?>> asImage() {
    if (storage instanceof ImageRows wrapped) {
      return wrapped.image();
    }
    return storage instanceof Held held
        ? RowImages.of(held.values())
        : RowImages.lazy(shape(), blockRows(), storage);
  }

  /**
   * The grid that its sources lie on, which gives {@link #asVolume} its place in the world.
   *
   * @throws InputException if they lie on none
   */
  public SourceGrid grid() {
    return SourceGrid.of(sources.space().positions())
        .orElseThrow(
            () ->
                new InputException(
                    "The estimate's sources lie on no regular grid. Compute its lead field with"
                        + " ‘sources’ volume."));
  }

  /**
   * A view with the grid's x, y and z in place of the axis of sources, and 0 where there is none.
   */
  public RandomAccessibleInterval<DoubleType> asVolume() {
    return RowImages.onGrid(asImage(), grid());
  }

  /** Sources × times in memory, for an estimate that has no other axis. */
  public SourceEstimate inMemory() {
    if (others.size() > 1 || others.get(0).kind() != Axis.Kind.TIME) {
      throw new InputException(
          "The estimate is "
              + names()
              + ", but sources × times are needed. Pick one entry of each other axis.");
    }
    return new SourceEstimate(
        sources.space(),
        others.get(0).values(),
        storage instanceof Held held ? held.values() : whole(),
        quantity,
        title);
  }

  private Matrix whole() {
    Memory.require((double) Double.BYTES * sources.size() * width, "The estimate", "");
    Matrix values = Matrix.zeros(sources.size(), width);
    blocks().forEach(block -> values.set(block[0], 0, rows(block)));
    return values;
  }

  @Override
  public String toString() {
    return quantity.name() + " of " + title + ", " + names() + " " + Arrays.toString(shape());
  }
}
