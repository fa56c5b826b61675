package sulcus.analysis;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.internal.HeadAssembly;
import sulcus.analysis.internal.PaintedHead;
import sulcus.analysis.internal.SensorPlaces;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.anatomy.register.Template;
import sulcus.anatomy.segment.Segmentation;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.FiniteElements;
import sulcus.forward.ForwardModel;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
import sulcus.io.Contents;
import sulcus.io.result.InputReader;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.Table;
import sulcus.signal.Sensors;
import sulcus.signal.internal.Electrodes;

/**
 * A head model, with how sensors are brought to it and where its sources lie. It gives lead fields.
 */
public final class Head extends Step<Head> {
  /** What stands for three shells that are fitted to the sensors. */
  public static final String SPHERE = "sphere";

  /** What becomes of the sources on the medial wall. */
  public enum Wall {
    /**
     * They are left out, except from the template and from a surface that was given as the cortex.
     */
    AUTO,
    OMIT,
    KEEP;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  private final String name;
  private final boolean template;
  private final Supplier<List<Volume>> scans;
  private @Nullable HeadModel model;
  private SensorPositions positions = SensorPositions.OWN;
  private boolean asTheyAre;
  private @Nullable Transform given;
  private SensorKinds channels = SensorKinds.ALL;
  private Orientation orientation = Orientation.NORMAL;
  private SourceSpace.Placement placement = SourceSpace.Placement.VERTICES;
  private boolean fine;
  private Wall wall = Wall.AUTO;
  private @Nullable Table table;
  private double spacingMm;
  private boolean withCortex;
  private @Nullable VoxelConductor voxels;
  ForwardModel.MegModel megModel = ForwardModel.MegModel.THREE_LAYERS;

  private Head(
      String name, @Nullable HeadModel model, boolean template, Supplier<List<Volume>> scans) {
    this.name = name;
    this.model = model;
    this.template = template;
    this.scans = scans;
  }

  public static Head of(HeadModel model) {
    return new Head("The head", model, false, List::of);
  }

  /** Three shells that are fitted to the sensors. */
  public static Head sphere() {
    return new Head(SPHERE, null, false, List::of);
  }

  /** A head-model result, {@code fsaverage}, {@code template} or {@link #SPHERE}. */
  public static Head read(String text, InputReader reader) {
    if (text.equalsIgnoreCase(SPHERE)) {
      return sphere().reportingTo(reader);
    }
    Contents contents = reader.read(text, HeadModel.class);
    // A BEM file holds a head too, but not its place in the world.
    if (contents.first(Manifest.class).isEmpty() || contents.first(HeadModel.class).isEmpty()) {
      throw InputException.in(
          reader.path(text),
          "it does not hold a head model, which ‘head’ needs. Run head-model first, or give"
              + " template.");
    }
    return new Head(
            reader.path(text).toString(),
            contents.first(HeadModel.class).orElseThrow(),
            TemplateHead.is(contents.first(Manifest.class).orElseThrow()),
            () -> reader.read(text, Volume.class).all(Volume.class))
        .reportingTo(reader);
  }

  /**
   * Segments a T1 scan of the whole head, and builds its scalp, skull and cortex. That takes about
   * a minute.
   */
  public static Head fromScan(Volume t1, Monitor monitor) {
    return fromScans(t1, null, monitor);
  }

  /** The same, with the inner skull from a T2 scan of the same person. */
  public static Head fromScans(Volume t1, @Nullable Volume t2, Monitor monitor) {
    HeadAssembly parts = new HeadAssembly(false, monitor);
    Segmentation labelled = HeadAssembly.segment(t1, t2, monitor);
    parts.wholeHead("‘T1 scan’", labelled);
    HeadModel built =
        parts.checked(
            parts.surfaces(
                HeadAssembly.USUAL_SUBDIVISIONS, Optional.empty(), bare -> Optional.empty(), 0));
    return new Head(
            "The head", built, false, () -> List.of(labelled.labels(), labelled.corrected()))
        .reportingTo(monitor);
  }

  /**
   * A head for finite elements on labels that may have holes, and tissues from 6 up. Its surfaces
   * only place the sensors.
   *
   * @param withCortex whether a cortex is built, which takes half a minute
   */
  public static Head fromLabels(Volume labels, boolean withCortex, Monitor monitor) {
    return new Head(
            "The labels' head",
            PaintedHead.of(labels, withCortex, monitor),
            false,
            () -> List.of(labels))
        .reportingTo(monitor)
        .finiteElements();
  }

