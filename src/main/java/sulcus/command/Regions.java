package sulcus.command;

import com.google.gson.JsonObject;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Labelling;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.register.Template;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Surface;
import sulcus.io.result.HeadFiles;
import sulcus.io.surface.Parcellation;
import sulcus.io.table.Table;

/** Reads the options {@code region} and {@code atlas}: sets of sources, as their rows. */
final class Regions {
  static final String HELP =
      "A table with an index column; a mask image; labels of an atlas or annotation, as"
          + " FILE:Precentral_L,4; a ball, as x,y,z,radius in mm; or in ImageJ roi, for the"
          + " selection on a cortical image, or roi-manager.";

  /** An affine map leaves a person's gyri about this far from an atlas's. */
  private static final int ATLAS_REACH_MM = 4;

  private static final double SURFACE_REACH_MM = 5;

  /**
   * A label with more than this share on its lesser side stands for a region in each hemisphere.
   */
  private static final double BOTH_SIDES = 0.2;

  private static final Path DEBIAN_ATLASES = Path.of("/usr/share/mricron/templates");

  /** A named set of rows; {@code keys} are the other names that pick it. */
  private record Region(String name, Set<String> keys, int[] rows) {}

  private final Job job;
  private final String flag;
  private final SourceSpace sources;
  private final JsonObject head;

  private Regions(Job job, String flag, SourceSpace sources, JsonObject head) {
    this.job = job;
    this.flag = flag;
    this.sources = sources;
    this.head = head;
  }

  /**
   * The rows of all that {@code --region} names; {@code head} is {@code results.head} of the
   * sources' result.
   */
  static int[] select(Job job, String option, SourceSpace sources, JsonObject head) {
    int[] rows =
        new Regions(job, "--region", sources, head)
            .read(option).stream()
                .flatMapToInt(region -> Arrays.stream(region.rows))
                .distinct()
                .sorted()
                .toArray();
    job.note(
        "The region has "
            + Text.count(rows.length, "source")
            + " around "
            + sources.positions().select(rows).centroid()
            + " mm.");
    return rows;
  }

  /** The rows of each region of {@code --atlas}, by name. */
  static Map<String, int[]> atlas(Job job, String option, SourceSpace sources, JsonObject head) {
    Map<String, int[]> named = new LinkedHashMap<>();
    new Regions(job, "--atlas", sources, head)
        .read(option)
        .forEach(
            region ->
                named.merge(
                    region.name,
                    region.rows,
                    (a, b) ->
                        IntStream.concat(Arrays.stream(a), Arrays.stream(b)).distinct().toArray()));
    return named;
  }

