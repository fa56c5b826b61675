package sulcus;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import sulcus.analysis.Forward;
import sulcus.analysis.Head;
import sulcus.analysis.SensorPositions;
import sulcus.analysis.VoxelConductor;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.segment.Field;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.forward.BoundaryElements;
import sulcus.forward.FiniteElements;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.result.InputReader;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;

/**
 * What finite elements are worth: dipoles in the grey matter of the New York Head (Huang, Parra and
 * Haufe 2016) are sought with each conductor. The data come from finer elements than any that
 * invert them. Give it the folder of the test data.
 */
public final class NewYorkHead {
  /** From white matter to scalp. */
  private static final double[] USUAL = {0.14, 0.33, 1.79, 0.01, 0.33};

  private static final double HOLE_MM = 10;
  private static final int DIPOLES = 300;

  private NewYorkHead() {}

  public static void main(String[] arguments) {
    Volume whole =
        InputReader.of(Map.of(), Monitor.SILENT)
            .require(
                "labels",
                Path.of(arguments[0], "anatomy/skulls/new-york-head.nii.gz").toString(),
                Volume.class,
                "labels");
    Head labelled =
        Head.fromLabels(whole, false, Monitor.SILENT)
            .positions(
                SensorPositions.read("biosemi-128", InputReader.of(Map.of(), Monitor.SILENT)));
    long start = System.nanoTime();
    Forward grid =
        labelled.finiteElements(new VoxelConductor().conductivities(USUAL)).volume(4).leadField();
    LeadField closed = grid.leadField();
    System.out.printf(
        "%d electrodes and %d sources: %.0f s%n",
        closed.channels().size(), closed.sources().size(), (System.nanoTime() - start) / 1e9);
    SurfaceHead head = labelled.surfaces();
    Points electrodes =
        new Points(Frame.MRI, closed.channels().stream().map(Channel::position).toList());
    Matrix boundary =
        BoundaryElements.of(
                new SurfaceHead(
                    head.surfaces(), new double[] {0.33, 0.01, 0.33}, null, Vec3.ZERO, null, null))
            .eeg(electrodes, Monitor.SILENT)
            .of(closed.sources(), Orientation.FREE, Monitor.SILENT);

    Vec3 middle = head.innerSkull().vertices().centroid();
    Vec3 way = new Vec3(-0.6, 0, 0.8);
    Vec3 hole = new MeshIndex(head.innerSkull()).crossings(middle, way, 200).get(0).point();
    Volume drilled =
        Field.of(
                whole.grid(),
                i -> {
                  Vec3 at = whole.grid().position(i).minus(middle);
                  return whole.values()[i] == 2 && at.dot(way) > 0 && at.cross(way).norm() < HOLE_MM
                      ? 1
                      : whole.values()[i];
                })
            .volume();
    Matrix open = gain(drilled, USUAL, 2, electrodes, closed.sources());

    SourceSpace anywhere = dipoles(whole, at -> at.z() > middle.z() - 25);
    SourceSpace under = dipoles(whole, at -> at.distance(hole) < 30);
    for (double skull : new double[] {0.01, 0.015}) {
      double[] truth = {0.14, 0.33, 1.79, skull, 0.33};
      Matrix plain = gain(whole, truth, 1.5, electrodes, anywhere);
      Matrix holed = gain(drilled, truth, 1.5, electrodes, under);
      System.out.printf(
          "True skull %.3f S/m. No hole: BEM %s, FEM %s. Under a hole: BEM %s, FEM without it %s,"
              + " with it %s%n",
          skull,
          errors(plain, anywhere, boundary, closed.sources()),
          errors(plain, anywhere, closed.gain(), closed.sources()),
          errors(holed, under, boundary, closed.sources()),
          errors(holed, under, closed.gain(), closed.sources()),
          errors(holed, under, open, closed.sources()));
    }
  }

  private static Matrix gain(
      Volume labels,
      double[] conductivities,
      double elementMm,
      Points electrodes,
      SourceSpace sources) {
    return FiniteElements.of(labels, conductivities, elementMm, Monitor.SILENT)
        .eeg(electrodes, Monitor.SILENT)
        .of(
            sources,
            sources.normals().get(0).norm() > 0 ? Orientation.NORMAL : Orientation.FREE,
            Monitor.SILENT);
  }

  /** In grey matter, with any direction. */
  private static SourceSpace dipoles(Volume labels, Predicate<Vec3> where) {
    SplittableRandom random = new SplittableRandom(1);
    List<Vec3> places =
        random
            .ints(0, labels.grid().size())
            .filter(i -> labels.values()[i] == 4)
            .mapToObj(labels.grid()::position)
            .filter(where)
            .limit(DIPOLES)
            .toList();
    return SourceSpace.of(
        new Points(Frame.MRI, places),
        places.stream()
            .map(
                at ->
                    new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                        .unit())
            .toList());
  }

  /** The median and the 90th percentile of the distance to the grid's dipole that fits best. */
  private static String errors(Matrix data, SourceSpace truth, Matrix gain, SourceSpace grid) {
    Matrix reference =
        Matrix.of(data.rows(), data.rows(), (i, j) -> (i == j ? 1 : 0) - 1.0 / data.rows());
    Matrix seen = reference.times(gain);
    Matrix products = seen.transposedTimes(data);
    List<double[]> fits =
        Parallel.map(
            "",
            grid.size(),
            Monitor.SILENT,
            s -> {
              Matrix own = seen.columnRange(3 * s, 3 * s + 3);
              Matrix along = products.selectRows(3 * s, 3 * s + 1, 3 * s + 2);
              return along.transpose().rowDots(own.transposedTimes(own).solve(along).transpose());
            });
    double[] mm =
        IntStream.range(0, truth.size())
            .mapToDouble(
                k ->
                    grid.positions()
                        .get(
                            IntStream.range(0, grid.size())
                                .reduce((a, b) -> fits.get(b)[k] > fits.get(a)[k] ? b : a)
                                .orElseThrow())
                        .distance(truth.positions().get(k)))
            .toArray();
    return String.format("%.1f (%.1f)", Statistics.median(mm), Statistics.quantile(mm, 0.9));
  }
}
