package sulcus.command.internal.anatomy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import sulcus.analysis.internal.HeadAssembly;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.segment.Segmentation;
import sulcus.anatomy.segment.Segmenter;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Surface;
import sulcus.io.surface.SubjectFolder;

/** Reads the inputs of {@code head-model} into an assembly. */
public final class HeadParts {

  private final Job job;
  private final HeadAssembly parts;
  private Optional<double[]> conductivities = Optional.empty();
  private String fiducials = "";

  public HeadParts(Job job, HeadAssembly parts) {
    this.job = job;
    this.parts = parts;
  }

  /** {@code t2} may be empty. */
  public void scan(String flag, String option, String t2) {
    parts.wholeHead(job.path(option).toString(), segment(job, flag, option, t2));
  }

  public static Segmentation segment(Job job, String flag, String option, String t2) {
    return HeadAssembly.segment(
        job.require(flag, option, Volume.class, "an image"),
        t2.isBlank() ? null : job.require("--t2", t2, Volume.class, "an image"),
        job);
  }

  public void labels(String option) {
    List<Volume> volumes = job.read(option, Volume.class).all(Volume.class);
    if (volumes.isEmpty()) {
      throw InputException.in(
          job.path(option), "it does not hold labels, which --labels needs. Run segment first.");
    }
    parts.wholeHead(job.path(option).toString(), painted(volumes));
  }

  /** A result of segment holds its labels, and then the scan. */
  private Segmentation painted(List<Volume> volumes) {
    Segmentation painted = Segmentation.ofLabels(volumes.get(0), job);
    return volumes.size() > 1
        ? new Segmentation(painted.labels(), volumes.get(1), painted.brainOnly())
        : painted;
  }

  public void bem(String option) {
    SurfaceHead stored =
        job.require("--bem", option, SurfaceHead.class, "a BEM with an inner skull");
    for (int k = 0; k < stored.surfaces().size(); k++) {
      parts.boundary(
          "The "
              + List.of("inner skull", "outer skull", "scalp").get(k)
              + " of "
              + job.path(option),
          Surface.inSurfaceFrame(stored.surfaces().get(k), Optional.empty()));
    }
    conductivities = Optional.of(stored.conductivities());
  }

  /** The next surface, from the inside out. */
  public void boundary(String flag, String option) {
    parts.boundary(flag + " " + job.path(option), surface(flag, option));
  }

  private Surface surface(String flag, String option) {
    return job.require(flag, option, Surface.class, "a surface");
  }

  /** A surface, or a scan to make the cortex from. */
  public void cortex(String option) {
    Contents contents = job.read(option, Object.class);
    contents.all(Surface.class).forEach(parts::hemisphere);
    List<Volume> volumes = contents.all(Volume.class);
    if (!volumes.isEmpty() && !parts.hasBrain()) {
      parts.brain(volumes.size() == 1 ? Segmenter.segment(volumes.get(0), job) : painted(volumes));
      parts.offsetOf(volumes.get(0));
    } else if (contents.first(Surface.class).isEmpty()) {
      throw InputException.in(
          job.path(option),
          "--cortex needs surfaces, or one T1 scan. Give both hemispheres' surfaces, or the scan"
              + " alone.");
    }
  }

  public void freeSurfer(String option, boolean withCortex) {
    SubjectFolder subject = new SubjectFolder(job.path(option));
    if (!Files.isDirectory(subject.folder())) {
      throw InputException.in(
          subject.folder(),
          "--freesurfer needs a subject's folder, which holds surf and mri. Check the path.");
    }
    if (withCortex && subject.hemispheres().isEmpty() && subject.scan().isPresent()) {
      job.warn(
          subject.folder()
              + " lacks surf/lh.white or surf/rh.white, so the cortex is segmented from "
              + subject.scan().orElseThrow().getFileName()
              + ". It is not FreeSurfer's, and loses the subject's vertex numbers, on which labels"
              + " and exports to MNE-Python rely. Copy both surfaces there, or let recon-all"
              + " finish.");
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
              .toString(),
          "");
    }
    if (withCortex && subject.hemispheres().isEmpty() && !parts.hasWholeHead()) {
      subject.scan().ifPresent(file -> cortex(file.toString()));
    } else if (!parts.hasWholeHead()) {
      subject
          .scan()
          .ifPresent(
              file ->
                  parts.offsetOf(
                      job.require("--freesurfer", file.toString(), Volume.class, "an image")));
    }
    if (withCortex) {
      subject.hemispheres().forEach(this::hemisphere);
      parts.reduceHemispheres();
    }
    fiducials = subject.fiducials().map(Path::toString).orElse("");
  }

  private void hemisphere(Path white) {
    Surface surface = surface("--freesurfer", white.toString());
    Path sphere =
        white.resolveSibling(String.valueOf(white.getFileName()).replace("white", "sphere.reg"));
    if (Files.isRegularFile(sphere)) {
      parts.hemisphere(
          surface, sphere.toString(), surface("--freesurfer", sphere.toString()).mesh());
    } else {
      parts.hemisphere(surface);
    }
  }

  /** The file of fiducials that came with the inputs; empty if none did. */
  public String fiducials() {
    return fiducials;
  }

  public Optional<double[]> conductivities() {
    return conductivities;
  }
}
