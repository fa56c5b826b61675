package sulcus.analysis;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.fmri.Prior;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.forward.internal.TriangleGains;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.Measure;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.internal.AverageCheck;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.io.Contents;
import sulcus.io.internal.ForwardSources;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Sensors;

/**
 * A lead field, with its head and the sensors' place on it. It sets up the problem that an inverse
 * method solves.
 */
public final class Forward {
  /**
   * A lead field that lacks more than this share of a type's channels was made for another
   * recording.
   */
  static final double MOST_MISSING = 0.25;

  /** Data, noise and lead field over the same channels, with what the checks found. */
  public record Problem(InverseProblem problem, Checks checks, HeadFrame head) {
    /** The data through a filter whose columns are the problem's channels. */
    public Imaged image(KeptFilter filter, Monitor monitor) {
      return image(filter, () -> filter.estimate(problem.data(), monitor), monitor);
    }

    Imaged image(KeptFilter filter, Supplier<SourceEstimate> plain, Monitor monitor) {
      return Imaged.through(filter, problem.data(), checks, head, plain, monitor);
    }
  }

  private final String name;
  private final LeadField field;
  private final Sources sources;
  private final List<String> belowScalp;
  private final boolean template;
  private final boolean foreign;
  private final @Nullable SensorsOnHead setup;
  final Optional<Transform> toModel;
  final @Nullable Head head;

  Forward(LeadField field, Head head, SensorsOnHead setup) {
    name = "‘lead field’";
    this.field = field;
    this.head = head;
    this.setup = setup;
    sources = new Sources(field.sources(), HeadFrame.of(setup.head()));
    belowScalp = setup.belowScalp();
    template = head.isTemplate();
    foreign = false;
    toModel = Optional.of(setup.toModel());
  }

  private Forward(String name, LeadField field, Manifest made) {
    this.name = name;
    this.field = field;
    head = null;
    setup = null;
    sources = new Sources(field.sources(), HeadFiles.frameOf(made));
    belowScalp = made.figureTexts(LeadFieldFiles.BELOW_SCALP);
    template = TemplateHead.isName(made.option("head"));
    foreign = LeadFieldFiles.isForeign(made);
    toModel =
        HeadFiles.transform(
            made, LeadFieldFiles.TO_MODEL, Frame.HEAD, field.sources().positions().frame());
  }

  private Forward(Forward other, LeadField field) {
    name = other.name;
    this.field = field;
    head = other.head;
    setup = other.setup;
    sources = new Sources(field.sources(), other.sources.head());
    belowScalp = other.belowScalp;
    template = other.template;
    foreign = other.foreign;
    toModel = other.toModel;
  }

