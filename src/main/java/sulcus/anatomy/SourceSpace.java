package sulcus.anatomy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;
import sulcus.linalg.Matrix;

/**
 * The places at which activity is estimated.
 *
 * @param normals a unit vector per source
 * @param indices each source's vertex, triangle or table row, from 0
 * @param surface the mesh that the sources lie on; absent for a table
 * @param folds that mesh on fsaverage, if it has been aligned
 * @param warp the way to MNI space, if it has been found
 */
public record SourceSpace(
    Points positions,
    List<Vec3> normals,
    int[] indices,
    Placement placement,
    @Nullable Mesh surface,
    @Nullable Folds folds,
    @Nullable Warp warp) {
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
    if (folds != null && (surface == null || folds.left().length != surface.vertices().size())) {
      throw new IllegalArgumentException("A sphere has its cortex's vertices");
    }
  }

  /** Sources that are aligned to nothing. */
  public SourceSpace(
      Points positions,
      List<Vec3> normals,
      int[] indices,
      Placement placement,
      @Nullable Mesh surface) {
    this(positions, normals, indices, placement, surface, null, null);
  }

  /** The same sources with their ways to fsaverage and to MNI space. */
  public SourceSpace aligned(@Nullable Folds newFolds, @Nullable Warp newWarp) {
    return new SourceSpace(positions, normals, indices, placement, surface, newFolds, newWarp);
  }

  /** The vertex that a source on a surface lies at, or its triangle's three. */
  public int[] corners(int row) {
    return placement == Placement.TRIANGLES && surface != null
        ? Arrays.copyOfRange(surface.triangles(), 3 * indices[row], 3 * indices[row] + 3)
        : new int[] {indices[row]};
  }

  /** Those that are not known to lie on the medial wall. */
  public SourceSpace withoutWall() {
    Folds known = folds;
    return known == null
        ? this
        : select(IntStream.range(0, size()).filter(s -> !known.onWall(this, s)).toArray());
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
        surface,
        folds,
        warp);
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
        surface == null ? null : surface.transformed(map),
        map.determinant() > 0 ? folds : null,
        warp == null ? null : warp.after(map));
  }

  /** The sources in MNI space, as the world of a head that lies there. */
  public SourceSpace warped(Warp way) {
    Transform asWorld = Transform.identity(Frame.MNI, Frame.MRI);
    if (way.isAffine() && way.affine().equals(asWorld.inverse())) {
      return aligned(folds, way);
    }
    return new SourceSpace(
        asWorld.apply(way.apply(positions)),
        transformed(way.affine()).normals,
        indices,
        placement,
        surface == null
            ? null
            : new Mesh(asWorld.apply(way.apply(surface.vertices())), surface.triangles()),
        folds,
        Warp.of(asWorld.inverse()));
  }
}
