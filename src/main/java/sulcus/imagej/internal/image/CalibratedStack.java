package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import sulcus.core.InputException;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Voxels;

/** A copy of an ImageJ image's calibrated values, in its own order. */
record CalibratedStack(
    String title, int width, int height, int depth, float[] values, double frameSeconds) {
  static CalibratedStack of(ImagePlus image) {
    if (image.getBitDepth() == 24 || image.getNChannels() > 1) {
      throw new InputException(
          "The image \""
              + image.getTitle()
              + "\" has colours or several channels. Give a grey-scale stack; Image > Color > Split"
              + " Channels makes one.");
    }
    int area = image.getWidth() * image.getHeight();
    float[] values = new float[Voxels.count(area, image.getStackSize())];
    Calibration calibration = image.getCalibration();
    float[] table = calibration.getCTable();
    ImageStack stack = image.getStack();
    for (int slice = 0; slice < stack.size(); slice++) {
      ImageProcessor processor = stack.getProcessor(slice + 1);
      for (int i = 0; i < area; i++) {
        values[slice * area + i] =
            table == null || image.getBitDepth() == 32
                ? processor.getf(i)
                : table[processor.get(i)];
      }
    }
    double seconds =
        calibration.getTimeUnit().startsWith("ms")
            ? 1e-3
            : calibration.getTimeUnit().startsWith("s") ? 1 : 0;
    return new CalibratedStack(
        image.getTitle(),
        image.getWidth(),
        image.getHeight(),
        image.getNSlices(),
        values,
        image.getNFrames() > 1 ? seconds * calibration.frameInterval : 0);
  }

  Volume on(Transform toWorld, Volume.Space space, Vec3 surfaceOffset) {
    return new Volume(
        new Grid(width, height, depth, toWorld), values, space, surfaceOffset, frameSeconds);
  }

  boolean fits(Grid grid) {
    return width == grid.nx() && height == grid.ny() && depth == grid.nz();
  }

  InputException refusal(String what) {
    return new InputException(
        "The image \""
            + title
            + "\" "
            + what
            + ", so its place in the head is lost. Open its file with Open Brain Data, and only"
            + " paint, filter or crop it.");
  }
}