  private List<Region> read(String option) {
    int colon = option.lastIndexOf(':');
    boolean picks = colon > 1 && !new File(option).exists();
    List<Region> all =
        everything(picks ? option.substring(0, colon) : option).stream()
            .filter(region -> region.rows.length > 0)
            .toList();
    if (all.isEmpty()) {
      throw new InputException(
          flag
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
                        flag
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
      double[] ball = Values.numbers(flag, option, 4, "-38,-22,56,20");
      return List.of(
          new Region(
              "ball",
              Set.of(),
              rows(s -> sources.positions().get(s).distance(Vec3.of(ball, 0)) <= ball[3])));
    }
    if (word.matches(".*\\.(tsv|csv|txt)")) {
      return table(job.table(option));
    }
    String file = option;
    if (word.equals("aal") || word.equals("brodmann")) {
      file = DEBIAN_ATLASES.resolve(word + ".nii.gz").toString();
      if (!Files.exists(Path.of(file))) {
        throw new InputException(
            flag
                + " "
                + option
                + " is not installed. Give the path of "
                + word
                + ".nii.gz, which comes with MRIcron and with Debian's mricron-data.");
      }
    }
    Contents contents = job.read(file, Object.class);
    if (contents.first(Parcellation.class).isPresent()) {
      return annotations(job.path(file));
    }
    return volume(
        file,
        contents
            .first(Volume.class)
            .orElseThrow(
                () -> InputException.in(job.path(option), flag + " cannot use it. " + HELP)));
  }

  private int[] rows(IntPredicate test) {
    return IntStream.range(0, sources.size()).filter(test).toArray();
  }

  private List<Region> drawn(String word) {
    Map<String, List<Vec3>> selections = job.host().selections(word.equals("roi-manager"));
    if (selections.isEmpty()) {
      throw new InputException(
          flag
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

  private List<Region> volume(String file, Volume image) {
    if (sources.positions().frame() != Frame.MRI || image.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          flag
              + " "
              + file
              + " cannot be laid on these sources: "
              + (image.space() == Volume.Space.UNKNOWN
                  ? "the image's orientation is unknown. Save it as NIfTI."
                  : "a head of spheres has no anatomy. Use --head template."));
    }
    Transform toImage = Transform.identity(Frame.MRI, Frame.MRI);
    if (image.space() == Volume.Space.MNI) {
      toImage = toMni(job, sources, head).then(Transform.identity(Frame.MNI, Frame.MRI));
    }
    job.note(
        flag
            + " is taken to be in "
            + (image.space() == Volume.Space.MNI
                ? "MNI space, as its header says."
                : "the head model's own frame."));
    float[] labels = Labelling.fromVolume(sources, image, toImage, 0);
    double[] distinct =
        IntStream.range(0, labels.length)
            .mapToDouble(s -> labels[s])
            .filter(label -> label != 0)
            .distinct()
            .sorted()
            .toArray();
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
    float[] reached = Labelling.fromVolume(sources, image, toImage, ATLAS_REACH_MM);
    Map<Long, String> names = names(file);
    boolean[] left = left();
    return Arrays.stream(distinct)
        .boxed()
        .flatMap(
            label -> {
              String name = names.getOrDefault(label.longValue(), Long.toString(label.longValue()));
              Set<String> keys =
                  Set.copyOf(List.of(Long.toString(label.longValue()), Text.lower(name)));
              int[] onLeft = rows(s -> reached[s] == label && left[s]);
              int[] onRight = rows(s -> reached[s] == label && !left[s]);
              boolean both =
                  !name.matches("(?i).*[_ .-](l|r|left|right)|(left|right|lh|rh)[_ .-].*")
                      && Math.min(onLeft.length, onRight.length)
                          > BOTH_SIDES * (onLeft.length + onRight.length);
              // A region of one side leaves alone what the affine map puts across the midline.
              return both
                  ? Stream.of(
                      new Region(name + "_L", keys, onLeft), new Region(name + "_R", keys, onRight))
                  : Stream.of(
                      new Region(name, keys, onLeft.length > onRight.length ? onLeft : onRight));
            })
        .toList();
  }

  /** The way to MNI space that a result records, or else one estimated from its cortex. */
  static Transform toMni(Monitor monitor, SourceSpace sources, JsonObject head) {
    return HeadFiles.toMni(head)
        .orElseGet(
            () ->
                Template.toMni(
                    Optional.ofNullable(sources.surface())
                        .filter(mesh -> mesh.vertices().frame() == Frame.MRI)
                        .orElseThrow(
                            () ->
                                new InputException(
                                    "These sources have no way to MNI space, since their head has"
                                        + " neither a scan nor a cortex. Build it with --t1,"
                                        + " --cortex or --mni.")),
                    monitor));
  }

  private boolean[] left() {
    return Midline.of(head, sources.positions().frame())
        .map(centring -> Labelling.left(sources, centring))
        .orElseGet(() -> Labelling.left(sources));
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
                job.table(list.toString())
                    .forEachRow(row -> names.put((long) row.number(0), row.text(1))));
    return names;
  }

  /**
   * An annotation and its partner of the other hemisphere, each through the white surface that it
   * labels.
   */
  private List<Region> annotations(Path file) {
    String name = String.valueOf(file.getFileName());
    if (!name.matches("[lr]h\\..*")) {
      throw InputException.in(
          file, "its name does not say which hemisphere it labels. Begin it with lh. or rh.");
    }
    Vec3 offset = HeadFiles.surfaceOffset(head);
    boolean[] left = left();
    List<Region> regions = new ArrayList<>();
    for (String side : List.of("lh", "rh")) {
      Path labels = file.resolveSibling(side + name.substring(2));
      if (!Files.exists(labels)) {
        continue;
      }
      Parcellation parts =
          job.require(flag, labels.toString(), Parcellation.class, "an annotation");
      Path white =
          Stream.of(side + ".white", "../surf/" + side + ".white")
              .map(file::resolveSibling)
              .filter(Files::exists)
              .findFirst()
              .orElseThrow(
                  () ->
                      InputException.in(
                          labels,
                          "its surface "
                              + side
                              + ".white is neither beside it nor in the subject's surf folder. Keep"
                              + " it in the subject's label folder."));
      Mesh mesh = job.require(flag, white.toString(), Surface.class, "a surface").placed(offset);
      int[] vertices = Labelling.nearestVertices(sources.positions(), mesh, SURFACE_REACH_MM);
      int[] own = rows(s -> left[s] == side.equals("lh"));
      if (mesh.vertices().size() != parts.labels().length
          || Arrays.stream(own).filter(s -> vertices[s] < 0).count() > 0.05 * own.length) {
        throw InputException.in(
            labels,
            "it, "
                + white
                + " and the sources are not all of one cortex. Give the annotation of the subject"
                + " that the head model was built from.");
      }
      for (int part = 0; part < parts.names().size(); part++) {
        int label = part;
        String title = parts.names().get(part);
        regions.add(
            new Region(
                title + "-" + side,
                Set.of(Text.lower(title)),
                Arrays.stream(own)
                    .filter(s -> vertices[s] >= 0 && parts.labels()[vertices[s]] == label)
                    .toArray()));
      }
    }
    return regions;
  }
}