  /** False for {@link #sphere}, whose model comes from the sensors. */
  public boolean hasModel() {
    return model != null;
  }

  public HeadModel model() {
    if (model == null) {
      throw new UsageException(
          "‘head’ sphere has no anatomy, which is needed here. Give a head-model result, or"
              + " template.");
    }
    return model;
  }

  /** Whether it stands in for the person's own head, and so may be scaled. */
  public boolean isTemplate() {
    return template;
  }

  /** Its labels and then its scan, as far as it has them. */
  public List<Volume> scans() {
    return scans.get();
  }

  /** A head from a scan or labels has both, and a built-in one only a scan. */
  Optional<Volume> labels() {
    return template ? Optional.empty() : scans().stream().findFirst();
  }

  /** Its way to MNI space, which is estimated from its surfaces if it came without a scan. */
  public Transform toMni() {
    if (model() instanceof SurfaceHead real && real.toMni() != null) {
      return real.toMni();
    }
    Cortex cortex = model().cortex();
    if (cortex != null) {
      return cortex.warp() != null
          ? cortex.warp().affine()
          : Template.toMni(cortex.mesh(), monitor);
    }
    if (model() instanceof SurfaceHead real) {
      return Template.skullToMni(real.innerSkull(), monitor);
    }
    throw new InputException(
        "‘head’ has only spheres, so it has no way to MNI space. Give a head with a cortex, or"
            + " template.");
  }

  /** The same way, with the warp that a head from a scan adds to it. */
  public Warp warp() {
    return model().warp().orElseGet(() -> Warp.of(toMni()));
  }

  public Head medialWall(Wall sources) {
    return with(copy -> copy.wall = sources);
  }

  /** With other fiducials, in the MRI's frame. */
  public Head fiducials(Landmarks points) {
    SurfaceHead real = surfaces();
    return with(copy -> copy.model = real.with(points, real.toMni()));
  }

  /** Its model, which must be one of surfaces. */
  public SurfaceHead surfaces() {
    if (!(model() instanceof SurfaceHead real)) {
      throw new InputException(
          name + ": it has spheres, which need no coregistration. Run lead-field on it directly.");
    }
    return real;
  }

  /** Where the electrodes are; by default the data say so. */
  public Head positions(SensorPositions from) {
    return with(copy -> copy.positions = from);
  }

  /** Takes the sensors to be in the model's frame already. By default they are fitted to it. */
  public Head withoutFitting() {
    return with(
        copy -> {
          copy.asTheyAre = true;
          copy.given = null;
        });
  }

  /**
   * Places the sensors by a transform, either way between the head frame and FreeSurfer's surface
   * frame, as a -trans.fif file holds.
   */
  public Head transform(Transform map) {
    if (!hasModel() || !isPlacing(map)) {
      throw new UsageException(
          "‘transform’ must lead from the head frame to the MRI of a head model, with no"
              + " mirroring.");
    }
    return with(
        copy -> {
          copy.asTheyAre = false;
          copy.given = map.to() == Frame.HEAD ? map.inverse() : map;
        });
  }

  /** Whether {@link #transform} takes it. */
  public static boolean isPlacing(Transform map) {
    return EnumSet.of(map.from(), map.to()).equals(EnumSet.of(Frame.HEAD, Frame.SURFACE))
        && map.determinant() > 0;
  }

  public Head channels(SensorKinds kinds) {
    return with(copy -> copy.channels = kinds);
  }

  /** By default one dipole along each source's normal. */
  public Head orientation(Orientation dipoles) {
    return with(copy -> copy.orientation = dipoles);
  }

  /** Three dipoles at each source, which suits the template, whose folds are not the person's. */
  public Head free() {
    return orientation(Orientation.FREE);
  }

  /** A source on each triangle, as the cortical patch needs, and not at each vertex. */
  public Head onTriangles() {
    return with(copy -> copy.placement = SourceSpace.Placement.TRIANGLES);
  }

  /** Sources on the fine cortex, where the head has one. */
  public Head fine() {
    return with(copy -> copy.fine = true);
  }

  /** Sources from a table with the columns x y z nx ny nz, in mm. */
  public Head sources(Table places) {
    return with(copy -> copy.table = places);
  }

  /** Free sources on a grid that fills the brain, with its deep grey, stem and cerebellum. */
  public Head volume(double gridMm) {
    return free().with(copy -> copy.spacingMm = within("‘spacing’", gridMm, 2, 30));
  }

  /** The cortex's sources, and after them such a grid away from the cortex. */
  public Head cortexAndVolume(double gridMm) {
    return volume(gridMm).with(copy -> copy.withCortex = true);
  }

