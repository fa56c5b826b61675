package sulcus.anatomy.internal;

import java.lang.ref.SoftReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import sulcus.anatomy.Folds;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.Labelling;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.fold.FoldLookup;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.anatomy.segment.Field;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;

/**
 * The atlases that Sulcus carries. Both were drawn on Colin27, and are kept twice: as volumes, and
 * at fsaverage5's vertices, where Colin27's folds have carried them.
 */
public enum BuiltInAtlas {
  AAL,
  BRODMANN;

  private static final Vec3 CORNER = new Vec3(-90, -125, -71);
  private static final Grid GRID = Grid.covering(CORNER, new Vec3(90, 91, 109), 1);

  /** A way to MNI space leaves a person's gyri about this far from an atlas's. */
  public static final int REACH_MM = 4;

  private static final Map<String, SoftReference<byte[]>> VOLUMES = new ConcurrentHashMap<>();

  private static final List<String> NAMES =
      new String(Packed.bytes("aal.txt"), StandardCharsets.UTF_8).lines().toList();

  /** A label's name. Brodmann's are their numbers. */
  public String name(long label) {
    return this == AAL ? NAMES.get((int) label - 1) : Long.toString(label);
  }

  /** Hippocampus, amygdala, basal ganglia, thalamus and cerebellum are not. */
  private boolean isCortex(int label) {
    return this != AAL
        || !(label == 37
            || label == 38
            || label == 41
            || label == 42
            || (label >= 71 && label <= 78)
            || label > 90);
  }

  /** Kept while there is room, since every peak asks for it. */
  private synchronized byte[] voxels() {
    byte[] bytes = Optional.ofNullable(VOLUMES.get(name())).map(SoftReference::get).orElse(null);
    if (bytes == null) {
      bytes = Packed.bytes(Text.id(this) + ".gz");
      VOLUMES.put(name(), new SoftReference<>(bytes));
    }
    return bytes;
  }

