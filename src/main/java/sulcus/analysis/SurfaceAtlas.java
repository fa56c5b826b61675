package sulcus.analysis;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Folds;
import sulcus.anatomy.Labelling;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.fold.FoldLookup;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Surface;
import sulcus.io.result.InputReader;
import sulcus.io.surface.Parcellation;
import sulcus.io.surface.VertexSet;

/**
 * Lays FreeSurfer's annotations and labels on sources: the person's own by their places, and
 * fsaverage's along the folds.
 */
final class SurfaceAtlas {
  private static final double REACH_MM = 5;
  private static final double NEAR_MM = 1.5;

  /** Labels give their places to a micrometre. */
  private static final double SAME_MM = 0.003;

  /** What parcellations call the medial wall. */
  private static final Pattern NO_REGION =
      Pattern.compile("(?i)unknown|corpuscallosum|\\?+|.*medial.?wall");

  private static final Pattern SIDE =
      Pattern.compile("(?<first>[lr]h)\\.(?<after>.*)|(?<before>.*)[-_.](?<last>[lr]h)\\.label");

  private final InputReader reader;
  private final String setting;
  private final Sources placed;
  private final SourceSpace sources;

  SurfaceAtlas(InputReader reader, String setting, Sources placed) {
    this.reader = reader;
    this.setting = setting;
    this.placed = placed;
    sources = placed.space();
  }

