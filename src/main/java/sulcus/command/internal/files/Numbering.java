package sulcus.command.internal.files;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.command.Job;
import sulcus.command.internal.report.ResultHead;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.Surface;
import sulcus.io.fif.ForwardSolution;
import sulcus.io.fif.SourcePart;
import sulcus.io.internal.VertexNumbers;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;

/**
 * What numbers a result's sources for other programs.
 *
 * @param result its folder; absent for a built-in head
 */
record Numbering(Job job, Optional<Path> result, HeadFrame head) {
  /** The parts of the forward solution that it was made on, if it was made on one. */
  Optional<List<SourcePart>> foreign() {
    return result
        .filter(folder -> LeadFieldFiles.isForeign(Manifest.read(folder)))
        .flatMap(
            folder -> {
              try {
                return ResultHead.leadField(Lineage.current(folder, job));
              } catch (InputException gone) {
                throw InputException.in(
                    folder,
                    "its vertex numbers are those of its forward solution. "
                        + gone.getMessage()
                        + " Put it back, or export a table.");
              }
            })
        .map(
            file ->
                Formats.read(file, new Reading(ForwardSolution.class, Map.of(), job.quiet()))
                    .first(ForwardSolution.class)
                    .orElseThrow()
                    .parts());
  }

  /**
   * The cortex that a mesh was reduced from, so that a FreeSurfer subject's vertices keep their
   * numbers.
   */
  Surface whole(Mesh mesh) {
    Mesh whole =
        foreign()
            .map(this::joined)
            .or(
                () ->
                    result.stream()
                        .flatMap(folder -> Lineage.of(folder, job).stream())
                        .filter(step -> step.manifest().kind().equals(HeadFiles.KIND))
                        .flatMap(step -> Stream.ofNullable(HeadFiles.read(step.folder()).cortex()))
                        .filter(cortex -> cortex.mesh().vertices().equals(mesh.vertices()))
                        .flatMap(cortex -> Stream.ofNullable(cortex.fine()))
                        .findFirst())
            .orElse(mesh);
    return new Surface(whole, head.surfaceOffset(), false);
  }

  private Mesh joined(List<SourcePart> parts) {
    Transform toWorld = Transform.translation(Frame.SURFACE, Frame.MRI, head.surfaceOffset());
    return parts.stream()
        .map(part -> new Mesh(toWorld.apply(part.points()), part.triangles()))
        .reduce(Mesh::joined)
        .orElseThrow();
  }

  VertexNumbers of(Mesh mesh) {
    return new VertexNumbers(mesh, whole(mesh), head.midline(mesh.vertices().frame()).orElse(null));
  }

  /** fsaverage for sources in its head, and else nobody that FreeSurfer knows. */
  static String subject(SourceSpace sources) {
    return Fsaverage.isUnder(sources) ? TemplateHead.FSAVERAGE : "";
  }
}
