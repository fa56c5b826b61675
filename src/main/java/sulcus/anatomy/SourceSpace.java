package sulcus.anatomy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * The places at which activity is estimated.
 *
 * @param normals a unit vector per source
 * @param indices each source's vertex, triangle or table row, from 0
 * @param surface the mesh that the sources lie on; absent for a table
 */
public record SourceSpace(
    Points positions,
    List<Vec3> normals,
    int[] indices,
    Placement placement,
    @Nullable Mesh surface) {
  /** What the indices count. */
  public enum Placement {
    VERTICES,
    TRIANGLES,
    TABLE;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  public SourceSpace {
    normals = List.copyOf(normals);
    if (normals.size() != positions.size() || indices.length != positions.size()) {
      throw new IllegalArgumentException("Each source needs a position, a normal and an index");
    }
  }

  /** Sources that lie on no surface. */
  public static SourceSpace of(Points positions, List<Vec3> normals) {
    return new SourceSpace(
        positions, normals, IntStream.range(0, positions.size()).toArray(), Placement.TABLE, null);
  }

  /** A source at each vertex, or at each triangle's centroid, along its normal. */
  public static SourceSpace on(Mesh mesh, Placement placement) {
    boolean vertices = placement == Placement.VERTICES;
    int[] indices =
        IntStream.range(0, vertices ? mesh.vertices().size() : mesh.triangleCount()).toArray();
    return vertices
        ? new SourceSpace(mesh.vertices(), mesh.vertexNormals(), indices, placement, mesh)
        : new SourceSpace(
            new Points(
                mesh.vertices().frame(), Arrays.stream(indices).mapToObj(mesh::centroid).toList()),
            Arrays.stream(indices).mapToObj(t -> mesh.areaVector(t).unit()).toList(),
            indices,
            placement,
            mesh);
  }

  /**
   * Radial sources on a sphere, at the vertices or over the triangles of its subdivided
   * icosahedron.
   */
  public static SourceSpace radial(Sphere sphere, int subdivisions, Placement placement) {
    Mesh mesh = sphere.mesh(subdivisions);
    Points positions =
        placement == Placement.VERTICES
            ? mesh.vertices()
            : sphere.project(
                new Points(
                    sphere.frame(),
                    IntStream.range(0, mesh.triangleCount()).mapToObj(mesh::centroid).toList()));
    return new SourceSpace(
        positions,
        positions.map(sphere::direction).list(),
        IntStream.range(0, positions.size()).toArray(),
        placement,
        mesh);
  }

  public int size() {
    return positions.size();
  }

  /** Some of the sources, which keep their indices. */
  public SourceSpace select(int... rows) {
    return new SourceSpace(
        positions.select(rows),
        Arrays.stream(rows).mapToObj(normals::get).toList(),
        Arrays.stream(rows).map(s -> indices[s]).toArray(),
        placement,
        surface);
  }

  /** The sources after an affine map. */
  public SourceSpace transformed(Transform map) {
    Matrix forNormals = map.inverse().linear().transpose();
    return new SourceSpace(
        map.apply(positions),
        normals.stream()
            .map(normal -> Vec3.of(forNormals.times(normal.toArray()), 0).unit())
            .toList(),
        indices,
        placement,
        surface == null ? null : surface.transformed(map));
  }
}
