package sulcus.analysis;

import java.io.File;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Folds;
import sulcus.anatomy.Labelling;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.result.InputReader;
import sulcus.io.surface.Parcellation;
import sulcus.io.surface.VertexSet;
import sulcus.io.table.Table;

/** Lays an atlas, an annotation, a table, a ball or a selection on sources. */
final class AtlasReader {

  /**
   * A label with more than this share on its lesser side stands for a region in each hemisphere.
   */
  private static final double BOTH_SIDES = 0.2;

  /** A named set of rows; {@code keys} are the other names that pick it. */
  record Region(String name, Set<String> keys, int[] rows) {}

  private final InputReader reader;
  private final String setting;
  private final Sources placed;
  private final SourceSpace sources;

  AtlasReader(InputReader reader, String setting, Sources placed) {
    this.reader = reader;
    this.setting = setting;
    this.placed = placed;
    sources = placed.space();
  }

  List<Region> read(String option) {
    int colon = option.lastIndexOf(':');
    boolean picks = colon > 1 && !new File(option).exists();
    List<Region> all =
        everything(picks ? option.substring(0, colon) : option).stream()
            .filter(region -> region.rows.length > 0)
            .toList();
    if (all.isEmpty()) {
      throw new InputException(
          setting
              + " "
              + option
              + " holds none of the "
              + Text.count(sources.size(), "source")
              + ". Check that it is in the head model's frame, or says MNI in its header.");
    }
    return !picks
        ? all
        : Text.split(option.substring(colon + 1), ",").stream()
            .flatMap(
                key -> {
                  List<Region> picked =
                      all.stream()
                          .filter(
                              region ->
                                  region.name.equalsIgnoreCase(key)
                                      || region.keys.contains(Text.lower(key)))
                          .toList();
                  if (picked.isEmpty()) {
                    throw new InputException(
                        setting
                            + " names \""
                            + key
                            + "\", but the regions with sources are "
                            + Text.list(all.stream().map(Region::name).toList())
                            + ".");
                  }
                  return picked.stream();
                })
            .toList();
  }

