package sulcus.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import sulcus.analysis.internal.HeadAssembly;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.Folds;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.boundary.Boundaries;
import sulcus.anatomy.cortex.Inflation;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.anatomy.internal.fold.FoldLookup;
import sulcus.anatomy.internal.fold.Folding;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.anatomy.segment.Field;
import sulcus.anatomy.segment.Mask;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.io.Reading;
import sulcus.io.Surface;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Results;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.Table;
import sulcus.signal.Montage;

/**
 * Makes what Sulcus derives from the standard anatomy: the template's spheres, the atlases on
 * fsaverage, and fsaverage's head.
 */
final class StandardBuild {
  /** fsaverage4's, which are about 5 mm apart. */
  private static final int SOURCES = 2562;

  /**
   * The outer skull is not known. It is put halfway to the skin, but no further than this from the
   * inner.
   */
  private static final double SKULL_MM = 6.5;

  private StandardBuild() {}

  /** {@code work} holds what src/data/standard.py took from MNE-Python and nilearn. */
  static void run(Path work, Path resources, Monitor monitor) {
    Path template = resources.resolve(TemplateHead.NAME);
    SurfaceHead colin = (SurfaceHead) HeadFiles.read(template);
    Cortex plain = Objects.requireNonNull(colin.cortex());
    Mesh fine = Objects.requireNonNull(plain.fine());
    Folds folds = Folding.align(fine, Objects.requireNonNull(plain.warp()), monitor).orElseThrow();
    // The fine mesh's sphere is large and seldom wanted, so it is not packed.
    Cortex aligned =
        new Cortex(
            plain.mesh(),
            plain.inflated(),
            fine,
            Folding.reduced(plain.mesh(), fine, folds, monitor).orElseThrow(),
            null,
            plain.warp(),
            false);
    TemplateHead.write(
        template,
        new SurfaceHead(
            colin.surfaces(),
            colin.conductivities(),
            aligned,
            colin.surfaceOffset(),
            colin.landmarks(),
            colin.toMni()),
        read(template.resolve(Results.CORRECTED), Volume.class));
    BuiltInAtlas.writeOnFsaverage(
        SourceSpace.on(fine, SourceSpace.Placement.VERTICES).aligned(folds, plain.warp()),
        central(work.resolve("central.tsv"), monitor),
        resources.resolve("standard"));

    Volume scan = read(work.resolve("t1.nii"), Volume.class);
    TemplateHead.write(
        resources.resolve(TemplateHead.FSAVERAGE),
        fsaverage(work, monitor),
        Warp.of(Fsaverage.TO_MNI).toHead(scan, scan.grid(), false));
  }

  /**
   * The central gyri are known on the left. The right hemisphere gets them when its mirror image is
   * aligned.
   */
  private static int[] central(Path table, Monitor monitor) {
    int[] left = Table.read(table).rows().stream().mapToInt(row -> (int) row.number(0)).toArray();
    Mesh mirrored =
        Objects.requireNonNull(Fsaverage.sources(Fsaverage.SIZE).surface())
            .transformed(
                new Transform(Frame.MRI, Frame.MRI, Vec3.X.times(-1), Vec3.Y, Vec3.Z, Vec3.ZERO));
    Folds folds = Folding.align(mirrored, Warp.of(Fsaverage.TO_MNI), monitor).orElseThrow();
    FoldLookup lookup = FoldLookup.ofFsaverage(Fsaverage.SIZE);
    return IntStream.concat(
            Arrays.stream(left),
            IntStream.range(left.length, 2 * left.length)
                .map(
                    v -> lookup.at(folds, v).vote(other -> left[other] == 0 ? 0 : left[other] + 1)))
        .toArray();
  }

  private static SurfaceHead fsaverage(Path work, Monitor monitor) {
    Grid grid = Grid.covering(new Vec3(-100, -135, -115), new Vec3(100, 110, 115), 1);
    Field inner = distance(work.resolve("inner-skull.surf"), grid);
    Field skin = distance(work.resolve("scalp.surf"), grid);
    Volume labels =
        Field.of(
                grid,
                i ->
                    (inner.at(i) < 0
                            ? Tissue.CSF
                            : inner.at(i) < Math.min(SKULL_MM, -skin.at(i))
                                ? Tissue.SKULL
                                : skin.at(i) < 0 ? Tissue.SCALP : Tissue.AIR)
                        .label())
            .volume();
    SourceSpace coarse = Fsaverage.sources(SOURCES);
    SourceSpace fine = Fsaverage.sources(Fsaverage.SIZE);
    Mesh mesh = Objects.requireNonNull(coarse.surface());
    Landmarks points = read(work.resolve("fiducials.fif"), Montage.class).landmarks().orElseThrow();
    return new SurfaceHead(
        Boundaries.fromLabels(labels, HeadAssembly.USUAL_SUBDIVISIONS, monitor),
        SphericalHead.customaryConductivities(3),
        new Cortex(
            mesh,
            Inflation.of(mesh),
            fine.surface(),
            coarse.folds(),
            fine.folds(),
            coarse.warp(),
            true),
        Vec3.ZERO,
        new Landmarks(Frame.MRI, points.nasion(), points.leftEar(), points.rightEar()),
        Fsaverage.TO_MNI);
  }

  private static Field distance(Path surface, Grid grid) {
    MeshIndex index = new MeshIndex(read(surface, Surface.class).placed(Vec3.ZERO));
    return Mask.of(grid, i -> index.contains(grid.position(i))).signedDistance();
  }

  private static <T> T read(Path file, Class<T> type) {
    return Results.read(file, new Reading(type, Map.of(), Monitor.SILENT))
        .first(type)
        .orElseThrow();
  }
}
