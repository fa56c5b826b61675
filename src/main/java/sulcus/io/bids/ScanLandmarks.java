package sulcus.io.bids;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.MontageBuilder;
import sulcus.signal.DigitisedPoint;

/** The nasion and the ear points in a scan's JSON sidecar, where they are voxel indices from 0. */
public final class ScanLandmarks {
  private static final String KEY = "AnatomicalLandmarkCoordinates";

  private ScanLandmarks() {}

  /** The scan's own sidecar, if it has all three points. */
  public static Optional<Path> sidecarOf(Path scan) {
    return Optional.of(scan.resolveSibling(stem(scan) + ".json"))
        .filter(Files::isRegularFile)
        .filter(file -> read(file).isPresent());
  }

  /** The scan whose voxels a sidecar counts. */
  public static Path scanOf(Path sidecar) {
    return Stream.of(".nii.gz", ".nii")
        .map(ending -> sidecar.resolveSibling(stem(sidecar) + ending))
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                InputException.in(
                    sidecar,
                    "its points are voxels of "
                        + stem(sidecar)
                        + ".nii.gz, which is missing. Put that scan beside it."));
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)\\.[^.]+(\\.gz)?$", "");
  }

  /** Empty unless all three are there. */
  public static Optional<Landmarks> read(Path sidecar) {
    if (!(BidsFile.json(sidecar).get(KEY) instanceof JsonObject points)) {
      return Optional.empty();
    }
    return Formats.guarded(
        sidecar,
        "JSON",
        () -> {
          Map<Integer, Vec3> found = new HashMap<>();
          for (String name : points.keySet()) {
            if (MontageBuilder.fiducial(name) > 0) {
              found.put(
                  MontageBuilder.fiducial(name),
                  Vec3.of(new Gson().fromJson(points.get(name), double[].class), 0));
            }
          }
          List<Vec3> ordered =
              Stream.of(DigitisedPoint.NASION, DigitisedPoint.LEFT_EAR, DigitisedPoint.RIGHT_EAR)
                  .filter(found::containsKey)
                  .map(found::get)
                  .toList();
          return ordered.size() < 3
              ? Optional.empty()
              : Optional.of(
                  new Landmarks(Frame.VOXEL, ordered.get(0), ordered.get(1), ordered.get(2)));
        });
  }
}
