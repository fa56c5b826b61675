package sulcus.imagej.internal.viewer;

import ij.IJ;
import ij.ImageListener;
import ij.ImagePlus;
import java.awt.EventQueue;
import java.util.OptionalInt;

/** Keeps an estimate's stack at the shared time, but for as long as a macro runs. */
final class StackCursor implements ImageListener {
  private final ImagePlus image;
  private final double[] times;
  private int frame;

  private StackCursor(ImagePlus image, double[] times) {
    this.image = image;
    this.times = times;
    frame = image.getT();
  }

  static void attach(ImagePlus image, double[] times) {
    if (times.length > 1 && Windows.isInteractive() && !IJ.isMacro()) {
      StackCursor cursor = new StackCursor(image, times);
      ImagePlus.addImageListener(cursor);
      EventQueue.invokeLater(() -> TimeCursor.follow(cursor, cursor::follow));
    }
  }

  /** The nearest of some evenly spaced times; empty if the time lies outside them. */
  static OptionalInt nearest(double first, double last, int count, double seconds) {
    long sample = Math.round((seconds - first) / (last - first) * (count - 1));
    return count > 1 && sample >= 0 && sample < count
        ? OptionalInt.of((int) sample)
        : OptionalInt.empty();
  }

  private boolean isLinked() {
    return !IJ.isMacro() && image.getWindow() != null && image.getNFrames() == times.length;
  }

  private void follow(double seconds) {
    if (isLinked() && !image.isLocked()) {
      nearest(times[0], times[times.length - 1], times.length, seconds)
          .ifPresent(
              sample -> {
                frame = sample + 1;
                image.setPosition(1, image.getZ(), frame);
              });
    }
  }

  @Override
  public void imageUpdated(ImagePlus updated) {
    if (updated.equals(image)) {
      boolean linked = isLinked();
      EventQueue.invokeLater(
          () -> {
            int before = frame;
            frame = image.getT();
            if (linked && frame != before && frame <= times.length) {
              TimeCursor.move(this, times[frame - 1]);
            }
          });
    }
  }

  @Override
  public void imageOpened(ImagePlus opened) {}

  @Override
  public void imageClosed(ImagePlus closed) {
    if (closed.equals(image)) {
      EventQueue.invokeLater(
          () -> {
            TimeCursor.forget(this);
            ImagePlus.removeImageListener(this);
          });
    }
  }
}
