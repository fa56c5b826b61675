package sulcus.inverse.patch;

import java.util.Arrays;

/**
 * The triangles that an outline covers, each with the share of it that is covered. It is filled
 * again and again.
 */
final class Footprint implements RippledEllipse.Cover {
  private int[] triangles = new int[256];
  private float[] shares = new float[256];
  private int count;

  /** Becomes that of an outline. */
  Footprint of(RippledEllipse outline, ChartCover atlas) {
    count = 0;
    outline.cover(atlas, this);
    return this;
  }

  /**
   * Becomes the change between two others; {@code scratch} has a zero per triangle before and
   * after.
   */
  Footprint between(Footprint from, Footprint to, float[] scratch) {
    count = 0;
    for (int i = 0; i < to.count; i++) {
      scratch[to.triangles[i]] = to.shares[i];
    }
    for (int i = 0; i < from.count; i++) {
      scratch[from.triangles[i]] -= from.shares[i];
    }
    collect(from, scratch);
    collect(to, scratch);
    return this;
  }

  private void collect(Footprint among, float[] scratch) {
    for (int i = 0; i < among.count; i++) {
      int triangle = among.triangles[i];
      if (scratch[triangle] != 0) {
        add(triangle, scratch[triangle]);
        scratch[triangle] = 0;
      }
    }
  }

  @Override
  public void add(int triangle, float share) {
    if (count == triangles.length) {
      triangles = Arrays.copyOf(triangles, 2 * count);
      shares = Arrays.copyOf(shares, 2 * count);
    }
    triangles[count] = triangle;
    shares[count++] = share;
  }

  int count() {
    return count;
  }

  /**
   * Adds its field, from a row of gains per triangle. Four rows at a time save most of the stores.
   */
  void addTo(float[] field, float[][] gain) {
    for (int i = 0; i < count; i += 4) {
      float[] a = gain[triangles[i]];
      float[] b = i + 1 < count ? gain[triangles[i + 1]] : a;
      float[] c = i + 2 < count ? gain[triangles[i + 2]] : a;
      float[] d = i + 3 < count ? gain[triangles[i + 3]] : a;
      float ofA = shares[i];
      float ofB = i + 1 < count ? shares[i + 1] : 0;
      float ofC = i + 2 < count ? shares[i + 2] : 0;
      float ofD = i + 3 < count ? shares[i + 3] : 0;
      for (int k = 0; k < field.length; k++) {
        field[k] += ofA * a[k] + ofB * b[k] + (ofC * c[k] + ofD * d[k]);
      }
    }
  }
}
