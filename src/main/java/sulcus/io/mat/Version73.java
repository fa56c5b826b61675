package sulcus.io.mat;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfException;
import java.lang.reflect.Array;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.io.BinaryFile;

/** MAT 7.3, which is HDF5 with every array's indices reversed. Large arrays stay on disk. */
final class Version73 {
  private static final int SMALL_ARRAY = 1 << 14;

  private static final Pattern NUMERIC = Pattern.compile("double|single|logical|u?int\\d+");

  private final BinaryFile file;
  private final HdfFile hdf;

  private Version73(BinaryFile file, HdfFile hdf) {
    this.file = file;
    this.hdf = hdf;
  }

  static <T> T read(BinaryFile file, Function<Value, T> parser) {
    return opened(file, hdf -> parser.apply(new Version73(file, hdf).structures(hdf)));
  }

  private static <T> T opened(BinaryFile file, Function<HdfFile, T> work) {
    try (HdfFile hdf = new HdfFile(file.path())) {
      return work.apply(hdf);
    } catch (HdfException e) {
      throw new InputException(
          file.path() + ": its MATLAB variables are cut short or damaged. Copy or save it again.",
          e);
    }
  }

  private static String matlabClass(Node node) {
    Attribute name = node.getAttribute("MATLAB_class");
    return name == null ? "" : String.valueOf(name.getData());
  }

  private Value value(Node node, int depth) {
    Limit.NESTING.require(depth);
    // A link may lead to another file, and MATLAB writes none.
    if (node.isLink() || node.getAttribute("MATLAB_empty") != null) {
      return Value.empty();
    }
    String type = matlabClass(node);
    if (node instanceof Group group) {
      return group.getAttribute("MATLAB_sparse") != null ? sparse(group) : structures(group);
    }
    if (!(node instanceof Dataset data) || data.isCompound() || data.getSize() == 0) {
      return Value.empty();
    }
    int[] stored = data.getDimensions();
    int[] shape =
        IntStream.range(0, stored.length).map(i -> stored[stored.length - 1 - i]).toArray();
    if (type.equals("cell")) {
      return new Value.Cells(
          Arrays.stream((long[]) flat(data))
              .mapToObj(at -> value(hdf.getNodeByAddress(at), depth + 1))
              .toList());
    }
    if (type.equals("char")) {
      double[] codes = numbers(data);
      return MatFile.characters(shape[0], codes.length, i -> (int) codes[i]);
    }
    return NUMERIC.matcher(type).matches() ? new Value.Numbers(shape, source(data)) : Value.empty();
  }

  /** In an array of structures each field is a list of references, without a class of its own. */
  private Value structures(Group group) {
    Map<String, Node> children = group.getChildren();
    List<String> fields = children.keySet().stream().filter(name -> !name.startsWith("#")).toList();
    Map<String, long[]> references = new HashMap<>();
    for (String field : fields) {
      if (children.get(field) instanceof Dataset data
          && matlabClass(data).isEmpty()
          && flat(data) instanceof long[] addresses) {
        references.put(field, addresses);
      }
    }
    if (references.isEmpty()) {
      return new Value.Struct(fields, name -> value(Objects.requireNonNull(children.get(name)), 0));
    }
    List<String> shared = List.copyOf(references.keySet());
    return MatFile.oneOrCells(
        references.values().iterator().next().length,
        i ->
            new Value.Struct(
                shared,
                name ->
                    value(
                        hdf.getNodeByAddress(Objects.requireNonNull(references.get(name))[i]), 0)));
  }

  /** Compressed columns: where each starts, then the row and value of every entry. */
  private Value sparse(Group group) {
    if (group.getChild("data") == null) {
      return Value.empty();
    }
    int rows = ((Number) group.getAttribute("MATLAB_sparse").getData()).intValue();
    double[] starts = numbers((Dataset) group.getChild("jc"));
    double[] row = numbers((Dataset) group.getChild("ir"));
    double[] entries = numbers((Dataset) group.getChild("data"));
    return new Value.Numbers(
        new int[] {rows, starts.length - 1},
        (from, count) -> {
          MatFile.requirePacked(file, count);
          double[] values = new double[count];
          for (int column = 0; column + 1 < starts.length; column++) {
            for (int k = (int) starts[column]; k < starts[column + 1]; k++) {
              long at = (long) column * rows + (long) row[k] - from;
              if (at >= 0 && at < count) {
                values[(int) at] = entries[k];
              }
            }
          }
          return values;
        });
  }

  private Value.Source source(Dataset data) {
    if (data.getSize() <= SMALL_ARRAY) {
      double[] values = numbers(data);
      return (from, count) -> Arrays.copyOfRange(values, (int) from, (int) from + count);
    }
    MatFile.requirePacked(file, data.getSizeInBytes());
    long address = data.getAddress();
    int[] stored = data.getDimensions();
    long slab = data.getSize() / stored[0];
    return (from, count) ->
        opened(
            file,
            again -> {
              long[] corner = new long[stored.length];
              int[] extent = stored.clone();
              corner[0] = from / slab;
              extent[0] = (int) ((from + count - 1) / slab - corner[0] + 1);
              DoubleBuffer values = DoubleBuffer.allocate(Math.toIntExact(extent[0] * slab));
              append(((Dataset) again.getNodeByAddress(address)).getData(corner, extent), values);
              int skipped = (int) (from % slab);
              return Arrays.copyOfRange(values.array(), skipped, skipped + count);
            });
  }

  private Object flat(Dataset data) {
    MatFile.requirePacked(file, data.getSizeInBytes());
    return data.getDataFlat();
  }

  private double[] numbers(Dataset data) {
    Object flat = flat(data);
    DoubleBuffer values = DoubleBuffer.allocate(Array.getLength(flat));
    append(flat, values);
    return values.array();
  }

  private static void append(Object array, DoubleBuffer values) {
    if (array instanceof double[] doubles) {
      values.put(doubles);
    } else if (array instanceof float[] floats) {
      for (float value : floats) {
        values.put(value);
      }
    } else if (array instanceof Object[] parts) {
      for (Object part : parts) {
        append(part, values);
      }
    } else if (array instanceof Number number) {
      values.put(number.doubleValue());
    } else {
      for (int i = 0; i < Array.getLength(array); i++) {
        values.put(Array.getDouble(array, i));
      }
    }
  }
}
