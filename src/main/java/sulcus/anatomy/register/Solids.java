package sulcus.anatomy.register;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Surfaces as images, and the parts of the template's brain that they can be registered to. */
final class Solids {
  private static final double SPACING_MM = 2;
  private static final double MARGIN_MM = 16;

  /** Grey matter is brighter than this in the reference, and CSF darker. */
  private static final double TISSUE = 110;

  /** White matter is brighter than this. */
  private static final double WHITE = 220;

  /** From grey matter to the inner skull. */
  private static final int FLUID_VOXELS = 2;

  private Solids() {}

  /**
   * 1 inside a surface and 0 outside. Rays along the three axes vote, so that a hole, such as a
   * medial wall that was cut away, does no harm.
   */
  static Volume filled(Mesh mesh, Monitor monitor) {
    Frame.MRI.require(mesh.vertices().frame());
    double[] low = new double[3];
    double[] high = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      DoubleSummaryStatistics range =
          Arrays.stream(mesh.vertices().toMatrix().column(axis)).summaryStatistics();
      double width = range.getMax() - range.getMin();
      if (!(width > 50 && width < 300)) {
        throw new InputException(
            "The surface measures "
                + Text.number(width, 3)
                + " mm along "
                + "xyz".charAt(axis)
                + ", which no brain does. Give a whole cortex or inner skull, in mm.");
      }
      // The odd fraction keeps rays off the edges of a mesh that was made on a lattice.
      low[axis] = range.getMin() - MARGIN_MM - 0.0137 * (axis + 1);
      high[axis] = range.getMax() + MARGIN_MM;
    }
    Grid grid = Grid.covering(Vec3.of(low, 0), Vec3.of(high, 0), SPACING_MM);
    MeshIndex index = new MeshIndex(mesh);
    List<BitSet> votes = Parallel.map("Registering", 3, monitor, axis -> inside(index, grid, axis));
    float[] values = new float[grid.size()];
    votes.forEach(vote -> vote.stream().forEach(at -> values[at]++));
    for (int at = 0; at < values.length; at++) {
      values[at] = values[at] >= 2 ? 1 : 0;
    }
    return Volume.of(grid, values);
  }

  private static BitSet inside(MeshIndex index, Grid grid, int axis) {
    BitSet inside = new BitSet(grid.size());
    int stride = axis == 0 ? 1 : axis == 1 ? grid.nx() : grid.nx() * grid.ny();
    for (int block = 0; block < grid.size(); block += stride * grid.size(axis)) {
      for (int start = block; start < block + stride; start++) {
        List<MeshIndex.Hit> hits =
            index.crossings(grid.position(start), grid.step(axis).unit(), Double.MAX_VALUE);
        for (int k = 0; k + 1 < hits.size(); k += 2) {
          for (int i = (int) Math.ceil(hits.get(k).distance() / SPACING_MM);
              i * SPACING_MM < hits.get(k + 1).distance();
              i++) {
            inside.set(start + i * stride);
          }
        }
      }
    }
    return inside;
  }

  /**
   * 1 in the reference's cerebrum, down to the depth of a filled cortex. A white surface lies 3 mm
   * below a pial one, and would otherwise be taken for a smaller brain. The depth shows in how wide
   * the sulci are, whatever the size.
   */
  static Volume cerebrum(Volume reference, Volume cortex) {
    Grid grid = reference.grid();
    float[] values = reference.values().clone();
    for (int at = 0; at < values.length; at++) {
      values[at] = values[at] > 0 && isHindbrain(grid.position(at)) ? 0 : values[at];
    }
    Volume cerebrum = reference.with(grid, values);
    double wanted = solidity(cortex, 0.5);
    double level = (TISSUE + WHITE) / 2;
    for (double step = (WHITE - TISSUE) / 4; step > 1; step /= 2) {
      level += solidity(cerebrum, level) > wanted ? step : -step;
    }

    for (int at = 0; at < values.length; at++) {
      values[at] = values[at] > level ? 1 : 0;
    }
    return cerebrum;
  }

  /**
   * Of the voxels from the first to the last above a level in each upright column, the share above
   * it.
   */
  private static double solidity(Volume volume, double level) {
    int slice = volume.grid().nx() * volume.grid().ny();
    long above = 0;
    long spanned = 0;
    for (int column = 0; column < slice; column++) {
      int last = -1;
      for (int z = 0; z < volume.grid().nz(); z++) {
        if (volume.values()[column + z * slice] > level) {
          above++;
          spanned += last < 0 ? 1 : z - last;
          last = z;
        }
      }
    }
    return (double) above / Math.max(1, spanned);
  }

  /** The tentorium is a tent that follows the top of the AAL atlas's cerebellum to about 4 mm. */
  private static boolean isHindbrain(Vec3 mni) {
    double side = Math.abs(mni.x());
    double ridge = 18 * Math.exp(-side * side / 150 - Math.pow(mni.y() + 52, 2) / 400);
    double tentorium = -12 - 0.25 * side + ridge - 0.4 * Math.max(0, mni.y() + 45);
    return (mni.y() < -28 && mni.z() < tentorium) || (side < 17 && mni.y() < -10 && mni.z() < -15);
  }

  /** 1 within the reference's skull: its tissue, widened, and filled from side to side. */
  static Volume cavity(Volume reference) {
    Grid grid = reference.grid();
    float[] values = new float[grid.size()];
    int reach = FLUID_VOXELS;
    for (int z = reach; z < grid.nz() - reach; z++) {
      for (int y = reach; y < grid.ny() - reach; y++) {
        int row = grid.index(0, y, z);
        int[] tissue =
            IntStream.range(reach, grid.nx() - reach)
                .filter(x -> reference.values()[row + x] > TISSUE)
                .toArray();
        for (int dz = -reach; dz <= reach && tissue.length > 0; dz++) {
          for (int dy = -reach; dy <= reach; dy++) {
            int room = reach * reach - dy * dy - dz * dz;
            if (room >= 0) {
              int dx = (int) Math.sqrt(room);
              int at = grid.index(0, y + dy, z + dz);
              Arrays.fill(values, at + tissue[0] - dx, at + tissue[tissue.length - 1] + dx + 1, 1);
            }
          }
        }
      }
    }
    return reference.with(grid, values);
  }
}
