package sulcus.io.surface;

import java.util.List;
import sulcus.geometry.Vec3;

/**
 * A FreeSurfer label: some vertices of one hemisphere.
 *
 * @param subject whose they are, if the file says
 * @param places in FreeSurfer's surface frame; all zero where the writer did not know them
 */
public record VertexSet(String subject, int[] vertices, List<Vec3> places) {
  public VertexSet {
    places = List.copyOf(places);
  }
}
