package sulcus.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.Folds;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.boundary.Boundaries;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.anatomy.boundary.Nesting;
import sulcus.anatomy.cortex.CortexBuilder;
import sulcus.anatomy.internal.Demons;
import sulcus.anatomy.internal.fold.Folding;
import sulcus.anatomy.register.Registration;
import sulcus.anatomy.register.Template;
import sulcus.anatomy.segment.Segmentation;
import sulcus.anatomy.segment.Segmenter;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;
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
  private final IdentityHashMap<Surface, Points> spheres = new IdentityHashMap<>();
  private final List<Vec3> offsets = new ArrayList<>();
  private @Nullable Segmentation head;
  private @Nullable Segmentation brain;
  private @Nullable Transform toMni;
  private boolean reduceGiven;

  public HeadAssembly(boolean inMni, Monitor monitor) {
    this.monitor = monitor;
    toMni = inMni ? Transform.identity(Frame.MRI, Frame.MNI) : null;
  }

  /** Segments a T1, with the help of a T2 of the same person, which is registered to it first. */
  public static Segmentation segment(Volume t1, @Nullable Volume t2, Monitor monitor) {
    if (t2 == null) {
      return Segmenter.segment(t1, monitor);
    }
    if (t2.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          "‘T2 scan’ does not say which way its axes point. Give it as DICOM, MGZ, or NIfTI with a"
              + " qform or sform.");
    }
    Grid grid = t2.grid();
    Transform toT1 = Registration.align(t2, t1, Registration.Model.RIGID, monitor);
    return Segmenter.segment(
        t1,
        t2.with(new Grid(grid.nx(), grid.ny(), grid.nz(), grid.toWorld().then(toT1)), t2.values()),
        monitor);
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

  /**
   * A hemisphere with its sphere, which is aligned to fsaverage's; {@code name} stands for the
   * sphere's file.
   */
  public void hemisphere(Surface surface, String name, Mesh sphere) {
    hemisphere(surface);
    Optional<Sphere> ball =
        Sphere.fit(sphere.vertices())
            .filter(
                fit ->
                    sphere.vertices().list().stream()
                        .allMatch(
                            at -> Math.abs(at.distance(fit.centre()) / fit.radiusMm() - 1) < 0.05));
    if (ball.isPresent() && Arrays.equals(sphere.triangles(), surface.mesh().triangles())) {
      spheres.put(surface, sphere.vertices().map(ball.get()::direction));
    } else {
      monitor.warn(
          name
              + " is not the sphere of the white surface beside it, so the folds are aligned"
              + " anew.");
    }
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
    Cortex cortex = cortex(vertices, bare.innerSkull());
    return new SurfaceHead(
        meshes,
        bare.conductivities(),
        cortex,
        offset(),
        landmarks.orElse(null),
        toMni()
            .or(() -> Optional.ofNullable(cortex).map(Cortex::warp).map(Warp::affine))
            .orElse(null));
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
      int sources = sheet.sources(SourceSpace.Placement.VERTICES, false).withoutWall().size();
      int all = sheet.mesh().vertices().size();
      monitor.note(
          "The cortex has "
              + all
              + " vertices."
              + (sources < all && sheet.omitsWall()
                  ? " The " + (all - sources) + " on the medial wall get no sources."
                  : ""));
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
      List<Surface> ordered =
          hemispheres.stream()
              .sorted(
                  Comparator.comparingDouble(
                      surface -> surface.placed(offset()).vertices().centroid().x()))
              .toList();
      Cortex given =
          CortexBuilder.given(
              ordered.stream()
                  .map(surface -> surface.placed(offset()))
                  .reduce(Mesh::joined)
                  .orElseThrow(),
              reduceGiven ? usual : vertices,
              monitor);
      if (!Folding.suits(Objects.requireNonNullElse(given.fine(), given.mesh()))) {
        monitor.note("The cortex is not two closed, folded hemispheres, so it gets no sphere.");
        return aligned(given, warp().orElse(null), whole -> Optional.empty(), false);
      }
      if (spheres.size() == ordered.size()) {
        monitor.note("The subject's own spheres lay its folds on fsaverage's.");
        Points sphere =
            new Points(
                Frame.MRI,
                ordered.stream()
                    .flatMap(
                        surface -> Objects.requireNonNull(spheres.get(surface)).list().stream())
                    .toList());
        return aligned(
            given,
            warp().orElse(null),
            whole -> Folding.given(whole, sphere, monitor),
            reduceGiven);
      }
      Warp warp = warp().orElseGet(() -> Warp.of(Template.toMni(given.mesh(), monitor)));
      return aligned(given, warp, whole -> Folding.align(whole, warp, monitor), reduceGiven);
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
    Transform affine = toMni().orElseThrow();
    return Parallel.both(
        () ->
            CortexBuilder.fromLabels(
                source.labels(), source.corrected(), affine, innerSkull, usual, monitor),
        () -> warp().orElseThrow(),
        (built, warp) ->
            aligned(
                built,
                warp,
                whole ->
                    Folding.suits(whole) ? Folding.align(whole, warp, monitor) : Optional.empty(),
                true));
  }

  /**
   * A head that is in MNI space stays as it is, and any other scan with white matter is warped
   * there.
   */
  private Optional<Warp> warp() {
    return toMni()
        .map(
            affine ->
                scan()
                    .filter(
                        scan ->
                            !affine.equals(Transform.identity(Frame.MRI, Frame.MNI))
                                && scan.millilitres(Tissue.WHITE_MATTER) > 0)
                    .map(scan -> Demons.warp(scan.labels(), affine, monitor.quiet()))
                    .orElseGet(() -> Warp.of(affine)));
  }

  /** {@code align} gives the folds of the finest mesh. */
  private Cortex aligned(
      Cortex cortex,
      @Nullable Warp warp,
      Function<Mesh, Optional<Folds>> align,
      boolean omitsWall) {
    Mesh fine = cortex.fine();
    Optional<Folds> finest = align.apply(fine == null ? cortex.mesh() : fine);
    Optional<Folds> folds =
        fine == null
            ? finest
            : finest.flatMap(found -> Folding.reduced(cortex.mesh(), fine, found, monitor));
    return new Cortex(
        cortex.mesh(),
        cortex.inflated(),
        fine,
        folds.orElse(null),
        fine == null ? null : finest.orElse(null),
        warp,
        omitsWall);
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
