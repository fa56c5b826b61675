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
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.Sources;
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
    Axis axis = axis(kind);
    int index = axis.nearest(value);
    int stride = stride(others.indexOf(axis));
    int[] columns =
        IntStream.range(0, width).filter(c -> c / stride % axis.size() == index).toArray();
    List<Axis> left =
        others.size() == 1
            ? List.of(new Axis(kind, new double[] {axis.values()[index]}))
            : others.stream().filter(other -> other.kind() != kind).toList();
    return new Estimate(
        sources,
        left,
        quantity,
        title,
        chosen -> {
          Matrix kept = Matrix.zeros(chosen.length, columns.length);
          for (int from = 0; from < chosen.length; from += blockRows()) {
            kept.set(
                from,
                0,
                rows(Arrays.copyOfRange(chosen, from, Math.min(chosen.length, from + blockRows())))
                    .selectColumns(columns));
          }
          return kept;
        });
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
