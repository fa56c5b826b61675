package sulcus.forward.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.segment.Field;
import sulcus.core.Cache;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.Gain;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * A head's finite elements, solved once for each sensor. By reciprocity, the gradient of that
 * solution is the sensor's gain at any place.
 */
public final class Conduction {
  private static final int WIDTH = SparseRows.WIDTH;
  private static final int MOST_STEPS = 300;

  /** How far CSF and painted tissues count beside grey and white matter, in a dipole's stencil. */
  private static final double FLUID = 1e-3;

  private static final double OTHER = 1e-5;

  /** Fills in one column of a block of right-hand sides. */
  private interface Side {
    void of(int sensor, float[] block, int column);
  }

  private final Elements elements;
  private final Network network;
  private final Cache cache;
  private final int mostSteps;
  private final Transform toGrid;
  private final float[] trust;

  /** The elements that dipoles read, and each element's place among them. */
  private final int[] brain;

  private final int[] places;
  private @Nullable Solver solver;

  public Conduction(Tissues tissues, Cache cache, Monitor monitor) {
    this(tissues, cache, MOST_STEPS, monitor);
  }

  Conduction(Tissues tissues, Cache cache, int mostSteps, Monitor monitor) {
    this.cache = cache;
    this.mostSteps = mostSteps;
    elements = new Elements(tissues);
    network = new Network(elements, monitor);
    toGrid = elements.grid.toWorld().inverse();
    trust = Field.of(elements.grid, this::trust).values();
    brain = IntStream.range(0, trust.length).filter(e -> trust[e] > 0).toArray();
    places = new int[trust.length];
    IntStream.range(0, brain.length).forEach(k -> places[brain[k]] = k);
  }

  /** Pure elements count most, since the gradient breaks at a border. */
  private double trust(int element) {
    int main = elements.centre(element);
    double sum = 0;
    for (int corner = 0; corner < 8 && network.row(main) >= 0; corner++) {
      int label =
          elements.piece(element, corner) == main
              ? elements.tissues.labels()[elements.cube(element, corner)]
              : 0;
      sum +=
          label < Tissue.CSF.label()
              ? 0
              : label == Tissue.CSF.label()
                  ? Math.sqrt(FLUID)
                  : Tissues.isInside(label) ? 1 : Math.sqrt(OTHER);
    }
    return sum * sum / 64;
  }

  public int unknowns() {
    return network.size();
  }

  /** Whether a dipole can lie at a place. */
  public boolean holds(Vec3 place) {
    Vec3 at = toGrid.apply(place);
    return new Field(elements.grid, trust).volume().interpolate(at.x(), at.y(), at.z()) > 0;
  }

  /** In V per A·m, against the mean over the skin. */
  public Gain eeg(Points electrodes, Monitor monitor) {
    Skin skin = new Skin(elements, network);
    return gain(
        electrodes.size(),
        electrodes.toMatrix().data(),
        1e6,
        (e, block, column) -> skin.inject(electrodes.get(e), block, column),
        monitor);
  }

  /**
   * What coils see of the volume currents.
   *
   * @param shapes all the numbers that the coils' fields depend on
   * @param fields gives a coil's gain for dipoles along x, y and z at some places, with no
   *     conductor
   */
  public Gain meg(
      int coils, double[] shapes, BiFunction<Integer, Points, double[][]> fields, Monitor monitor) {
    int[] used = IntStream.range(0, trust.length).filter(e -> elements.centre(e) >= 0).toArray();
    int[] numbers = new int[trust.length];
    IntStream.range(0, used.length).forEach(k -> numbers[used[k]] = k);
    Points centres =
        new Points(Frame.MRI, Arrays.stream(used).mapToObj(elements.grid::position).toList());
    List<Vec3> steps = IntStream.range(0, 3).mapToObj(elements.grid::step).toList();
    return gain(
        coils,
        shapes,
        1,
        (coil, block, column) -> {
          double[][] field = fields.apply(coil, centres);
          network.forEachLink(
              (element, axis, from, to, conductance) -> {
                int a = numbers[element];
                int b = numbers[element + elements.step(axis)];
                float seen =
                    (float)
                        (conductance
                            / 2
                            * steps
                                .get(axis)
                                .dot(
                                    new Vec3(
                                        field[0][a] + field[0][b],
                                        field[1][a] + field[1][b],
                                        field[2][a] + field[2][b])));
                block[WIDTH * from + column] += seen;
                block[WIDTH * to + column] -= seen;
              });
        },
        monitor);
  }

