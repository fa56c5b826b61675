package sulcus.imagej.internal.image;

import ij.measure.Calibration;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;

/** The size of an image's voxels, from its calibration. */
final class VoxelSize {
  private static final double LEAST_HEAD_MM = 30;
  private static final double GREATEST_HEAD_MM = 700;

  private VoxelSize() {}

  static double millimetres(String unit, CalibratedStack pixels) {
    return switch (Text.lower(unit)) {
      case "mm", "millimeter", "millimetre", "millimeters", "millimetres" -> 1;
      case "cm" -> 10;
      case "m", "meter", "metre" -> 1000;
      case "\u00b5m", "um", "micron", "microns" -> 1e-3;
      default ->
          throw new InputException(
              "The image \""
                  + pixels.title()
                  + "\" has no voxel size in mm. Set it under Image > Properties, or give a NIfTI"
                  + " or DICOM file.");
    };
  }

  /**
   * In mm. Bio-Formats calls a length with no unit microns, in which no head is a fraction of a
   * millimetre wide.
   */
  static Vec3 of(Calibration calibration, CalibratedStack pixels, Monitor monitor) {
    double factor = millimetres(calibration.getUnit(), pixels);
    Vec3 stated = new Vec3(calibration.pixelWidth, calibration.pixelHeight, calibration.pixelDepth);
    double extent =
        Math.max(
            stated.x() * pixels.width(),
            Math.max(stated.y() * pixels.height(), stated.z() * pixels.depth()));
    if (factor < 1 && extent * factor < LEAST_HEAD_MM && extent < GREATEST_HEAD_MM) {
      monitor.warn(
          "The image \""
              + pixels.title()
              + "\" is said to span "
              + Text.number(extent, 3)
              + " microns, as Bio-Formats says of a file with no unit. It is taken to span as many"
              + " mm. If that is wrong, set its voxel size in mm under Image > Properties.");
      return stated;
    }
    return stated.times(factor);
  }
}
