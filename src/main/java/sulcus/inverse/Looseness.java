package sulcus.inverse;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * How free a free lead field's dipoles are. Sources without a normal, as in a volume, stay free.
 *
 * @param tangential the variance across each source's normal, as a share of that along it
 * @param signed whether only the part along the normal is given, with its sign
 */
public record Looseness(double tangential, boolean signed) {
  /** The lead field's orientation, as it is. */
  public static final Looseness NONE = new Looseness(1, false);

  public Looseness {
    if (!(tangential >= 0 && tangential <= 1)) {
      throw new UsageException(
          "‘loose’ is " + Text.number(tangential) + ". Give a share from 0 to 1, such as 0.2.");
    }
  }

  /** Throws unless it can act on a lead field. */
  public void require(LeadField field) {
    long directed = field.sources().normals().stream().filter(normal -> normal.norm() > 0).count();
    if (tangential < 1 && field.orientation() != Orientation.FREE) {
      throw new InputException(
          "‘loose’ needs three dipoles at each source, but ‘lead field’ has one. Compute it with"
              + " ‘orientation’ free.");
    }
    if ((tangential < 1 && directed == 0) || (signed && directed < field.sources().size())) {
      throw new InputException(
          (signed ? "‘signed’" : "‘loose’")
              + " needs normals, which a volume's sources lack. Leave it out, or put ‘sources’ on"
              + " the cortex.");
    }
  }

  /** The symmetric T that keeps a moment's part along a normal, and weakens the rest. */
  Matrix root(Vec3 normal) {
    double across = normal.norm() > 0 ? Math.sqrt(tangential) : 1;
    return Matrix.of(
        3, 3, (i, j) -> (i == j ? across : 0) + (1 - across) * normal.get(i) * normal.get(j));
  }

  SourceWeights roots(SourceSpace sources) {
    return new SourceWeights(
        3,
        sources.normals().stream()
            .flatMapToDouble(normal -> Arrays.stream(root(normal).data()))
            .toArray());
  }

  /** Overwrites a matrix that has three rows for each source with T times it. */
  public Matrix weaken(SourceSpace sources, Matrix rows) {
    return tangential == 1 ? rows : roots(sources).weighRows(rows);
  }

  /** From three rows for each source to one along its normal. */
  static Matrix alongNormals(SourceSpace sources, Matrix rows) {
    return Matrix.of(
        sources.size(),
        rows.columns(),
        (s, j) ->
            sources
                .normals()
                .get(s)
                .dot(new Vec3(rows.get(3 * s, j), rows.get(3 * s + 1, j), rows.get(3 * s + 2, j))));
  }

  /** A filter as it is, or its part along the normals if that is asked for. */
  public KeptFilter output(KeptFilter filter) {
    if (!signed || filter.components() == 1) {
      return filter;
    }
    Memory.require(
        (double) Double.BYTES
            * filter.pieces()
            * filter.sources().size()
            * filter.channels().size(),
        "A signed filter",
        "Choose a shorter ‘time range’");
    return new KernelFilter(
        filter.channels(),
        filter.sources(),
        1,
        filter.quantity(),
        filter.unit(),
        filter.changes(),
        IntStream.range(0, filter.pieces())
            .mapToObj(piece -> alongNormals(filter.sources(), filter.kernel(piece)))
            .toList());
  }
}
