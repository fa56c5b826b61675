package sulcus.command.internal.recording;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import sulcus.command.Job;
import sulcus.command.internal.options.ChannelSelection;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.table.TableWriter;
import sulcus.render.ComponentFigure;
import sulcus.signal.Recording;
import sulcus.signal.clean.Artifact;
import sulcus.signal.clean.ArtifactSearch;
import sulcus.signal.clean.Component;
import sulcus.signal.clean.Decomposition;

/**
 * The options of {@code preprocess} that remove blinks and heartbeats, with their table and
 * figures.
 */
public record ArtifactRemoval(
    String artifacts,
    Method method,
    String components,
    String eog,
    String ecg,
    int icaSize,
    int seed,
    List<String> fitOn) {
  /** How the components are found. */
  public enum Method {
    PROJECTION,
    ICA;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  public List<Artifact> kinds() {
    List<Artifact> kinds =
        Text.split(artifacts, ",").stream()
            .map(
                word ->
                    Text.constant(Artifact.class, word)
                        .orElseThrow(
                            () ->
                                new UsageException(
                                    "--artifacts is \""
                                        + artifacts
                                        + "\", but must be blinks, heartbeats, or"
                                        + " blinks,heartbeats.")))
            .toList();
    if (kinds.isEmpty() && (method == Method.ICA || !(components + eog + ecg).isBlank())) {
      throw new UsageException(
          "--method, --components, --eog and --ecg need --artifacts. Add, for example, --artifacts"
              + " blinks.");
    }
    if (kinds.isEmpty() && !fitOn.isEmpty()) {
      throw new UsageException("--fit-on needs --artifacts. Add, for example, --artifacts blinks.");
    }
    return kinds;
  }

  ArtifactSearch search(Recording given, Monitor monitor) {
    Map<Artifact, int[]> witnesses = new EnumMap<>(Artifact.class);
    kinds()
        .forEach(
            kind ->
                witnesses.put(
                    kind,
                    kind == Artifact.BLINKS
                        ? ChannelSelection.rows("--eog", eog, given.sensors())
                        : ChannelSelection.rows("--ecg", ecg, given.sensors())));
    return new ArtifactSearch(given, witnesses, monitor);
  }

  List<Decomposition> decompositions(ArtifactSearch search) {
    return method == Method.ICA ? search.byIca(icaSize, seed) : search.byProjection();
  }

  /** A recording without components of {@code fitted}, which has the same channels. */
  Recording apply(Recording given, Recording fitted, Path folder, Job job) {
    ArtifactSearch search = search(fitted, job);
    search.counts().forEach((kind, count) -> job.result(Text.id(kind), count));
    List<Decomposition> decompositions = decompositions(search);
    List<Component> all = decompositions.stream().flatMap(d -> d.components().stream()).toList();
    List<String> removed = chosen(all);
    if (!removed.isEmpty()) {
      job.note(
          "Removed the components "
              + Text.list(removed)
              + ". Check them in the figure; --components changes the choice.");
    } else if (components.isBlank()) {
      job.warn(
          "No component stands out during the "
              + artifacts
              + ", so none was removed. Check --eog or --ecg, or name --components.");
    }
    job.result("components_removed", removed);
    TableWriter.write(
        folder.resolve("components.tsv"),
        List.of("name", "blinks", "heartbeats", "status"),
        all,
        c ->
            List.of(
                c.name(),
                c.scores().getOrDefault(Artifact.BLINKS, Double.NaN),
                c.scores().getOrDefault(Artifact.HEARTBEATS, Double.NaN),
                removed.contains(c.name()) ? "removed" : "kept"));
    Recording recording = given;
    for (Decomposition decomposition : decompositions) {
      if (!decomposition.components().isEmpty()) {
        ComponentFigure.of(decomposition, given.sensors(), removed)
            .save(folder.resolve("components-" + Text.id(decomposition.type()) + ".png"));
      }
      recording = decomposition.remove(recording, removed);
    }
    return recording;
  }

  private List<String> chosen(List<Component> all) {
    if (components.isBlank()) {
      return all.stream().filter(Component::suspect).map(Component::name).toList();
    }
    List<String> names = all.stream().map(Component::name).toList();
    String[] parts = Text.lower(components).split(ComponentCode.MARK, 2);
    List<String> wanted = parts[0].equals("none") ? List.of() : Text.split(parts[0], ",");
    if (!names.containsAll(wanted)) {
      throw new InputException(
          "--components "
              + components
              + " names a component that was not found. "
              + (names.isEmpty()
                  ? "There are none; leave it out."
                  : "Choose among " + Text.list(names) + "."));
    }
    if (parts.length > 1
        && !ComponentCode.fits(
            parts[1].strip(), all.stream().filter(c -> wanted.contains(c.name())).toList())) {
      throw new InputException(
          "--components "
              + components
              + " was chosen in another fit: these names now stand for other maps. The data, the"
              + " options or the computer's arithmetic differ. Choose again, or leave --components"
              + " out to pick them by their scores.");
    }
    return names.stream().filter(wanted::contains).toList();
  }
}
