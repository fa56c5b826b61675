package sulcus.linalg.internal;

/** Vectors as plain arrays. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The same of parts of arrays. Four sums keep the adder busy. */
  public static double dot(double[] x, int atX, double[] y, int atY, int length) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int k = 0;
    for (; k < length - 3; k += 4) {
      a += x[atX + k] * y[atY + k];
      b += x[atX + k + 1] * y[atY + k + 1];
      c += x[atX + k + 2] * y[atY + k + 2];
      d += x[atX + k + 3] * y[atY + k + 3];
    }
    for (; k < length; k++) {
      a += x[atX + k] * y[atY + k];
    }
    return a + b + c + d;
  }

  /** The same numbers in single precision. */
  public static float[] rounded(double[] values) {
    float[] rounded = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      rounded[i] = (float) values[i];
    }
    return rounded;
  }

  /** Adds a multiple of one to another. */
  public static void add(double[] to, double factor, double[] from) {
    for (int i = 0; i < to.length; i++) {
      to[i] += factor * from[i];
    }
  }

  public static void add(float[] to, float factor, float[] from) {
    for (int i = 0; i < to.length; i++) {
      to[i] += factor * from[i];
    }
  }
}