  private Gain gain(int sensors, double[] description, double unit, Side side, Monitor monitor) {
    int blocks = (sensors + WIDTH - 1) / WIDTH;
    long bytes = (long) Float.BYTES * WIDTH * blocks * brain.length;
    Memory.require(
        bytes + (200.0 + 7.0 * Float.BYTES * WIDTH * Parallel.threads()) * unknowns(),
        "Finite elements for " + Text.count(sensors, "sensor"),
        "Give a larger ‘element size’");
    String key = key(description);
    monitor.step("Looking for the head's equations", 0, 1);
    List<float[]> solutions =
        cache
            .read(key, file -> Solutions.read(file, blocks, WIDTH * brain.length))
            .orElseGet(
                () -> {
                  Solver ready = solver(monitor);
                  List<float[]> solved =
                      Parallel.map(
                          "Solving for each sensor",
                          blocks,
                          monitor,
                          b -> {
                            float[] block = new float[WIDTH * unknowns()];
                            for (int sensor = WIDTH * b;
                                sensor < Math.min(sensors, WIDTH * (b + 1));
                                sensor++) {
                              side.of(sensor, block, sensor % WIDTH);
                            }
                            return inBrain(ready.solve(block, monitor.quiet()));
                          });
                  cache.write(key, bytes, file -> Solutions.write(file, solved));
                  return solved;
                });
    return new Gradients(sensors, solutions, unit);
  }

  private synchronized Solver solver(Monitor monitor) {
    if (solver == null) {
      solver = new Solver(network.matrix(), mostSteps, monitor);
    }
    return solver;
  }

  private float[] inBrain(float[] solution) {
    float[] kept = new float[WIDTH * brain.length];
    for (int k = 0; k < brain.length; k++) {
      System.arraycopy(
          solution, WIDTH * network.row(elements.centre(brain[k])), kept, WIDTH * k, WIDTH);
    }
    return kept;
  }

  private String key(double[] sensors) {
    Tissues tissues = elements.tissues;
    double[] packed = new double[tissues.labels().length / 4];
    ByteBuffer labels = ByteBuffer.wrap(tissues.labels());
    Arrays.setAll(packed, k -> labels.getInt(4 * k));
    return Cache.key(
        List.of(
            Conduction.class,
            Elements.class,
            Network.class,
            Skin.class,
            Stencil.class,
            Solver.class,
            Multigrid.class,
            SparseRows.class),
        List.of(
            packed,
            tissues.grid().corners().toMatrix().data(),
            tissues.sigma(),
            new double[] {tissues.barrier()},
            sensors));
  }

  /** The solutions' gradients at any sources. */
  private final class Gradients implements Gain {
    private final int sensors;
    private final List<float[]> solutions;
    private final double unit;

    Gradients(int sensors, List<float[]> solutions, double unit) {
      this.sensors = sensors;
      this.solutions = solutions;
      this.unit = unit;
    }

    @Override
    public int channels() {
      return sensors;
    }

    @Override
    public Matrix of(SourceSpace sources, Orientation orientation, Monitor monitor) {
      Frame.MRI.require(sources.positions().frame());
      Matrix gain = Matrix.zeros(sensors, sources.size() * orientation.components());
      Parallel.ranges(
          "Computing the lead field",
          sources.size(),
          256,
          monitor,
          (from, to) -> {
            for (int s = from; s < to; s++) {
              fill(gain, sources, s, orientation == Orientation.FREE);
            }
          });
      return gain;
    }

    private void fill(Matrix gain, SourceSpace sources, int s, boolean free) {
      Stencil stencil =
          Stencil.at(elements.grid, toGrid, sources.positions().get(s), e -> trust[e])
              .orElseThrow(
                  () ->
                      new InputException(
                          "Source "
                              + sources.indices()[s]
                              + " at "
                              + sources.positions().get(s)
                              + " lies outside the labels' brain. Give ‘sources’ in mm, in the"
                              + " head's frame."));
      for (int sensor = 0; sensor < sensors; sensor++) {
        float[] solution = solutions.get(sensor / WIDTH);
        Vec3 slope = Vec3.ZERO;
        for (int k = 0; k < stencil.elements().length; k++) {
          slope =
              slope.plus(
                  Vec3.of(stencil.weights(), 4 * k + 1)
                      .times(
                          unit * solution[WIDTH * places[stencil.elements()[k]] + sensor % WIDTH]));
        }
        for (int axis = 0; axis < (free ? 3 : 1); axis++) {
          gain.set(
              sensor,
              free ? 3 * s + axis : s,
              free ? slope.get(axis) : slope.dot(sources.normals().get(s)));
        }
      }
    }
  }
}
