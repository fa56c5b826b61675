package sulcus.analysis.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.boundary.Boundaries;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.anatomy.boundary.Nesting;
import sulcus.anatomy.cortex.CortexBuilder;
import sulcus.anatomy.register.Template;
import sulcus.anatomy.segment.Segmentation;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Surface;

/**
 * Builds a head model from scans, labels and surfaces. Those in FreeSurfer's surface frame that
 * lack their offset are placed only when all are there, since any other may bring it.
 */
public final class HeadAssembly {
  /** Of the icosahedron, for 2562 vertices on each surface. */
  public static final int USUAL_SUBDIVISIONS = 4;

  /** Babiloni's size, and the largest of the papers'. */
  static final int USUAL_VERTICES = 6000;

  /** More of a brain than this outside the inner skull means another head or frame. */
  private static final double MOST_OUTSIDE = 0.1;

  private final Monitor monitor;
  private final List<Surface> boundaries = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<Surface> hemispheres = new ArrayList<>();
  private final List<Vec3> offsets = new ArrayList<>();
  private @Nullable Segmentation head;
  private @Nullable Segmentation brain;
  private @Nullable Transform toMni;
  private boolean reduceGiven;

  public HeadAssembly(boolean inMni, Monitor monitor) {
    this.monitor = monitor;
    toMni = inMni ? Transform.identity(Frame.MRI, Frame.MNI) : null;
  }

  /** {@code name} stands for its file in errors. */
  public void wholeHead(String name, Segmentation segmentation) {
    if (segmentation.brainOnly()) {
      throw new InputException(
          name
              + ": it holds a brain without skull or scalp. Give it as ‘cortex’, with ‘bem’,"
              + " ‘radii’, or ‘scalp’, ‘outer skull’ and ‘inner skull’.");
    }
    head = segmentation;
    offsets.add(segmentation.labels().surfaceOffset());
  }

  public boolean hasWholeHead() {
    return head != null;
  }

  /** Labels for the cortex alone. */
  public void brain(Segmentation segmentation) {
    brain = segmentation;
  }

  public boolean hasBrain() {
    return brain != null;
  }

  /** The next surface, from the inside out. */
  public void boundary(String name, Surface surface) {
    names.add(name);
    boundaries.add(surface);
    offsets.add(surface.surfaceOffset());
  }

  public void hemisphere(Surface surface) {
    hemispheres.add(surface);
    offsets.add(surface.surfaceOffset());
  }

  /** Has given hemispheres reduced to the usual size, and not kept as they are. */
  public void reduceHemispheres() {
    reduceGiven = true;
  }

  /** Takes the offset to FreeSurfer's surface frame from a scan. */
  public void offsetOf(Volume scan) {
    offsets.add(scan.surfaceOffset());
  }

  /**
   * The head of surfaces.
   *
   * @param fiducials gives the user's own, for the bare head
   * @param vertices the cortex's; 0 for the usual number
   */
  public SurfaceHead surfaces(
      int subdivisions,
      Optional<double[]> conductivities,
      Function<SurfaceHead, Optional<Landmarks>> fiducials,
      int vertices) {
    List<Mesh> meshes = boundaries(subdivisions);
    SurfaceHead bare =
        new SurfaceHead(
            meshes,
            conductivities.orElseGet(() -> SphericalHead.customaryConductivities(meshes.size())),
            null,
            offset(),
            null,
            null);
    Optional<Landmarks> landmarks =
        fiducials.apply(bare).or(() -> toMni().map(map -> Template.landmarks(map, bare.scalp())));
    return new SurfaceHead(
        meshes,
        bare.conductivities(),
        cortex(vertices, bare.innerSkull()),
        offset(),
        landmarks.orElse(null),
        toMni().orElse(null));
  }

  /** The head, once its cortex is known to lie inside its skull. */
  public HeadModel checked(HeadModel built) {
    Cortex sheet = built.cortex();
    if (sheet != null) {
      Enclosure.inside(
          built,
          SourceSpace.on(sheet.mesh(), SourceSpace.Placement.VERTICES),
          "The cortex",
          monitor);
      monitor.note("The cortex has " + sheet.mesh().vertices().size() + " vertices.");
    }
    return built;
  }

  public Vec3 offset() {
    return offsets.stream().filter(offset -> offset.norm() > 0).findFirst().orElse(Vec3.ZERO);
  }

  public Optional<Segmentation> scan() {
    return Optional.ofNullable(head).or(() -> Optional.ofNullable(brain));
  }

  /** The way to MNI space, where a scan or the user gives it. */
  Optional<Transform> toMni() {
    if (toMni == null) {
      toMni =
          scan().map(scan -> Template.toMni(scan.corrected(), scan.labels(), monitor)).orElse(null);
    }
    return Optional.ofNullable(toMni);
  }

  /** Inner skull, outer skull and scalp. */
  private List<Mesh> boundaries(int subdivisions) {
    return head != null
        ? Boundaries.fromLabels(head.labels(), subdivisions, monitor)
        : Nesting.checked(
            boundaries.stream().map(surface -> surface.placed(offset())).toList(), names, monitor);
  }

  /** The cortex, if any input gives one; {@code vertices} is 0 for the usual size. */
  public @Nullable Cortex cortex(int vertices, @Nullable Mesh innerSkull) {
    int usual = vertices == 0 ? USUAL_VERTICES : vertices;
    if (!hemispheres.isEmpty()) {
      if (brain != null) {
        throw new UsageException("‘cortex’ names both a surface and a scan. Give one kind.");
      }
      return CortexBuilder.given(
          hemispheres.stream()
              .map(surface -> surface.placed(offset()))
              .sorted(Comparator.comparingDouble(mesh -> mesh.vertices().centroid().x()))
              .reduce(Mesh::joined)
              .orElseThrow(),
          reduceGiven ? usual : vertices,
          monitor);
    }
    Segmentation source = brain == null ? head : brain;
    if (source == null) {
      return null;
    }
    if (source.millilitres(Tissue.WHITE_MATTER) == 0) {
      monitor.warn(
          "The labels have no white matter (5), so the head has no cortex. Give ‘cortex’, or give"
              + " lead-field a table of ‘sources’.");
      return null;
    }
    if (brain != null && innerSkull != null) {
      requireInside(brain.labels(), new MeshIndex(innerSkull));
    }
    return CortexBuilder.fromLabels(
        source.labels(), source.corrected(), toMni().orElseThrow(), innerSkull, usual, monitor);
  }

  private static void requireInside(Volume labels, MeshIndex innerSkull) {
    List<Vec3> sample =
        IntStream.iterate(0, i -> i < labels.grid().size(), i -> i + 211)
            .filter(i -> labels.values()[i] >= Tissue.GREY_MATTER.label())
            .mapToObj(labels.grid()::position)
            .toList();
    double outside =
        (double) sample.stream().filter(p -> !innerSkull.contains(p)).count() / sample.size();
    if (outside > MOST_OUTSIDE) {
      throw new InputException(
          "‘cortex’: "
              + Math.round(100 * outside)
              + " % of its brain lies outside the inner skull, whose middle is "
              + Math.round(
                  innerSkull
                      .mesh()
                      .vertices()
                      .centroid()
                      .distance(new Points(Frame.MRI, sample).centroid()))
              + " mm away. Give the same person's scan; for FreeSurfer's or MNE's surfaces give the"
              + " .mgz, which has their frame.");
    }
  }
}