  /** The part of the atlas within reach of some places. */
  private Volume around(Points places, boolean cortexOnly) {
    int[] low = new int[3];
    int[] sizes = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int along = axis;
      DoubleSummaryStatistics span =
          places.list().stream()
              .mapToDouble(place -> place.get(along) - CORNER.get(along))
              .summaryStatistics();
      int last = GRID.size(axis) - 1;
      low[axis] = (int) Math.max(0, Math.min(last, span.getMin() - REACH_MM - 2));
      sizes[axis] =
          (int) Math.max(low[axis], Math.min(last, span.getMax() + REACH_MM + 2)) - low[axis] + 1;
    }
    Vec3 start = CORNER.plus(new Vec3(low[0], low[1], low[2]));
    Grid part =
        Grid.covering(start, start.plus(new Vec3(sizes[0] - 1, sizes[1] - 1, sizes[2] - 1)), 1);
    byte[] bytes = voxels();
    float[] values = new float[part.size()];
    for (int row = 0; row < sizes[1] * sizes[2]; row++) {
      int from = GRID.index(low[0], low[1] + row % sizes[1], low[2] + row / sizes[1]);
      for (int x = 0; x < sizes[0]; x++) {
        values[row * sizes[0] + x] = cortexOnly && !isCortex(bytes[from + x]) ? 0 : bytes[from + x];
      }
    }
    return new Field(part, values).volume();
  }

  /**
   * Each source's label, or 0. Sources on an aligned cortex get only labels of cortex, and none on
   * the wall.
   */
  public float[] labels(SourceSpace sources, Warp toMni) {
    Folds folds = sources.folds();
    // A head that is in MNI space, as Colin27 is, meets the volume where it was drawn.
    if (folds == null || toMni.affine().equals(Transform.identity(Frame.MRI, Frame.MNI))) {
      SourceSpace warped = sources.warped(toMni);
      float[] labels =
          Labelling.fromVolume(
              warped,
              around(warped.positions(), folds != null),
              Transform.identity(Frame.MRI, Frame.MRI),
              REACH_MM);
      for (int s = 0; folds != null && s < labels.length; s++) {
        labels[s] = folds.onWall(sources, s) ? 0 : labels[s];
      }
      return labels;
    }
    byte[] stored = Packed.bytes(Text.id(this) + "-fsaverage5.gz");
    FoldLookup sphere = FoldLookup.ofFsaverage(Fsaverage.SIZE);
    float[] labels = new float[sources.size()];
    for (int s = 0; s < labels.length; s++) {
      int first = folds.onLeft(sources, s) ? 0 : Fsaverage.SIZE;
      labels[s] =
          folds.onWall(sources, s)
              ? 0
              : sphere.at(first == 0, folds.place(sources, s)).vote(v -> stored[first + v]);
    }
    return labels;
  }

  /**
   * The name of a source's place in AAL; empty if it has none, or the sources have no way to MNI
   * space.
   */
  public static Optional<String> nameOf(SourceSpace sources, int row) {
    return namesOf(sources.select(row)).get(0);
  }

  /** The same for all sources, which takes hardly longer than for one. */
  public static List<Optional<String>> namesOf(SourceSpace sources) {
    Warp toMni = sources.warp();
    if (toMni == null) {
      return Collections.nCopies(sources.size(), Optional.empty());
    }
    Folds folds = sources.folds();
    float[] labels = AAL.labels(sources, toMni);
    return IntStream.range(0, sources.size())
        .mapToObj(
            row ->
                folds != null && folds.onWall(sources, row)
                    ? Optional.of("the medial wall")
                    : Optional.of((long) labels[row]).filter(label -> label != 0).map(AAL::name))
        .toList();
  }

  /** The same for any place in a head. */
  public static Optional<String> nameOf(Vec3 place, Warp toMni) {
    return nameOf(
        SourceSpace.of(new Points(toMni.affine().from(), List.of(place)), List.of(Vec3.Z))
            .aligned(null, toMni),
        0);
  }

  /**
   * Writes each atlas at fsaverage5's vertices, from the vertices of Colin27's aligned cortex.
   * AAL's pre- and postcentral gyri are meant to meet in the central sulcus, but as drawn the
   * second takes a fifth of the first.
   *
   * @param central at each vertex, the label of the one of them that it is in, or 0
   */
  public static void writeOnFsaverage(SourceSpace colin, int[] central, Path folder) {
    Folds folds = Objects.requireNonNull(colin.folds());
    FoldLookup lookup = FoldLookup.of(folds);
    SourceSpace average = Fsaverage.sources(Fsaverage.SIZE);
    int[][] neighbours = Objects.requireNonNull(average.surface()).neighbours();
    for (BuiltInAtlas atlas : values()) {
      float[] own = atlas.labels(colin, Objects.requireNonNull(colin.warp()));
      int[] labels =
          IntStream.range(0, average.size())
              .map(
                  v -> {
                    int label =
                        lookup
                            .at(Objects.requireNonNull(average.folds()), v)
                            .vote(other -> (int) own[other]);
                    if (atlas == AAL && central[v] > 0 && List.of(1, 2, 57, 58).contains(label)) {
                      return central[v];
                    }
                    // AAL's odd labels are on the left.
                    return atlas == AAL && label % 2 == v / Fsaverage.SIZE ? 0 : label;
                  })
              .toArray();
      for (int pass = 0; pass < 2 || Arrays.stream(labels).anyMatch(label -> label == 0); pass++) {
        labels = commonest(labels, neighbours, pass < 2);
      }
      byte[] bytes = new byte[labels.length];
      for (int v = 0; v < bytes.length; v++) {
        bytes[v] = (byte) labels[v];
      }
      Packed.write(folder.resolve(Text.id(atlas) + "-fsaverage5.gz"), bytes);
    }
  }

  /**
   * Gives vertices the commonest label around them: all, which removes specks, or those that have
   * none.
   */
  private static int[] commonest(int[] labels, int[][] neighbours, boolean all) {
    return IntStream.range(0, labels.length)
        .map(
            v -> {
              int[] around =
                  IntStream.concat(IntStream.of(v), Arrays.stream(neighbours[v]))
                      .map(other -> labels[other])
                      .filter(label -> label != 0)
                      .toArray();
              return !all && labels[v] != 0
                  ? labels[v]
                  : Arrays.stream(around)
                      .boxed()
                      .max(
                          Comparator.comparingLong(
                              label ->
                                  Arrays.stream(around).filter(other -> other == label).count()))
                      .orElse(0);
            })
        .toArray();
  }

  /** Sources that can be named: those with no warp get their head's affine one, if it has that. */
  public static SourceSpace withWarp(SourceSpace sources, HeadFrame head) {
    Transform toMni = head.toMni();
    return sources.warp() == null && toMni != null && toMni.from() == sources.positions().frame()
        ? sources.aligned(sources.folds(), Warp.of(toMni))
        : sources;
  }
}