  /** From what was read of a lead-field result, or of MNE-Python's forward solution. */
  public static Forward of(Path folder, Contents contents) {
    LeadField field =
        contents
            .first(LeadField.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        folder,
                        "it does not hold a lead field, which ‘lead field’ needs. Run lead-field"
                            + " first."));
    return new Forward(folder.toString(), field, contents.first(Manifest.class).orElseThrow());
  }

  public LeadField leadField() {
    return field;
  }

  public Sources sources() {
    return sources;
  }

  /** The sensors on the head, if the lead field was computed here and not read. */
  public Optional<SensorsOnHead> sensors() {
    return Optional.ofNullable(setup);
  }

  /** The electrodes for which the head has no scalp. */
  public List<String> belowScalp() {
    return belowScalp;
  }

  /**
   * What a method of one's own starts from: the channels matched, the rank found, the noise
   * whitened, and all checks run.
   */
  public Problem problem(Selection data, Monitor monitor) {
    return problem(data.resolve(monitor), RhythmNoise.WHITE, monitor);
  }

  Problem problem(InverseInputs inputs, RhythmNoise forRhythm, Monitor monitor) {
    return problem(
        inputs,
        forRhythm,
        (problem, check) -> check.run(problem.leadField().gain(), monitor),
        monitor);
  }

  /** {@code average} sets an average against its measured noise. */
  Problem problem(
      InverseInputs inputs,
      RhythmNoise forRhythm,
      BiConsumer<InverseProblem, AverageCheck> average,
      Monitor monitor) {
    Sensors all = inputs.sensors();
    int[] rows = covered(monitor, all, inputs.usable());
    Checks checks = Checks.NONE.withScalp(all.select(rows), belowScalp, monitor);
    rows = checks.onScalp(all, rows);
    Sensors used = all.select(rows);
    requireCompensation(used);
    checks =
        checks.withPlace(
            used,
            Arrays.stream(field.rowsOf(used.names())).mapToObj(field.channels()::get).toList(),
            toModel,
            setup == null ? "the lead field " + name : "the lead field",
            "Compute one with ‘data’ as its ‘sensors’.",
            monitor);
    InverseInputs.requireMemory(
        inputs.contrast(rows), field.sources().size(), field.orientation().components(), 1);
    InverseInputs.Prepared prepared = inputs.prepare(rows, forRhythm, checks, monitor);
    InverseProblem problem =
        InverseProblem.of(prepared.data(), field, prepared.noiseOrWhite(monitor), monitor);
    if (inputs.measure() == Measure.AMPLITUDE && prepared.noise().isPresent()) {
      average.accept(problem, new AverageCheck(problem.data(), problem.whitener()));
    }
    if (inputs.measure().isPerTrial() && field.orientation() == Orientation.NORMAL && template) {
      monitor.note(
          "The template's folds are not this person's, so a lead field with ‘orientation’ free"
              + " finds a rhythm's place better.");
    }
    return new Problem(
        problem, prepared.checks().with(copy -> copy.rank = problem.rank()), sources.head());
  }

  /** MNE-Python has no sources on triangles, so its gains are carried there. */
  Forward forPatches() {
    return foreign && field.sources().placement() != SourceSpace.Placement.TRIANGLES
        ? new Forward(this, TriangleGains.of(field))
        : this;
  }

  /**
   * A prior on a forward solution's sources lies in the world of the head that it was made with.
   */
  Prior placed(Prior prior) {
    SourceSpace theirs = prior.sources();
    if (!foreign) {
      return prior;
    }
    Function<SourceSpace, Vec3> first =
        space ->
            Optional.ofNullable(space.surface())
                .map(Mesh::vertices)
                .orElse(space.positions())
                .get(0);
    return new Prior(
        ForwardSources.shifted(theirs, first.apply(field.sources()).minus(first.apply(theirs))),
        prior.values(),
        prior.coupling());
  }

  private void requireCompensation(Sensors used) {
    int[] rows = field.rowsOf(used.names());
    for (int c = 0; c < rows.length; c++) {
      Coil recorded = used.get(c).coil();
      Coil modelled = field.channels().get(rows[c]).coil();
      if (recorded != null
          && modelled != null
          && recorded.compensation() != modelled.compensation()) {
        throw new InputException(
            name
                + ": this lead field is for compensation of grade "
                + modelled.compensation()
                + ", but the data have grade "
                + recorded.compensation()
                + ". Compute it from these data, or bring them to its grade.");
      }
    }
  }

  /** How the sensors were brought to the head, which artefact dipoles need. */
  Transform placing() {
    return toModel.orElseThrow(
        () ->
            new InputException(
                "‘lead field’ does not say where its sensors were, which artefact dipoles need."
                    + " Compute it again."));
  }

  Monitor monitor() {
    return head == null ? Step.WARNINGS : head.monitor;
  }

  private int[] covered(Monitor monitor, Sensors sensors, int[] usable) {
    int[] found = field.rowsOf(sensors.names());
    Set<ChannelType> types =
        field.channels().stream().map(Channel::type).collect(Collectors.toSet());
    int[] wanted =
        Arrays.stream(usable).filter(i -> types.contains(sensors.get(i).type())).toArray();
    List<String> missing =
        sensors.names(
            Arrays.stream(wanted.length == 0 ? usable : wanted)
                .filter(i -> found[i] < 0)
                .toArray());
    if (wanted.length == 0 || missing.size() > MOST_MISSING * wanted.length) {
      throw new InputException(
          name
              + ": this lead field lacks the data's channels "
              + Text.list(missing)
              + ". Compute it with ‘sensors’ from this recording, or name them in ‘bad channels’.");
    }
    if (wanted.length < usable.length) {
      monitor.note(
          "The lead field is for "
              + (types.contains(ChannelType.EEG) ? "EEG" : "MEG")
              + ", so the data's other "
              + Text.count(usable.length - wanted.length, "channel")
              + " are left out.");
    }
    if (!missing.isEmpty()) {
      monitor.warn(
          "Left out, since the lead field lacks them: "
              + Text.list(missing)
              + ". Compute it with their positions to use them.");
    }
    return Arrays.stream(wanted).filter(i -> found[i] >= 0).toArray();
  }
}
