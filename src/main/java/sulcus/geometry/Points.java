package sulcus.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import sulcus.linalg.Matrix;

/** Positions in one frame, in mm. */
public record Points(Frame frame, List<Vec3> list) {
  public Points {
    list = List.copyOf(list);
  }

  public int size() {
    return list.size();
  }

  public Vec3 get(int index) {
    return list.get(index);
  }

  public Points select(int... indices) {
    return new Points(frame, Arrays.stream(indices).mapToObj(list::get).toList());
  }

  /** Each point moved within the frame. */
  public Points map(UnaryOperator<Vec3> move) {
    return new Points(frame, list.stream().map(move).toList());
  }

  public Vec3 centroid() {
    return list.stream().reduce(Vec3.ZERO, Vec3::plus).times(1.0 / size());
  }

  /** One row per point. */
  public Matrix toMatrix() {
    return Matrix.of(size(), 3, (i, axis) -> get(i).get(axis));
  }

  /** The index of the point nearest to a place. */
  public int nearest(Vec3 place) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < size(); i++) {
      double distance = get(i).distance(place);
      if (distance < least) {
        least = distance;
        nearest = i;
      }
    }
    return nearest;
  }
}
