package sulcus.geometry;

import sulcus.core.Text;

/** A point or a direction. */
public record Vec3(double x, double y, double z) {
  public static final Vec3 ZERO = new Vec3(0, 0, 0);
  public static final Vec3 X = new Vec3(1, 0, 0);
  public static final Vec3 Y = new Vec3(0, 1, 0);
  public static final Vec3 Z = new Vec3(0, 0, 1);

  /** Three values of an array, from an offset. */
  public static Vec3 of(double[] values, int offset) {
    return new Vec3(values[offset], values[offset + 1], values[offset + 2]);
  }

  /** The unit vector at a polar angle from z and an azimuth from x towards y, in radians. */
  public static Vec3 spherical(double polar, double azimuth) {
    return new Vec3(
        Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar));
  }

  public double get(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }

  public double[] toArray() {
    return new double[] {x, y, z};
  }

  public Vec3 plus(Vec3 other) {
    return new Vec3(x + other.x, y + other.y, z + other.z);
  }

  public Vec3 minus(Vec3 other) {
    return new Vec3(x - other.x, y - other.y, z - other.z);
  }

  public Vec3 times(double factor) {
    return new Vec3(x * factor, y * factor, z * factor);
  }

  public double dot(Vec3 other) {
    return x * other.x + y * other.y + z * other.z;
  }

  public Vec3 cross(Vec3 other) {
    return new Vec3(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  public double norm() {
    return Math.sqrt(dot(this));
  }

  public double distance(Vec3 other) {
    return minus(other).norm();
  }

  /** The same direction with length 1; zero stays zero. */
  public Vec3 unit() {
    double length = norm();
    return length == 0 ? this : times(1 / length);
  }

  /** The angle to another direction, in radians. */
  public double angle(Vec3 other) {
    return Math.atan2(cross(other).norm(), dot(other));
  }

  public boolean isFinite() {
    return Double.isFinite(x) && Double.isFinite(y) && Double.isFinite(z);
  }

  @Override
  public String toString() {
    return "(" + rounded(x) + ", " + rounded(y) + ", " + rounded(z) + ")";
  }

  private static String rounded(double value) {
    return Text.number(Math.rint(value * 10) / 10, 6);
  }
}
