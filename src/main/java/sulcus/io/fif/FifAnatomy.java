package sulcus.io.fif;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Surface;

/**
 * BEM surfaces and transforms in FIF files, which hold them in FreeSurfer's surface frame, in
 * metres.
 */
public final class FifAnatomy {
  private static final int BEM_BLOCK = 310;
  private static final int SURFACE_BLOCK = 311;
  private static final int MNE_BLOCK = 350;
  private static final int ID = 3101;
  private static final int VERTEX_COUNT = 3103;
  private static final int TRIANGLE_COUNT = 3104;
  private static final int VERTICES = 3105;
  private static final int TRIANGLES = 3106;
  private static final int BEM_FRAME = 3112;
  private static final int CONDUCTIVITY = 3113;

  /** The numbers of inner skull, outer skull and scalp. */
  private static final List<Integer> IDS = List.of(1, 3, 4);

  private FifAnatomy() {}

  /** A head if the file has an inner skull, its surfaces otherwise, and any transforms. */
  static List<Object> read(Block root) {
    List<Object> items = new ArrayList<>();
    List<Block> blocks =
        root.find(SURFACE_BLOCK).stream().sorted(Comparator.comparingInt(FifAnatomy::id)).toList();
    for (Block block : Stream.concat(root.find(BEM_BLOCK).stream(), blocks.stream()).toList()) {
      if (block
          .tag(BEM_FRAME)
          .or(() -> block.tag(Fiff.FRAME))
          .filter(tag -> Fiff.meaning(Fiff.FRAMES, tag.integer(), Frame.UNKNOWN) != Frame.SURFACE)
          .isPresent()) {
        throw InputException.in(
            root.path(), "its surfaces are not in the MRI's frame. Save them in that frame.");
      }
    }
    List<Mesh> meshes =
        blocks.stream()
            .map(
                block ->
                    Surface.mesh(
                        block.require(VERTICES).matrix().times(1000).data(),
                        block.require(TRIANGLES).matrix().map(v -> v - 1).data()))
            .toList();
    List<Integer> ids = blocks.stream().map(FifAnatomy::id).toList();
    if (ids.equals(IDS) || ids.equals(IDS.subList(0, 1))) {
      double[] stated =
          blocks.stream()
              .flatMap(block -> block.tag(CONDUCTIVITY).stream())
              .mapToDouble(tag -> Double.parseDouble(Float.toString((float) tag.number())))
              .toArray();
      items.add(
          new SurfaceHead(
              meshes,
              stated.length == ids.size()
                  ? stated
                  : SphericalHead.customaryConductivities(ids.size()),
              null,
              Vec3.ZERO,
              null,
              null));
    } else {
      meshes.forEach(mesh -> items.add(Surface.inSurfaceFrame(mesh, Optional.empty())));
    }
    Stream.concat(Stream.of(root), root.find(MNE_BLOCK).stream())
        .flatMap(block -> block.all(Fiff.TRANSFORM).stream())
        .forEach(tag -> items.add(tag.transform()));
    return items;
  }

  private static int id(Block surface) {
    return surface.tag(ID).map(Tag::integer).orElse(0);
  }

  /** The conductor's surfaces and conductivities, outermost first. */
  public static void write(Path file, SurfaceHead head) {
    int frame = Fiff.FRAMES.getOrDefault(Frame.SURFACE, 0);
    FifWriter.file(
        file,
        out -> {
          out.start(BEM_BLOCK);
          out.integers(BEM_FRAME, frame);
          for (int i = head.surfaces().size() - 1; i >= 0; i--) {
            Mesh mesh = head.surfaces().get(i).transformed(head.fromSurfaceFrame().inverse());
            out.start(SURFACE_BLOCK);
            out.floats(CONDUCTIVITY, head.conductivities()[i]);
            out.integers(ID, IDS.get(i));
            out.integers(Fiff.FRAME, frame);
            out.integers(VERTEX_COUNT, mesh.vertices().size());
            out.integers(TRIANGLE_COUNT, mesh.triangleCount());
            out.matrix(VERTICES, mesh.vertices().toMatrix().times(1e-3));
            out.header(
                TRIANGLES, Fiff.MATRIX_FLAG | Fiff.INT_TYPE, 4 * mesh.triangles().length + 12);
            out.raw(Arrays.stream(mesh.triangles()).map(v -> v + 1).toArray());
            out.raw(3, mesh.triangleCount(), 2);
            out.end(SURFACE_BLOCK);
          }
          out.end(BEM_BLOCK);
        });
  }

  public static void write(Path file, Transform transform) {
    FifWriter.file(file, out -> out.transform(transform));
  }
}
