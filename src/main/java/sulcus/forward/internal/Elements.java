package sulcus.forward.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * The unknowns of a head's elements. An element has one for each connected piece of well-conducting
 * tissue in it, and one more if it is mostly bone. So scalp and CSF never share an unknown across a
 * skull, however thin.
 */
final class Elements {
  /**
   * For each set of an element's eight cubes, as bits, each cube's piece or -1; cubes join only
   * across faces.
   */
  private static final byte[][] PIECES =
      IntStream.range(0, 256).mapToObj(Elements::pieces).toArray(byte[][]::new);

  final Tissues tissues;

  /** Of the elements' centres. */
  final Grid grid;

  private final int[] offsets = new int[8];
  private final byte[] conducting;
  private final boolean[] bony;
  private final int[] firsts;

  Elements(Tissues tissues) {
    this.tissues = tissues;
    Grid cubes = tissues.grid();
    Transform fine = cubes.toWorld();
    grid =
        new Grid(
            cubes.nx() / 2,
            cubes.ny() / 2,
            cubes.nz() / 2,
            new Transform(
                Frame.VOXEL,
                Frame.MRI,
                fine.x().times(2),
                fine.y().times(2),
                fine.z().times(2),
                fine.apply(new Vec3(0.5, 0.5, 0.5))));
    Arrays.setAll(offsets, k -> cubes.index(k & 1, k >> 1 & 1, k >> 2));
    conducting = new byte[grid.size()];
    bony = new boolean[grid.size()];
    firsts = new int[grid.size() + 1];
    for (int e = 0; e < conducting.length; e++) {
      int set = 0;
      int bone = 0;
      for (int k = 0, first = cube(e, 0); k < 8; k++) {
        set |= tissues.conducts(first + offsets[k]) ? 1 << k : 0;
        bone +=
            tissues.sigma(first + offsets[k]) > 0 && !tissues.conducts(first + offsets[k]) ? 1 : 0;
      }
      conducting[e] = (byte) set;
      bony[e] = bone > 0 && bone >= Integer.bitCount(set);
      firsts[e + 1] = firsts[e] + PIECES[set][8] + (bony[e] ? 1 : 0);
    }
  }

  /** The largest piece comes first, and the count of pieces last. */
  private static byte[] pieces(int set) {
    List<Integer> found = new ArrayList<>();
    for (int left = set; left != 0; left &= ~found.get(found.size() - 1)) {
      int piece = Integer.lowestOneBit(left);
      for (int k = 0; k < 8 * 3 * 7; k++) {
        piece |= (piece >> k % 8 & 1) == 1 ? (1 << (k % 8 ^ 1 << k / 8 % 3)) & set : 0;
      }
      found.add(piece);
    }
    found.sort(Comparator.comparingInt(piece -> -Integer.bitCount(piece)));
    byte[] pieces = new byte[9];
    for (int k = 0; k < 8; k++) {
      int bit = 1 << k;
      pieces[k] =
          (byte)
              IntStream.range(0, found.size())
                  .filter(p -> (found.get(p) & bit) != 0)
                  .findFirst()
                  .orElse(-1);
    }
    pieces[8] = (byte) found.size();
    return pieces;
  }

  int unknowns() {
    return firsts[grid.size()];
  }

  double sizeMm() {
    return grid.step(0).norm();
  }

  int step(int axis) {
    return axis == 0 ? 1 : axis == 1 ? grid.nx() : grid.nx() * grid.ny();
  }

  /** One of an element's cubes, whose bits are its x, y and z. */
  int cube(int element, int corner) {
    return tissues
            .grid()
            .index(
                2 * (element % grid.nx()),
                2 * (element / grid.nx() % grid.ny()),
                2 * (element / grid.nx() / grid.ny()))
        + offsets[corner];
  }

  /** The unknown of a cube that conducts well, or -1. */
  int piece(int element, int corner) {
    int piece = PIECES[conducting[element] & 0xff][corner];
    return piece < 0 ? -1 : firsts[element] + piece;
  }

  boolean isBony(int element) {
    return bony[element];
  }

  /** The unknown of the tissue at an element's centre, or -1 in the air. */
  int centre(int element) {
    return firsts[element] == firsts[element + 1]
        ? -1
        : bony[element] ? firsts[element + 1] - 1 : firsts[element];
  }
}
