package sulcus.command.internal.options;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import sulcus.anatomy.HeadModel;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.bids.ScanLandmarks;
import sulcus.signal.Montage;

/** Reads the option {@code fiducials}: the nasion and the ear points of a head model. */
public final class Fiducials {
  public static final String HELP =
      "The nasion and the ear points in the MRI: a -fiducials.fif or position file; a BIDS"
          + " T1w.json; nine numbers in mm (nasion, left, right); or points, for three clicks with"
          + " ImageJ's multi-point tool on the scan. Empty for the head's own or estimated ones.";

  private Fiducials() {}

  public static Optional<Landmarks> read(Job job, String option, HeadModel head) {
    if (option.isBlank()) {
      return Optional.empty();
    }
    if (option.equalsIgnoreCase("points")) {
      return Optional.of(clicked(job));
    }
    if (option.matches("[-+\\d.eE\\s]+(,[-+\\d.eE\\s]*)+")) {
      double[] mm = Values.numbers("--fiducials", option, 9, "0,85,-40,-80,-20,-45,80,-20,-45");
      return Optional.of(new Landmarks(Frame.MRI, Vec3.of(mm, 0), Vec3.of(mm, 3), Vec3.of(mm, 6)));
    }
    if (Text.lower(option).endsWith(".json")) {
      return Optional.of(ofScan(job, job.path(option)));
    }
    Landmarks given =
        job.read(option, Montage.class)
            .first(Montage.class)
            .flatMap(Montage::landmarks)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(option),
                        "it lacks the nasion or an ear point, which --fiducials needs. Name them"
                            + " Nz, LPA and RPA."));
    if (given.frame() == Frame.HEAD) {
      throw InputException.in(
          job.path(option),
          "its fiducials are in the sensors' head frame, but --fiducials needs their places in the"
              + " MRI.");
    }
    if (given.frame() != Frame.SURFACE) {
      job.note("The fiducials are taken to be in the MRI's world frame.");
    }
    return Optional.of(
        given.transformed(
            given.frame() == Frame.SURFACE
                ? head.fromSurfaceFrame()
                : Transform.identity(given.frame(), Frame.MRI)));
  }

  private static Landmarks ofScan(Job job, Path sidecar) {
    Landmarks voxels =
        ScanLandmarks.read(sidecar)
            .orElseThrow(
                () ->
                    InputException.in(
                        sidecar,
                        "its AnatomicalLandmarkCoordinates lack NAS, LPA or RPA, which --fiducials"
                            + " needs. Add them."));
    job.input(sidecar);
    Volume scan =
        job.require(
            "--fiducials", ScanLandmarks.scanOf(sidecar).toString(), Volume.class, "an image");
    Landmarks world = voxels.transformed(scan.grid().toWorld());
    if (!(world.leftEar().x() < world.rightEar().x()
        && world.nasion().y() > Math.max(world.leftEar().y(), world.rightEar().y()))) {
      throw InputException.in(
          sidecar,
          "its LPA is not left of its RPA, or its NAS is not in front of them. Give voxel indices"
              + " of the scan as it is stored.");
    }
    return world;
  }

  /**
   * The clicks may come in any order: the foremost is the nasion, and the scan's own axes tell the
   * ears apart.
   */
  private static Landmarks clicked(Job job) {
    List<Vec3> points =
        job.host().points().map(p -> p.positions().list()).orElse(List.of()).stream()
            .sorted(Comparator.comparingDouble(Vec3::y))
            .toList();
    if (points.size() != 3) {
      throw new InputException(
          "--fiducials points needs three points on the current image, but there are "
              + points.size()
              + ". In ImageJ, open the scan and click the nasion and both ear points with the"
              + " multi-point tool.");
    }
    int left = points.get(0).x() < points.get(1).x() ? 0 : 1;
    List<Vec3> ordered = List.of(points.get(2), points.get(left), points.get(1 - left));
    job.resolved(
        "fiducials",
        ordered.stream()
            .flatMapToDouble(p -> Arrays.stream(p.toArray()))
            .mapToObj(mm -> Text.number(mm, 7))
            .collect(Collectors.joining(",")));
    return new Landmarks(Frame.MRI, ordered.get(0), ordered.get(1), ordered.get(2));
  }
}
