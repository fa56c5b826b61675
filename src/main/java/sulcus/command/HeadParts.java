package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.boundary.Boundaries;
import sulcus.anatomy.boundary.Nesting;
import sulcus.anatomy.cortex.CortexBuilder;
import sulcus.anatomy.register.Template;
import sulcus.anatomy.segment.Segmentation;
import sulcus.anatomy.segment.Segmenter;
import sulcus.core.InputException;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Surface;
import sulcus.io.surface.SubjectFolder;

/**
 * What the inputs of {@code head-model} hold. Files in FreeSurfer's surface frame that lack their
 * offset are placed only when all have been read, since any other may bring it.
 */
final class HeadParts {
  /** Babiloni's size, and the largest of the papers'. */
  static final int USUAL_VERTICES = 6000;

  /** More of a brain than this outside the inner skull means another head or frame. */
  private static final double MOST_OUTSIDE = 0.1;

  private final Job job;
  private final Path folder;
  private final List<Surface> boundaries = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<Surface> hemispheres = new ArrayList<>();
  private final List<Vec3> offsets = new ArrayList<>();
  private Optional<double[]> conductivities = Optional.empty();
  private @Nullable Segmentation head;
  private @Nullable Segmentation brain;
  private @Nullable Transform toMni;
  private boolean reduceGiven;
  private String fiducials = "";

  HeadParts(Job job, Path folder, boolean inMni) {
    this.job = job;
    this.folder = folder;
    toMni = inMni ? Transform.identity(Frame.MRI, Frame.MNI) : null;
  }

  void scan(String flag, String option) {
    Volume scan = job.require(flag, option, Volume.class, "an image");
    wholeHead(option, Segmenter.segment(scan, job));
  }

  void labels(String option) {
    List<Volume> volumes = job.read(option, Volume.class).all(Volume.class);
    if (volumes.isEmpty()) {
      throw InputException.in(
          job.path(option), "it does not hold labels, which --labels needs. Run segment first.");
    }
    wholeHead(option, painted(volumes));
  }

  /** A result of segment holds its labels, and then the scan. */
  private Segmentation painted(List<Volume> volumes) {
    Segmentation painted = Segmentation.ofLabels(volumes.get(0), job);
    return volumes.size() > 1
        ? new Segmentation(painted.labels(), volumes.get(1), painted.brainOnly())
        : painted;
  }

  private void wholeHead(String option, Segmentation segmentation) {
    if (segmentation.brainOnly()) {
      throw InputException.in(
          job.path(option),
          "it holds a brain without skull or scalp. Give it as --cortex, with --bem, --radii, or"
              + " --scalp, --outer-skull and --inner-skull.");
    }
    head = segmentation;
    offsets.add(segmentation.labels().surfaceOffset());
  }

  void bem(String option) {
    SurfaceHead stored =
        job.require("--bem", option, SurfaceHead.class, "a BEM with an inner skull");
    for (Mesh mesh : stored.surfaces()) {
      names.add(
          "The "
              + List.of("inner skull", "outer skull", "scalp").get(boundaries.size())
              + " of "
              + job.path(option));
      boundaries.add(Surface.inSurfaceFrame(mesh, Optional.empty()));
    }
    conductivities = Optional.of(stored.conductivities());
  }

  /** The next surface, from the inside out. */
  void boundary(String flag, String option) {
    names.add(flag + " " + job.path(option));
    boundaries.add(surface(flag, option));
  }

  private Surface surface(String flag, String option) {
    Surface surface = job.require(flag, option, Surface.class, "a surface");
    offsets.add(surface.surfaceOffset());
    return surface;
  }

  /** A surface, or a scan to make the cortex from. */
  void cortex(String option) {
    Contents contents = job.read(option, Object.class);
    contents
        .all(Surface.class)
        .forEach(
            surface -> {
              hemispheres.add(surface);
              offsets.add(surface.surfaceOffset());
            });
    List<Volume> volumes = contents.all(Volume.class);
    if (!volumes.isEmpty() && brain == null) {

      brain = volumes.size() == 1 ? Segmenter.segment(volumes.get(0), job) : painted(volumes);
      offsets.add(volumes.get(0).surfaceOffset());
    } else if (contents.first(Surface.class).isEmpty()) {
      throw InputException.in(
          job.path(option),
          "--cortex needs surfaces, or one T1 scan. Give both hemispheres' surfaces, or the scan"
              + " alone.");
    }
  }