  private static Matcher sided(Path file) {
    Matcher name = SIDE.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      throw InputException.in(
          file, "its name does not say which hemisphere it labels. Begin it with lh. or rh.");
    }
    return name;
  }

  /** An annotation, and its partner of the other hemisphere. */
  List<AtlasReader.Region> annotations(Path file) {
    String name = sided(file).group("after");
    List<AtlasReader.Region> regions = new ArrayList<>();
    for (String side : List.of("lh", "rh")) {
      Path labels = file.resolveSibling(side + "." + name);
      if (!Files.exists(labels)) {
        continue;
      }
      Parcellation parts =
          reader.require(setting, labels.toString(), Parcellation.class, "an annotation");
      int[] own = on(side);
      Optional<int[]> nearest = ownVertices(labels, side, own, parts.labels().length);
      int[] found =
          nearest
              .map(
                  vertices ->
                      Arrays.stream(vertices).map(v -> v < 0 ? -1 : parts.labels()[v]).toArray())
              .orElseGet(() -> alongFolds(labels, side, own, parts.labels()));
      for (int part = 0; part < parts.names().size(); part++) {
        int label = part;
        String title = parts.names().get(part);
        if (nearest.isPresent() || !NO_REGION.matcher(title).matches()) {
          regions.add(region(title, side, own, k -> found[k] == label));
        }
      }
    }
    return regions;
  }

  private static AtlasReader.Region region(
      String title, String side, int[] own, IntPredicate holds) {
    return new AtlasReader.Region(
        title + "-" + side,
        Set.of(Text.lower(title)),
        IntStream.range(0, own.length).filter(holds).map(k -> own[k]).toArray());
  }

  /** The rows of one hemisphere's cortex. */
  private int[] on(String side) {
    Folds folds = sources.folds();
    return IntStream.range(0, sources.size())
        .filter(
            s ->
                (placed.hemisphere(s) == Sources.Hemisphere.LEFT) == side.equals("lh")
                    && (folds == null || !folds.onWall(sources, s)))
        .toArray();
  }

  /**
   * Each source's vertex of the white surface that lies with an annotation; empty if the annotation
   * is to be taken as fsaverage's.
   */
  private Optional<int[]> ownVertices(Path labels, String side, int[] own, int count) {
    Optional<Path> white =
        Stream.of(side + ".white", "../surf/" + side + ".white")
            .map(labels::resolveSibling)
            .filter(Files::exists)
            .findFirst();
    if (white.isPresent()) {
      Surface surface = reader.require(setting, white.get().toString(), Surface.class, "a surface");
      Mesh mesh =
          placed.head().floating()
              ? surface
                  .mesh()
                  .transformed(
                      Transform.translation(
                          Frame.MRI, Frame.MRI, surface.surfaceOffset().times(-1)))
              : surface.placed(placed.head().surfaceOffset());
      // fsaverage's surface comes near enough to any cortex in MNI space, but is not that cortex.
      int[] vertices =
          Labelling.nearestVertices(
              sources.positions().select(own), mesh, Fsaverage.hasSize(count) ? 1 : REACH_MM);
      if (mesh.vertices().size() == count
          && Arrays.stream(vertices).filter(v -> v < 0).count() <= 0.05 * own.length) {
        return Optional.of(vertices);
      }
    }
    if (Fsaverage.hasSize(count)) {
      return Optional.empty();
    }
    throw InputException.in(
        labels,
        white
            .map(
                file ->
                    "it, "
                        + file
                        + " and the sources are not all of one cortex. Give the annotation of the"
                        + " subject that the head model was built from, or fsaverage's.")
            .orElse(
                "it is not fsaverage's, and its surface "
                    + side
                    + ".white is neither beside it nor in the subject's surf folder. Keep it in the"
                    + " subject's label folder."));
  }

  /** Each source's label among those of fsaverage's vertices; -1 on the wall. */
  private int[] alongFolds(Path file, String side, int[] own, int[] labels) {
    Folds folds =
        placed
            .folds(reader)
            .orElseThrow(
                () ->
                    InputException.in(
                        file,
                        "it is taken to be fsaverage's, which needs sources on a cortex of two"
                            + " closed hemispheres. Give "
                            + setting
                            + " aal or an image of labels, or the subject's own file."));
    reader.note(file.getFileName() + " is taken to be fsaverage's, and carried along the folds.");
    FoldLookup average = FoldLookup.ofFsaverage(labels.length);
    return Arrays.stream(own)
        .map(
            s ->
                folds.onWall(sources, s)
                    ? -1
                    : average.at(side.equals("lh"), folds.place(sources, s)).vote(v -> labels[v]))
        .toArray();
  }

  /** One region of one hemisphere. Its coordinates tell whose it is. */
  List<AtlasReader.Region> label(Path file, VertexSet label) {
    Matcher name = sided(file);
    String side = Objects.requireNonNullElse(name.group("first"), name.group("last"));
    String title =
        Objects.requireNonNullElse(name.group("after"), name.group("before"))
            .replaceFirst("(?i)\\.label$", "");
    int[] own = on(side);
    Set<Integer> listed = listed(label, own);
    if (!listed.isEmpty()) {
      return List.of(region(title, side, own, listed::contains));
    }
    Optional<Points> places = ownPlaces(label, side);
    if (places.isPresent()) {
      Set<Integer> near =
          IntStream.range(0, own.length)
              .filter(
                  k -> {
                    Vec3 at = sources.positions().get(own[k]);
                    return places.get().get(places.get().nearest(at)).distance(at) < NEAR_MM;
                  })
              .boxed()
              .collect(Collectors.toSet());
      return List.of(region(title, side, own, near::contains));
    }
    int size = fsaverageSize(label);
    int[] marks = new int[size];
    Arrays.stream(label.vertices()).forEach(v -> marks[v] = 1);
    int[] found = alongFolds(file, side, own, marks);
    return List.of(region(title, side, own, k -> found[k] == 1));
  }

  /**
   * The sources that are a label's own vertices, if it was made on the surface that they are from.
   */
  private Set<Integer> listed(VertexSet label, int[] own) {
    Points places = new Points(Frame.MRI, label.places()).map(placed.head().surfaceOffset()::plus);
    double[] gaps =
        Parallel.values(
            own.length,
            k -> {
              Vec3 at = sources.positions().get(own[k]);
              return places.get(places.nearest(at)).distance(at);
            });
    Set<Integer> same =
        IntStream.range(0, own.length)
            .filter(k -> gaps[k] < SAME_MM)
            .boxed()
            .collect(Collectors.toSet());
    return 3L * same.size() >= Arrays.stream(gaps).filter(gap -> gap < NEAR_MM).count()
        ? same
        : Set.of();
  }

  /**
   * The vertices of the fsaverage that a label counts, or 0 if none has so many. The coarser ones
   * come first in the finer, so a region of a fine one is mostly made of later vertices.
   */
  private static int fsaverageSize(VertexSet label) {
    int last = Arrays.stream(label.vertices()).max().orElse(0);
    return IntStream.of(2562, Fsaverage.SIZE, 40962, 163842)
        .filter(size -> size > last)
        .findFirst()
        .orElse(0);
  }

  /** Empty if the label is fsaverage's, as its coordinates or their absence say. */
  private Optional<Points> ownPlaces(VertexSet label, String side) {
    Points white = Fsaverage.of(side.equals("lh")).white().vertices();
    double[] offMm =
        IntStream.range(0, label.vertices().length)
            .filter(k -> label.vertices()[k] < Fsaverage.SIZE)
            .mapToDouble(k -> label.places().get(k).distance(white.get(label.vertices()[k])))
            .toArray();
    boolean bare = label.places().stream().allMatch(at -> at.norm() == 0);
    if (bare && placed.head().floating() && !label.subject().startsWith("fsaverage")) {
      throw new InputException(
          setting
              + " is a label without coordinates, so whose vertices it counts cannot be told. Save"
              + " it with the white surface's, as read_labels_from_annot gives them.");
    }
    if (fsaverageSize(label) > 0
        && (bare
            || label.subject().startsWith("fsaverage")
            || (offMm.length > 0 && Statistics.median(offMm) < REACH_MM))) {
      return Optional.empty();
    }
    Points places = new Points(Frame.MRI, label.places()).map(placed.head().surfaceOffset()::plus);
    Mesh cortex = sources.surface();
    MeshIndex index = cortex == null ? null : new MeshIndex(cortex);
    if (index == null
        || Statistics.median(
                places.list().stream().mapToDouble(at -> index.nearest(at).distance()).toArray())
            > 1.3) {
      throw new InputException(
          setting
              + " is a label that lies neither on fsaverage's white surface nor on these sources'"
              + " cortex. Give one of fsaverage, or of the subject that the head model was built"
              + " from.");
    }
    return Optional.of(places);
  }
}
