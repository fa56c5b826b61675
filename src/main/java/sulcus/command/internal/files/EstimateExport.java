package sulcus.command.internal.files;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceGrid;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.command.Job;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.command.internal.options.MapForm;
import sulcus.command.internal.report.ResultHead;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.group.internal.Morphs;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Surface;
import sulcus.io.export.SurfaceSeries;
import sulcus.io.export.TiffSeries;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.render.CorticalImage;
import sulcus.render.VolumeMap;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Units;

/** Writes an estimate in the format that a file's ending names. */
public record EstimateExport(
    String estimate,
    Optional<TimeSpan> time,
    MapForm form,
    Space space,
    double voxel,
    LabelExport labels) {
  public static final double USUAL_VOXEL_MM = 3;

  /** Where an estimate is put. */
  public enum Space {
    HEAD,
    MNI,
    FSAVERAGE;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  public void write(Job job, Path file) {
    String format =
        Text.lower(file.toString())
            .replaceFirst("\\.nii\\.gz$", ".nii")
            .replaceFirst("(?s).*\\.", "");

    Optional<Manifest> regions =
        Optional.of(job.path(estimate))
            .filter(folder -> format.equals("label") && Manifest.existsIn(folder))
            .filter(folder -> Manifest.read(folder).kind().equals("regions"))
            .map(folder -> Lineage.current(folder, job));
    if (regions.isPresent()) {
      new EstimateExport(
              ResultHead.follow(regions.get(), "estimate").toString(),
              time,
              form,
              space,
              voxel,
              labels.or(job.path(estimate).resolve("sources.tsv")))
          .write(job, file);
      return;
    }
    EstimateChoice choice = EstimateChoice.read(job, estimate, form.band());
    SourceEstimate own = during(form.of(choice));
    if (space == Space.FSAVERAGE && format.matches("nii|tiff?")) {
      throw new UsageException(
          "--space fsaverage is a surface. End --output in .stc, .func.gii, .csv or .tsv, or give"
              + " --space mni.");
    }
    Sources sources = choice.sources();
    SourceEstimate map =
        switch (space) {
          case HEAD -> own;
          case MNI -> own.on(own.sources().warped(sources.warp(job)));
          case FSAVERAGE -> onFsaverage(own, sources, job);
        };
    if (space == Space.FSAVERAGE && format.matches("gii|stc")) {
      SurfaceSeries.fsaverage(file, map);
      job.note(
          "The values are at fsaverage5's vertices, which come first in fsaverage. The peak is "
              + Summary.peak(map)
              + ".");
      return;
    }
    Numbering numbering = new Numbering(job, Optional.of(job.path(estimate)), choice.head());
    switch (format) {
      case "label" -> label(job, file, own, map, numbering);
      case "nii" -> volume(file, map, choice.head(), job);
      case "gii" ->
          SurfaceSeries.gifti(
              file,
              map,
              Optional.ofNullable(map.sources().surface())
                  .orElseThrow(
                      () ->
                          InputException.in(
                              job.path(estimate),
                              "its sources lie on no surface, which GIFTI needs. Export NIfTI or a"
                                  + " table.")));
      case "stc" -> stc(job, file, own, numbering);
      case "csv", "tsv" -> table(file, map);
      default -> {
        CorticalImage image = new CorticalImage(own);
        TiffSeries.write(
            file,
            image.image(),
            image.pixelMm(),
            own.stepSeconds(),
            Units.display(own.unit(), Math.abs(own.peak().value())),
            job);
      }
    }
    job.note("The peak is " + Summary.peak(map) + ".");
  }

  /** At every vertex of fsaverage5, with 0 on the medial wall. */
  private SourceEstimate onFsaverage(SourceEstimate own, Sources sources, Job job) {
    if (sources.folds(job).isEmpty()) {
      throw InputException.in(
          job.path(estimate),
          "its sources do not lie on a cortex of two closed hemispheres, which --space fsaverage"
              + " needs. Give --space mni.");
    }
    SourceSpace all = Fsaverage.sources(Fsaverage.SIZE);
    SourceSpace cortex = all.withoutWall();
    Memory.require(
        2.0 * Double.BYTES * all.size() * own.times().length,
        "The estimate on fsaverage",
        "Choose a shorter --time");
    Matrix carried = new Morphs(cortex, 0, job).of(sources).apply(own.values());
    Matrix values = Matrix.zeros(all.size(), own.times().length);
    IntStream.range(0, cortex.size())
        .forEach(s -> values.set(cortex.indices()[s], 0, carried.selectRows(s)));
    return new SourceEstimate(all, own.times(), values, own.measures(), own.title());
  }

  private SourceEstimate during(SourceEstimate whole) {
    if (time.isEmpty()) {
      return whole;
    }
    double[] times = whole.times();
    TimeAxis.Range range =
        new TimeAxis(times[0], times.length > 1 ? 1 / whole.stepSeconds() : 100, times.length)
            .range(time.get(), "--time");
    return new SourceEstimate(
        whole.sources(),
        Arrays.copyOfRange(times, range.from(), range.to()),
        range.of(whole.values()),
        whole.measures(),
        whole.title());
  }

  private void volume(Path file, SourceEstimate map, HeadFrame head, Job job) {
    if (head.floating() && space == Space.HEAD) {
      job.warn(
          "The sources are in FreeSurfer's surface frame, so "
              + file.getFileName()
              + " may lie some centimetres from the scan. Make the estimate with --read"
              + " mri=T1.mgz.");
    }
    Points places = map.sources().positions();
    Points corners = VolumeMap.gridAround(map.sources()).corners();
    SourceSpace inWorld = map.sources().transformed(Transform.identity(places.frame(), Frame.MRI));
    Optional<SourceGrid> own =
        voxel == USUAL_VOXEL_MM && VolumeSources.fillsVolume(inWorld)
            ? SourceGrid.of(inWorld.positions())
            : Optional.empty();
    Grid grid =
        own.map(SourceGrid::grid)
            .orElseGet(() -> Grid.covering(corners.get(0), corners.get(7), voxel));
    int frames = map.times().length;
    if ((long) grid.size() * frames
        > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 8)) {
      throw new InputException(
          frames
              + " times of "
              + grid.size()
              + " voxels do not fit in memory. Choose a shorter --time or a larger --voxel.");
    }
    int[] sources =
        own.map(SourceGrid::rows).orElseGet(() -> new VolumeMap(inWorld, grid).sources());
    float[] values = new float[grid.size() * frames];
    Parallel.loop(
        "Filling the volume",
        frames,
        job,
        t -> {
          for (int i = 0; i < sources.length; i++) {
            values[t * sources.length + i] =
                sources[i] < 0 ? 0 : (float) map.values().get(sources[i], t);
          }
        });
    boolean mni =
        space == Space.MNI || Transform.identity(Frame.MRI, Frame.MNI).equals(head.toMni());
    Nifti.write(
        file,
        new Volume(
            grid,
            values,
            mni ? Volume.Space.MNI : Volume.Space.SCANNER,
            Vec3.ZERO,
            map.stepSeconds()),
        map.times()[0]);
  }

  private void label(
      Job job, Path file, SourceEstimate own, SourceEstimate map, Numbering numbering) {
    if (space != Space.FSAVERAGE) {
      labels.or(job.path(estimate).resolve("patch.tsv")).write(job, file, own, numbering);
    } else if (Text.lower(labels.atlas()).matches("(?s)roi(-manager)?|.*\\.(tsv|csv|txt)(:.*)?")) {
      throw new UsageException(
          "These regions list the head's own sources. Leave out --space fsaverage.");
    } else {
      labels.write(
          job,
          file,
          map,
          new Numbering(
              job, Optional.empty(), new HeadFrame(Fsaverage.TO_MNI, null, null, Vec3.ZERO)));
    }
  }

  private static void stc(Job job, Path file, SourceEstimate map, Numbering numbering) {
    Mesh mesh = map.sources().surface();
    if (mesh == null) {
      numbering
          .foreign()
          .filter(
              parts ->
                  parts.stream().mapToInt(part -> part.used().length).sum() == map.sources().size())
          .ifPresentOrElse(
              parts -> SurfaceSeries.stcOfParts(file, map, parts),
              () -> SurfaceSeries.stc(file, map, null));
      return;
    }
    Surface whole = numbering.whole(mesh);
    job.note(
        "The vertices are numbered as on the .white surfaces beside the files, which have "
            + whole.mesh().vertices().size()
            + " together.");
    SurfaceSeries.stc(
        file, map, whole, numbering.head().midline(mesh.vertices().frame()).orElse(null));
  }

  private static void table(Path file, SourceEstimate map) {
    TableWriter.write(
        file,
        Stream.concat(
                Stream.of("index", "x", "y", "z"),
                Arrays.stream(map.times()).mapToObj(t -> Text.number(Math.rint(t * 1e9) / 1e9, 12)))
            .toList(),
        map.sources().size(),
        s ->
            Stream.<Object>concat(
                    Stream.of(map.sources().indices()[s]),
                    DoubleStream.concat(
                            Arrays.stream(map.sources().positions().get(s).toArray()),
                            Arrays.stream(map.values().row(s)))
                        .boxed())
                .toList());
  }
}