  void freeSurfer(String option, boolean withCortex) {
    SubjectFolder subject = new SubjectFolder(job.path(option));
    if (!Files.isDirectory(subject.folder())) {
      throw InputException.in(
          subject.folder(),
          "--freesurfer needs a subject's folder, which holds surf and mri. Check the path.");
    }
    if (!subject.boundaries().isEmpty()) {
      subject.boundaries().forEach(file -> boundary("The surface", file.toString()));
    } else if (subject.bem().isPresent()) {
      bem(subject.bem().orElseThrow().toString());
    } else {
      scan(
          "--freesurfer",
          subject
              .t1()
              .orElseThrow(
                  () ->
                      InputException.in(
                          subject.folder(),
                          "it has neither mri/T1.mgz nor skull surfaces under bem, so the skull is"
                              + " unknown. Give its lh.white and rh.white as --cortex, with --t1,"
                              + " --bem or --radii."))
              .toString());
    }
    if (withCortex && subject.hemispheres().isEmpty() && head == null) {
      subject.scan().ifPresent(file -> cortex(file.toString()));
    } else if (head == null) {
      subject
          .scan()
          .ifPresent(
              file ->
                  offsets.add(
                      job.require("--freesurfer", file.toString(), Volume.class, "an image")
                          .surfaceOffset()));
    }
    if (withCortex) {
      subject
          .hemispheres()
          .forEach(file -> hemispheres.add(surface("--freesurfer", file.toString())));
      reduceGiven = true;
    }
    fiducials = subject.fiducials().map(Path::toString).orElse("");
  }

  /** The file of fiducials that came with the inputs; empty if none did. */
  String fiducials() {
    return fiducials;
  }

  Optional<double[]> conductivities() {
    return conductivities;
  }

  Vec3 offset() {
    return offsets.stream().filter(offset -> offset.norm() > 0).findFirst().orElse(Vec3.ZERO);
  }

  Optional<Segmentation> scan() {
    return Optional.ofNullable(head).or(() -> Optional.ofNullable(brain));
  }

  /** Writes the labels and their check picture, if there is a scan. */
  void writeScan() {
    scan().ifPresent(segmentation -> SegmentCommand.write(segmentation, folder, job));
  }

  /** The way to MNI space, where a scan or the user gives it. */
  Optional<Transform> toMni() {
    if (toMni == null) {
      toMni = scan().map(scan -> Template.toMni(scan.corrected(), scan.labels(), job)).orElse(null);
    }
    return Optional.ofNullable(toMni);
  }

  /** Inner skull, outer skull and scalp. */
  List<Mesh> boundaries(int subdivisions) {
    return head != null
        ? Boundaries.fromLabels(head.labels(), subdivisions, job)
        : Nesting.checked(
            boundaries.stream().map(surface -> surface.placed(offset())).toList(), names, job);
  }

  /** The cortex, if any input gives one; {@code vertices} is 0 for the usual size. */
  @Nullable Cortex cortex(int vertices, @Nullable Mesh innerSkull) {
    int usual = vertices == 0 ? USUAL_VERTICES : vertices;
    if (!hemispheres.isEmpty()) {
      if (brain != null) {
        throw new UsageException("--cortex names both a surface and a scan. Give one kind.");
      }
      return CortexBuilder.given(
          hemispheres.stream()
              .map(surface -> surface.placed(offset()))
              .sorted(Comparator.comparingDouble(mesh -> mesh.vertices().centroid().x()))
              .reduce(Mesh::joined)
              .orElseThrow(),
          reduceGiven ? usual : vertices,
          job);
    }
    Segmentation source = brain == null ? head : brain;
    if (source == null) {
      return null;
    }
    if (source.millilitres(Tissue.WHITE_MATTER) == 0) {
      job.warn(
          "The labels have no white matter (5), so the head has no cortex. Give --cortex, or give"
              + " lead-field a table of --sources.");
      return null;
    }
    if (brain != null && innerSkull != null) {
      requireInside(brain.labels(), new MeshIndex(innerSkull));
    }
    return CortexBuilder.fromLabels(
        source.labels(), source.corrected(), toMni().orElseThrow(), innerSkull, usual, job);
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
          "--cortex: "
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
