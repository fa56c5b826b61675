package sulcus.anatomy.segment;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Worse scans made from a good one, and the overlap of labels. */
final class Scans {
  private Scans() {}

  /** A turn of 12° about x and 7° about y, which stands for a tilted head. */
  static Transform tilt() {
    double a = Math.toRadians(12);
    double b = Math.toRadians(7);
    return new Transform(
            Frame.MRI,
            Frame.MRI,
            Vec3.X,
            new Vec3(0, Math.cos(a), Math.sin(a)),
            new Vec3(0, -Math.sin(a), Math.cos(a)),
            Vec3.ZERO)
        .then(
            new Transform(
                Frame.MRI,
                Frame.MRI,
                new Vec3(Math.cos(b), 0, -Math.sin(b)),
                Vec3.Y,
                new Vec3(Math.sin(b), 0, Math.cos(b)),
                Vec3.ZERO));
  }

  static Volume mapped(Volume volume, DoubleUnaryOperator function) {
    float[] values = new float[volume.values().length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) function.applyAsDouble(volume.values()[i]);
    }
    return volume.with(volume.grid(), values);
  }

  /** The same voxels in the world, stored along z, reversed x, and y. */
  static Volume reordered(Volume volume) {
    Grid grid = volume.grid();
    return volume.resampled(
        new Grid(
            grid.nz(),
            grid.nx(),
            grid.ny(),
            new Transform(
                Frame.VOXEL,
                Frame.MRI,
                grid.step(2),
                grid.step(0).times(-1),
                grid.step(1),
                grid.position(grid.nx() - 1))),
        true);
  }

  static Volume tilted(Volume volume) {
    return turned(volume, tilt());
  }

  static Volume turned(Volume volume, Transform turn) {
    Grid grid = volume.grid();
    return volume.with(
        new Grid(grid.nx(), grid.ny(), grid.nz(), grid.toWorld().then(turn)), volume.values());
  }

  /** A gain of about ±30 % across a head near the origin. */
  static double gain(Vec3 p) {
    return Math.exp(0.002 * p.x() - 0.0015 * p.y() + 0.002 * p.z() - 1.5e-5 * p.dot(p));
  }

  /** Tilted, in slices of 3 mm, shaded, and with Rician noise of a given size. */
  static Volume degraded(Volume t1, double noise) {
    Grid grid =
        new Grid(
            200,
            236,
            70,
            new Transform(
                Frame.VOXEL, Frame.MRI, Vec3.X, Vec3.Y, Vec3.Z.times(3), new Vec3(-98, -138, -95)));
    java.util.function.ToDoubleFunction<Vec3> sampler = tilted(t1).sampler();
    SplittableRandom random = new SplittableRandom(1);
    float[] values = new float[grid.size()];
    for (int i = 0; i < values.length; i++) {
      Vec3 p = grid.position(i);
      double mean =
          (sampler.applyAsDouble(p.minus(Vec3.Z))
                  + sampler.applyAsDouble(p)
                  + sampler.applyAsDouble(p.plus(Vec3.Z)))
              / 3;
      values[i] =
          (float)
              (37
                  * Math.hypot(
                      mean * gain(p) + noise * random.nextGaussian(),
                      noise * random.nextGaussian()));
    }
    return t1.with(grid, values);
  }

  /** Dice's overlap of the voxels from a label up, on the grid of the expected labels. */
  static double dice(Volume actual, Volume expected, int label) {
    float[] a = actual.resampled(expected.grid(), true).values();
    long both = 0;
    long each = 0;
    for (int i = 0; i < a.length; i++) {
      int count = (a[i] >= label ? 1 : 0) + (expected.values()[i] >= label ? 1 : 0);
      each += count;
      both += count / 2;
    }
    return 2.0 * both / each;
  }
}