  /** Finite elements on its labels, in place of boundary elements. */
  public Head finiteElements() {
    return finiteElements(new VoxelConductor());
  }

  public Head finiteElements(VoxelConductor conductor) {
    return with(copy -> copy.voxels = conductor);
  }

  public Head megModel(ForwardModel.MegModel conductor) {
    return with(copy -> copy.megModel = conductor);
  }

  /** The data's sensors with their positions, in the head frame. */
  public Sensors positioned(Sensors own) {
    return positioned(Optional.of(own));
  }

  /** The sensors that the {@link #positions} name. */
  public Sensors positioned() {
    return positioned(Optional.empty());
  }

  /**
   * Spheres without a cortex look the same from every side, but other heads need the cap's axes.
   */
  private Sensors positioned(Optional<Sensors> own) {
    boolean hasFront = model instanceof SurfaceHead || (model != null && model.cortex() != null);
    return positions.resolve(
        own.map(Electrodes::placesOf), asTheyAre, hasFront && !asTheyAre && given == null, monitor);
  }

  /** Brings {@link #positioned} sensors to the head. */
  public SensorsOnHead place(Sensors positioned) {
    return new SensorFitting(this, positioned, monitor).place(asTheyAre, given);
  }

  /**
   * Fits {@link #positioned} sensors to a head of surfaces.
   *
   * @param scaled whether the head may be scaled to them
   * @param refined whether the fit of the fiducials is refined on the scalp
   */
  public SensorsOnHead fit(Sensors positioned, boolean scaled, boolean refined) {
    surfaces();
    return new SensorFitting(this, positioned, monitor).fitted(scaled, refined);
  }

  /** What each of the data's EEG and MEG channels sees of each source. */
  public Forward leadField(Sensors sensors) {
    return compute(positioned(sensors));
  }

  /** The same for the sensors that the {@link #positions} name. */
  public Forward leadField() {
    return compute(positioned());
  }

  private Forward compute(Sensors placed) {
    int[] rows =
        SensorPlaces.withPlaces(monitor, placed, placed.indices(c -> channels.take(c.type())));
    if (rows.length == 0) {
      throw positions.fault(
          channels == SensorKinds.MEG
              ? "it has no MEG channels, which ‘channels’ meg needs. Give ‘sensors’ an MEG"
                  + " recording."
              : "none of its electrodes has a position or a 10-05 label. Give ‘sensors’ a position"
                  + " file, or a cap such as egi-128 or biosemi-128.");
    }
    SensorsOnHead setup = place(placed);
    Optional<FiniteElements> elements = elements();
    SourceChoice choice = new SourceChoice(placement, fine, wall, table, spacingMm, withCortex);
    SourceSpace space =
        choice.in(
            setup.head(),
            name,
            () -> voxels == null ? labels() : voxels.labelsOf(this),
            orientation,
            all ->
                elements
                    .map(own -> VoxelConductor.inside(own, all, choice.name(), monitor))
                    .orElseGet(() -> Enclosure.inside(setup.head(), all, choice.name(), monitor)),
            monitor);
    Memory.require(
        (double) Double.BYTES * rows.length * space.size() * orientation.components(),
        "A lead field of "
            + Text.count(rows.length, "channel")
            + " and "
            + Text.count(space.size(), "source"),
        "Use fewer ‘sources’"
            + (orientation == Orientation.FREE ? " or ‘orientation’ normal" : ""));
    Forward forward =
        new Forward(
            conductor(setup, rows, elements).leadField(space, orientation, monitor), this, setup);
    if (!forward.belowScalp().isEmpty()) {
      monitor.note(
          "The scalp ends above "
              + Text.list(forward.belowScalp())
              + ". Their gains are those of its edge, and the inverse methods leave them out.");
    }
    return forward;
  }

  private Optional<FiniteElements> elements() {
    return Optional.ofNullable(voxels).map(own -> own.build(this, monitor));
  }

  /** The conductor for some channels that have a place. */
  ForwardModel conductor(SensorsOnHead setup, int[] rows) {
    return conductor(setup, rows, elements());
  }

  private ForwardModel conductor(
      SensorsOnHead setup, int[] rows, Optional<FiniteElements> elements) {
    return elements
        .map(
            own ->
                ForwardModel.of(
                    (SurfaceHead) setup.head(),
                    own,
                    setup.sensors(),
                    rows,
                    setup.montage(),
                    setup.toModel(),
                    monitor))
        .orElseGet(() -> setup.forward(rows, megModel, monitor));
  }
}