  private List<Region> everything(String option) {
    String word = Text.lower(option);
    if (word.equals("roi") || word.equals("roi-manager")) {
      return drawn(word);
    }
    if (option.matches("[-+\\d.\\s]+(,[-+\\d.\\s]*)+")) {
      double[] ball =
          Arrays.stream(option.split(",", -1))
              .mapToDouble(part -> Text.parse(part).orElse(Double.NaN))
              .toArray();
      if (ball.length != 4 || Arrays.stream(ball).anyMatch(Double::isNaN)) {
        throw new UsageException(
            setting + " needs 4 numbers, such as -38,-22,56,20, but was given \"" + option + "\".");
      }
      return List.of(
          new Region(
              "ball",
              Set.of(),
              rows(s -> sources.positions().get(s).distance(Vec3.of(ball, 0)) <= ball[3])));
    }
    if (word.matches(".*\\.(tsv|csv|txt)")) {
      return table(reader.table(option));
    }
    Optional<BuiltInAtlas> builtIn = Text.constant(BuiltInAtlas.class, word);
    if (builtIn.isPresent()) {
      requireAnatomy(word, Volume.Space.MNI);
      float[] labels =
          builtIn
              .get()
              .labels(
                  sources.aligned(placed.folds(reader).orElse(null), null), placed.warp(reader));
      return named(labels, labels, builtIn.get()::name);
    }

    Contents contents = reader.read(option, Object.class);
    SurfaceAtlas onSurface = new SurfaceAtlas(reader, setting, placed);
    if (contents.first(Parcellation.class).isPresent()) {
      return onSurface.annotations(reader.path(option));
    }
    if (contents.first(VertexSet.class).isPresent()) {
      return onSurface.label(reader.path(option), contents.first(VertexSet.class).orElseThrow());
    }
    return volume(
        option,
        contents
            .first(Volume.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        reader.path(option),
                        setting
                            + " cannot use it. Give an image of labels, a mask, an annotation, a"
                            + " table with an index column, or a ball as x,y,z,radius.")));
  }

  private int[] rows(IntPredicate test) {
    return IntStream.range(0, sources.size()).filter(test).toArray();
  }

  private List<Region> drawn(String word) {
    Map<String, List<Vec3>> selections = reader.selections(word.equals("roi-manager"));
    if (selections.isEmpty()) {
      throw new InputException(
          setting
              + " "
              + word
              + " needs a selection on a cortical image. In ImageJ, open an estimate and draw one"
              + (word.equals("roi") ? "." : ", and add it to the ROI Manager."));
    }
    Mesh mesh = sources.surface();
    return selections.entrySet().stream()
        .map(
            entry -> {
              Set<Vec3> places = Set.copyOf(entry.getValue());
              // An image of vertices selects the triangles that have two of them.
              return new Region(
                  entry.getKey(),
                  Set.of(),
                  rows(
                      s ->
                          places.contains(sources.positions().get(s))
                              || (mesh != null
                                  && sources.placement() == SourceSpace.Placement.TRIANGLES
                                  && IntStream.range(0, 3)
                                          .filter(
                                              c ->
                                                  places.contains(
                                                      mesh.corner(sources.indices()[s], c)))
                                          .count()
                                      > 1)));
            })
        .toList();
  }

  private List<Region> table(Table table) {
    int index = table.require("index");
    int name = table.find("region", "name", "label", "patch");
    Map<Integer, Integer> rowOf =
        IntStream.range(0, sources.size())
            .boxed()
            .collect(Collectors.toMap(s -> sources.indices()[s], s -> s));
    Mesh mesh = sources.surface();
    int count =
        mesh == null
            ? sources.size()
            : sources.placement() == SourceSpace.Placement.VERTICES
                ? mesh.vertices().size()
                : mesh.triangleCount();
    Map<String, Set<Integer>> named = new LinkedHashMap<>();
    table.forEachRow(
        row -> {
          double number = row.number(index);
          if (number != (int) number || number < 0 || number >= count) {
            throw row.fault(
                "the index "
                    + row.text(index)
                    + " is not one of the sources' "
                    + Text.id(sources.placement())
                    + ", which run from 0 to "
                    + (count - 1)
                    + ". Make the table for these sources.");
          }
          Optional.ofNullable(rowOf.get((int) number))
              .ifPresent(
                  named.computeIfAbsent(
                          name < 0 ? "region" : row.text(name), key -> new TreeSet<>())
                      ::add);
        });
    return named.entrySet().stream()
        .map(
            entry ->
                new Region(
                    entry.getKey(),
                    Set.of(),
                    entry.getValue().stream().mapToInt(Integer::intValue).toArray()))
        .toList();
  }

  private void requireAnatomy(String file, Volume.Space space) {
    if (sources.positions().frame() != Frame.MRI || space == Volume.Space.UNKNOWN) {
      throw new InputException(
          setting
              + " "
              + file
              + " cannot be laid on these sources: "
              + (space == Volume.Space.UNKNOWN
                  ? "the image's orientation is unknown. Save it as NIfTI."
                  : "a head of spheres has no anatomy. Use ‘head’ template."));
    }
  }

  private List<Region> volume(String file, Volume image) {
    requireAnatomy(file, image.space());
    boolean floating = placed.head().floating() && image.space() != Volume.Space.MNI;
    if (floating && !Text.lower(file).matches("(?s).*\\.mg[zh]")) {
      throw new InputException(
          setting
              + " "
              + file
              + " cannot be laid on these sources, which are in FreeSurfer's surface frame. Give it"
              + " as the subject's .mgz, or make the estimate with ‘reading option’ mri=T1.mgz.");
    }
    Transform toImage =
        Transform.translation(Frame.MRI, Frame.MRI, floating ? image.surfaceOffset() : Vec3.ZERO);
    SourceSpace inImage =
        image.space() == Volume.Space.MNI ? sources.warped(placed.warp(reader)) : sources;
    reader.note(
        setting
            + " is taken to be in "
            + (image.space() == Volume.Space.MNI
                ? "MNI space, as its header says."
                : "the head model's own frame."));
    float[] labels = Labelling.fromVolume(inImage, image, toImage, 0);
    double[] distinct = distinct(labels);
    if (distinct.length <= 1
        || Arrays.stream(distinct).anyMatch(label -> label != Math.rint(label))) {
      return List.of(
          new Region(
              "mask",
              Arrays.stream(distinct)
                  .limit(1)
                  .mapToObj(label -> Text.number(label, 9))
                  .collect(Collectors.toSet()),
              rows(s -> labels[s] != 0)));
    }
    float[] reached = Labelling.fromVolume(inImage, image, toImage, BuiltInAtlas.REACH_MM);
    Folds folds = sources.folds();
    for (int s = 0; folds != null && s < reached.length; s++) {
      reached[s] = folds.onWall(sources, s) ? 0 : reached[s];
    }
    Map<Long, String> names = names(file);
    return named(labels, reached, label -> names.getOrDefault(label, Long.toString(label)));
  }

  private static double[] distinct(float[] labels) {
    return IntStream.range(0, labels.length)
        .mapToDouble(s -> labels[s])
        .filter(label -> label != 0)
        .distinct()
        .sorted()
        .toArray();
  }

  /** A region for each label that some source has of its own, with the sources that reach it. */
  private List<Region> named(float[] labels, float[] reached, LongFunction<String> names) {
    return Arrays.stream(distinct(labels))
        .boxed()
        .flatMap(
            label -> {
              String name = names.apply(label.longValue());
              Set<String> keys =
                  Set.copyOf(List.of(Long.toString(label.longValue()), Text.lower(name)));
              int[] onLeft = rows(s -> reached[s] == label && isLeft(s));
              int[] onRight = rows(s -> reached[s] == label && !isLeft(s));
              boolean both =
                  !name.matches("(?i).*[_ .-](l|r|left|right)|(left|right|lh|rh)[_ .-].*")
                      && Math.min(onLeft.length, onRight.length)
                          > BOTH_SIDES * (onLeft.length + onRight.length);
              // A region of one side leaves alone what the way to MNI space puts across the
              // midline.
              return both
                  ? Stream.of(
                      new Region(name + "_L", keys, onLeft), new Region(name + "_R", keys, onRight))
                  : Stream.of(
                      new Region(name, keys, onLeft.length > onRight.length ? onLeft : onRight));
            })
        .toList();
  }

  private boolean isLeft(int source) {
    return placed.hemisphere(source) == Sources.Hemisphere.LEFT;
  }

  /** The names in a text file beside an atlas: a number and a name on each line. */
  private Map<Long, String> names(String file) {
    Map<Long, String> names = new HashMap<>();
    String stem = file.replaceFirst("(?i)\\.(nii(\\.gz)?|mgz|img|hdr)$", "");
    Stream.of(".nii.txt", ".txt", ".tsv")
        .map(ending -> new File(stem + ending))
        .filter(File::isFile)
        .findFirst()
        .ifPresent(
            list ->
                reader
                    .table(list.toString())
                    .forEachRow(row -> names.put((long) row.number(0), row.text(1))));
    return names;
  }
}
