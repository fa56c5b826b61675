package sulcus.command.internal.files;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Axes;
import sulcus.io.Surface;
import sulcus.io.nifti.Statistic;
import sulcus.io.surface.Parcellation;
import sulcus.io.surface.SubjectFolder;
import sulcus.io.surface.VertexValues;

/** Volumes and surfaces in words; each line is passed on as a label and a text. */
record AnatomySummary(BiConsumer<String, String> line) {
  void add(Object item) {
    if (item instanceof Volume volume) {
      volume(volume);
    } else if (item instanceof Statistic statistic) {
      line.accept(
          "Statistic",
          Text.id(statistic.kind())
              + (statistic.degreesOfFreedom() > 0
                  ? ", " + Text.number(statistic.degreesOfFreedom()) + " degrees of freedom"
                  : ""));
    } else if (item instanceof Surface surface) {
      line.accept("Surface", mesh(surface.mesh()));
      line.accept(
          "Frame",
          surface.floating()
              ? "FreeSurfer's surface frame; the offset to the world must come from the scan"
              : "world" + offset(surface.surfaceOffset()));
    } else if (item instanceof Parcellation regions) {
      line.accept(
          "Regions",
          regions.names().size()
              + " on "
              + regions.labels().length
              + " vertices: "
              + Text.list(regions.names()));
    } else if (item instanceof VertexValues maps) {
      line.accept(
          "Values",
          Text.count(maps.values().columns(), "map") + " on " + maps.values().rows() + " vertices");
    } else if (item instanceof SubjectFolder subject) {
      line.accept(
          "FreeSurfer",
          Text.list(
              Stream.of(
                      subject.scan().stream(),
                      subject.hemispheres().stream(),
                      subject.boundaries().stream(),
                      subject.bem().stream(),
                      subject.fiducials().stream())
                  .flatMap(files -> files)
                  .map(file -> subject.folder().relativize(file).toString())
                  .toList()));
    } else if (item instanceof SurfaceHead head) {
      for (int k = 0; k < head.surfaces().size(); k++) {
        line.accept(
            List.of("Inner skull", "Outer skull", "Scalp").get(k),
            mesh(head.surfaces().get(k)) + "; " + Text.number(head.conductivities()[k]) + " S/m");
      }
      Optional.ofNullable(head.cortex())
          .ifPresent(cortex -> line.accept("Cortex", mesh(cortex.mesh())));
    }
  }

  private void volume(Volume volume) {
    Grid grid = volume.grid();
    line.accept(
        "Volume",
        grid.nx()
            + " x "
            + grid.ny()
            + " x "
            + grid.nz()
            + " voxels of "
            + IntStream.range(0, 3)
                .mapToObj(axis -> Text.number(grid.step(axis).norm()))
                .collect(Collectors.joining(" x "))
            + " mm");
    if (volume.frames() > 1) {
      line.accept(
          "Frames",
          volume.frames()
              + (volume.frameSeconds() > 0
                  ? ", " + Text.number(volume.frameSeconds()) + " s apart"
                  : ""));
    }
    if (volume.space() == Volume.Space.UNKNOWN) {
      line.accept("Axes", "unknown, so left and right are too; give them as in --read axes=LAS");
    } else {
      Grid upright = grid.canonical();
      long degrees =
          Math.round(
              Math.toDegrees(
                  Math.max(
                      upright.step(0).angle(Vec3.X),
                      Math.max(upright.step(1).angle(Vec3.Y), upright.step(2).angle(Vec3.Z)))));
      line.accept(
          "Axes", Axes.of(grid) + (degrees > 0 ? ", oblique by " + degrees + " degrees" : ""));
      line.accept(
          "World",
          (volume.space() == Volume.Space.MNI ? "MNI, " : "")
              + extent(grid.corners())
              + offset(volume.surfaceOffset()));
    }
    float[] values = volume.values();
    DoubleSummaryStatistics range =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    line.accept(
        "Values",
        (range.getCount() == 0
                ? "none"
                : Text.number(range.getMin(), 6) + " to " + Text.number(range.getMax(), 6))
            + (range.getCount() < values.length
                ? "; " + (values.length - range.getCount()) + " are not numbers"
                : ""));
  }

  private static String offset(Vec3 offset) {
    return offset.norm() == 0 ? "" : "; FreeSurfer's origin is at " + offset + " mm";
  }

  private static String mesh(Mesh mesh) {
    return mesh.vertices().size()
        + " vertices, "
        + Text.count(mesh.triangleCount(), "triangle")
        + ", "
        + extent(mesh.vertices());
  }

  private static String extent(Points points) {
    List<DoubleSummaryStatistics> ranges =
        IntStream.range(0, 3)
            .mapToObj(
                axis -> points.list().stream().mapToDouble(p -> p.get(axis)).summaryStatistics())
            .toList();
    return "from "
        + Vec3.of(ranges.stream().mapToDouble(DoubleSummaryStatistics::getMin).toArray(), 0)
        + " to "
        + Vec3.of(ranges.stream().mapToDouble(DoubleSummaryStatistics::getMax).toArray(), 0)
        + " mm";
  }
}
