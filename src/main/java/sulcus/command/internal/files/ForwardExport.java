package sulcus.command.internal.files;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.Labelling;
import sulcus.anatomy.SourceSpace;
import sulcus.command.Job;
import sulcus.command.internal.report.ResultHead;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.fif.ForwardSolution;
import sulcus.io.fif.ForwardWriter;
import sulcus.io.fif.SourcePart;
import sulcus.io.internal.GainAxes;
import sulcus.io.internal.VertexNumbers;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.TemplateHead;
import sulcus.linalg.Matrix;
import sulcus.linalg.Svd;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/** Writes a lead field as {@code -fwd.fif}, or its sources or a head's as {@code -src.fif}. */
public final class ForwardExport {
  /** A table's rounding leaves a vertex nearer than this to its place. */
  private static final double SAME_MM = 0.01;

  private final Job job;
  private final String input;
  private final Contents contents;
  private final Manifest made;
  private final Numbering numbering;
  private final List<SourcePart> parts = new ArrayList<>();

  /** The row of each of the parts' sources. */
  private final List<Integer> rows = new ArrayList<>();

  private ForwardExport(Job job, String input, Contents contents) {
    this.job = job;
    this.input = input;
    this.contents = contents;
    made = contents.first(Manifest.class).orElseThrow(() -> lacks(job, input));
    numbering =
        new Numbering(
            job,
            Optional.of(input).filter(text -> !TemplateHead.isName(text)).map(job::path),
            HeadFiles.frameOf(made));
  }

  /** For a name in lower case. */
  public static boolean isNamedBy(String name) {
    return name.matches("(?s)(.*[-_./\\\\])?(fwd|src)\\.fif(\\.gz)?");
  }

  public static void write(Job job, String input, Path file) {
    Contents contents = job.read(input, LeadField.class);
    boolean sourcesOnly = Text.lower(file.toString()).matches("(?s).*src\\.fif(\\.gz)?");
    if (contents.first(ForwardSolution.class).isPresent()) {
      throw InputException.in(
          job.path(input), "it is MNE-Python's already. Give a lead field or a head of Sulcus's.");
    }
    ForwardExport export = new ForwardExport(job, input, contents);
    if (sourcesOnly) {
      export.number(export.sources());
      ForwardWriter.write(file, export.parts);
    } else {
      ForwardWriter.write(
          file,
          export.solution(contents.first(LeadField.class).orElseThrow(() -> lacks(job, input))));
    }
    job.note(
        "The source spaces have "
            + export.parts.stream()
                .map(part -> Integer.toString(part.used().length))
                .collect(Collectors.joining(" and "))
            + " sources.");
  }

  private static InputException lacks(Job job, String input) {
    return InputException.in(
        job.path(input),
        "-fwd.fif needs a lead field, and -src.fif a lead field or a head with a cortex. Run"
            + " lead-field first.");
  }

  private SourceSpace sources() {
    return contents
        .first(LeadField.class)
        .map(LeadField::sources)
        .or(
            () ->
                contents
                    .first(HeadModel.class)
                    .map(HeadModel::cortex)
                    .map(cortex -> cortex.usualSources(SourceSpace.Placement.VERTICES)))
        .orElseThrow(() -> lacks(job, input));
  }

  private void number(SourceSpace sources) {
    Mesh mesh = sources.placement() == SourceSpace.Placement.VERTICES ? sources.surface() : null;
    int[] vertices = sources.indices();
    if (sources.placement() == SourceSpace.Placement.TABLE) {
      mesh = cortexAmong(sources);
      vertices = mesh == null ? vertices : verticesOf(sources, mesh);
    }
    if (mesh != null) {
      hemispheres(sources, mesh, vertices);
    }
    Set<Integer> taken = Set.copyOf(rows);
    int[] rest = IntStream.range(0, sources.size()).filter(s -> !taken.contains(s)).toArray();
    if (rest.length > 0) {
      SourceSpace others = sources.select(rest);
      Arrays.stream(rest).forEach(rows::add);
      parts.add(points(others, mesh == null && sources.surface() == null));
    }
  }

  /** Rows of a table keep their indices, with unused points for any that were left out. */
  private SourcePart points(SourceSpace sources, boolean indexed) {
    int[] used = indexed ? sources.indices() : IntStream.range(0, sources.size()).toArray();
    int count = Arrays.stream(used).max().orElseThrow() + 1;
    List<Vec3> places = new ArrayList<>(Collections.nCopies(count, sources.positions().get(0)));
    List<Vec3> normals = new ArrayList<>(Collections.nCopies(count, Vec3.ZERO));
    for (int s = 0; s < used.length; s++) {
      places.set(used[s], sources.positions().get(s));
      normals.set(used[s], sources.normals().get(s));
    }
    return part(sources, places, normals, used, new int[0], new int[0]);
  }

  private SourcePart part(
      SourceSpace sources,
      List<Vec3> places,
      List<Vec3> normals,
      int[] used,
      int[] fine,
      int[] coarse) {
    Vec3 offset = numbering.head().surfaceOffset();
    return new SourcePart(
        Numbering.subject(sources),
        new Points(Frame.SURFACE, places).map(at -> at.minus(offset)),
        normals,
        used,
        fine,
        coarse,
        null);
  }

