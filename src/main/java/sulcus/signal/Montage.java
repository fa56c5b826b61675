package sulcus.signal;

import java.util.List;
import java.util.Optional;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;

/**
 * Named electrode positions.
 *
 * @param others fiducials, head coils and head-shape points, in the same frame
 */
public record Montage(List<String> names, Points positions, List<DigitisedPoint> others) {
  public Montage {
    names = List.copyOf(names);
    others = List.copyOf(others);
    if (names.size() != positions.size()) {
      throw new IllegalArgumentException("A montage needs one position per name");
    }
  }

  public int size() {
    return names.size();
  }

  public Optional<Landmarks> landmarks() {
    return DigitisedPoint.landmarks(others, positions.frame());
  }

  public Montage transformed(Transform transform) {
    return new Montage(
        names,
        transform.apply(positions),
        others.stream()
            .map(p -> new DigitisedPoint(p.kind(), p.number(), transform.apply(p.position())))
            .toList());
  }
}
