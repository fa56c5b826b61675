package sulcus.io.result;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Folds;
import sulcus.anatomy.internal.Demons;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.nifti.Nifti;
import sulcus.io.surface.Gifti;
import sulcus.io.surface.Parcellation;
import sulcus.io.surface.SurfaceFiles;

/**
 * What lays a cortex on fsaverage and in MNI space. Heads hold these files, and so does every
 * result that has sources.
 */
final class AlignmentFiles {

  /** A vertex's label is 1 on the right, and 2 more on the wall. */
  private static final List<String> PARTS = List.of("left", "right", "left wall", "right wall");

  private AlignmentFiles() {}

  /** The sphere and the labels. {@code variant} is empty, or {@code -fine}. */
  static List<String> names(String variant) {
    return List.of("sphere" + variant + ".surf.gii", "parts" + variant + ".label.gii");
  }

  static void write(Path folder, String variant, @Nullable Folds folds) {
    if (folds != null) {
      Gifti.write(folder.resolve(names(variant).get(0)), folds.sphere());
      SurfaceFiles.write(
          folder.resolve(names(variant).get(1)),
          new Parcellation(
              PARTS,
              IntStream.range(0, folds.left().length)
                  .map(v -> (folds.left()[v] ? 0 : 1) + (folds.wall()[v] ? 2 : 0))
                  .toArray()));
    }
  }

  static @Nullable Folds folds(Path folder, String variant) {
    List<Path> files = names(variant).stream().map(folder::resolve).toList();
    if (files.stream().noneMatch(Files::exists)) {
      return null;
    }
    int[] parts =
        Formats.read(files.get(1), Reading.anything(Monitor.SILENT))
            .first(Parcellation.class)
            .orElseThrow()
            .labels();
    boolean[] left = new boolean[parts.length];
    boolean[] wall = new boolean[parts.length];
    for (int v = 0; v < parts.length; v++) {
      left[v] = parts[v] % 2 == 0;
      wall[v] = parts[v] >= 2;
    }
    return new Folds(Gifti.mesh(files.get(0), Frame.MRI), left, wall);
  }

  /**
   * The shifts on a fixed lattice of MNI space. The file's header places that lattice in the head,
   * and so holds the affine map.
   */
  static void write(Path folder, @Nullable Warp warp) {
    if (warp == null || warp.isAffine()) {
      return;
    }
    Grid lattice = Demons.NODES;
    Grid inHead =
        new Grid(
            lattice.nx(),
            lattice.ny(),
            lattice.nz(),
            lattice
                .toWorld()
                .then(Transform.identity(Frame.MRI, Frame.MNI))
                .then(warp.affine().inverse())
                .then(Transform.identity(warp.affine().from(), Frame.MRI)));
    float[] shifts = new float[3 * lattice.size()];
    for (int i = 0; i < lattice.size(); i++) {
      Vec3 shift = warp.apply(inHead.position(i)).minus(lattice.position(i));
      for (int axis = 0; axis < 3; axis++) {
        shifts[axis * lattice.size() + i] = Math.round(256 * shift.get(axis)) / 256f;
      }
    }
    Nifti.write(folder.resolve(Results.WARP), Volume.of(inHead, shifts));
  }

  static Optional<Warp> warp(Path folder) {
    return Optional.of(folder.resolve(Results.WARP))
        .filter(Files::exists)
        .map(
            file -> {
              Volume stored =
                  Formats.read(file, Reading.anything(Monitor.SILENT))
                      .first(Volume.class)
                      .orElseThrow();
              return new Warp(
                  stored
                      .grid()
                      .toWorld()
                      .inverse()
                      .then(Demons.NODES.toWorld())
                      .then(Transform.identity(Frame.MRI, Frame.MNI)),
                  new Volume(Demons.NODES, stored.values(), Volume.Space.MNI, Vec3.ZERO, 0));
            });
  }
}