  /** The head's cortex, if the table is that and a volume. */
  private @Nullable Mesh cortexAmong(SourceSpace sources) {
    List<String> words = Text.split(Text.lower(made.option("sources")), "[,+]");
    if (!words.contains("volume") || sources.normals().get(0).norm() == 0) {
      return null;
    }
    return ResultHead.folderOf(Lineage.current(job.path(input), job))
        .map(HeadFiles::read)
        .map(HeadModel::cortex)
        .map(
            cortex ->
                cortex.sources(SourceSpace.Placement.VERTICES, words.contains("fine")).surface())
        .orElse(null);
  }

  /** Each source's vertex, or -1. */
  private static int[] verticesOf(SourceSpace sources, Mesh mesh) {
    return Labelling.nearestVertices(sources.positions(), mesh, SAME_MM);
  }

  private void hemispheres(SourceSpace sources, Mesh mesh, int[] vertices) {
    VertexNumbers numbers = numbering.of(mesh);
    int[] rowOf = new int[mesh.vertices().size()];
    Arrays.fill(rowOf, -1);
    IntStream.range(0, vertices.length)
        .filter(s -> vertices[s] >= 0)
        .forEach(s -> rowOf[vertices[s]] = s);
    if (numbers.triangles(true).length == 0 || numbers.triangles(false).length == 0) {
      return;
    }
    for (boolean side : new boolean[] {true, false}) {
      Mesh whole = numbers.hemisphere(side).mesh();
      List<Vec3> places = new ArrayList<>(whole.vertices().list());
      List<Vec3> normals = new ArrayList<>(whole.vertexNormals());
      IntStream.Builder used = IntStream.builder();
      for (int v : numbers.vertices(side)) {
        places.set(numbers.number(v), mesh.vertices().get(v));
        if (rowOf[v] >= 0) {
          normals.set(numbers.number(v), sources.normals().get(rowOf[v]));
          used.add(numbers.number(v));
          rows.add(rowOf[v]);
        }
      }
      parts.add(
          part(
              sources,
              places,
              normals,
              used.build().toArray(),
              whole.triangles(),
              numbers.triangles(side)));
    }
  }

  private ForwardSolution solution(LeadField field) {
    number(field.sources());
    Frame frame = field.sources().positions().frame();
    Transform toHead = rigid(frame).inverse();
    int each = field.orientation().components();
    Matrix gain =
        field
            .gain()
            .selectColumns(
                rows.stream()
                    .flatMapToInt(s -> IntStream.range(each * s, each * (s + 1)))
                    .toArray());
    List<String> below = made.figureTexts(LeadFieldFiles.BELOW_SCALP);
    int[] kept =
        IntStream.range(0, gain.rows())
            .filter(c -> !below.contains(field.channels().get(c).name()))
            .toArray();
    if (!below.isEmpty()) {
      job.note("Left out, since the head has no scalp for them: " + Text.list(below) + ".");
    }
    gain = gain.selectRows(kept);
    return new ForwardSolution(
        sensors(field, toHead).select(kept),
        Transform.translation(Frame.SURFACE, frame, numbering.head().surfaceOffset()).then(toHead),
        parts,
        field.orientation(),
        each == 1 ? gain : GainAxes.turned(gain, toHead));
  }

  /** From the head frame to the model's. MNE-Python's transforms do not scale. */
  private Transform rigid(Frame frame) {
    Transform toModel =
        HeadFiles.transform(made, LeadFieldFiles.TO_MODEL, Frame.HEAD, frame)
            .or(
                () ->
                    Optional.of(Transform.identity(Frame.HEAD, frame))
                        .filter(any -> frame == Frame.HEAD))
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(input),
                        "it does not say where its sensors were. Compute it again."));
    Svd parted = toModel.linear().svd();
    double scale = Math.cbrt(toModel.determinant());
    if (Math.abs(scale - 1) > 0.005) {
      job.note(
          "The sensors were scaled by "
              + Text.number(scale, 3)
              + " to fit this head. The file has the head at its own size, with the electrodes on"
              + " it.");
    }
    return Transform.of(Frame.HEAD, frame, parted.u().timesTransposed(parted.v()), toModel.shift());
  }

  /** Electrodes where the gain has them, and coils as they were recorded. */
  private Sensors sensors(LeadField field, Transform toHead) {
    boolean meg = field.channels().stream().anyMatch(channel -> channel.type().isMeg());
    Sensors recorded = meg ? recorded() : Sensors.of(List.of());
    ChannelNames names = new ChannelNames(recorded.names());
    List<Channel> channels = new ArrayList<>();
    for (Channel channel : field.channels()) {
      int row = names.indexOf(channel.name());
      Vec3 place = channel.position();
      if (channel.type().isMeg() && row < 0) {
        throw lacksCoils();
      }
      channels.add(
          channel.type().isMeg()
              ? recorded.get(row)
              : channel
                  .withPosition(place == null ? null : toHead.apply(place))
                  .withBad(row >= 0 && recorded.get(row).bad()));
    }
    return recorded.withChannels(channels);
  }

  /** Older lead fields kept no coils, but name their recording. */
  private Sensors recorded() {
    Path kept = job.path(input).resolve(LeadFieldFiles.COILS);
    File source =
        Files.exists(kept)
            ? kept.toFile()
            : new File(Lineage.current(job.path(input), job).option("sensors"));
    return Optional.of(source)
        .filter(File::exists)
        .flatMap(
            found ->
                Results.read(
                        found.toPath(),
                        new Reading(
                            Montage.class, Reading.parseOptions(made.option("read")), job.quiet()))
                    .sensors())
        .orElseThrow(this::lacksCoils);
  }

  private InputException lacksCoils() {
    return InputException.in(
        job.path(input),
        "it has not kept its MEG coils, and its recording is gone. Compute it again.");
  }
}
