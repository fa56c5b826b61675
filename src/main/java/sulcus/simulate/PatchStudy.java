package sulcus.simulate;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.Gain;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.inverse.patch.Interval;
import sulcus.inverse.patch.ModelError;
import sulcus.inverse.patch.PatchFit;
import sulcus.linalg.Matrix;

/** The studies of the cortical patch: the paper's, and one of random patches. */
public final class PatchStudy {
  /** The skull as the paper counts it, with the scalp. */
  private static final double USUAL_SKULL_MM = 7.3;

  /** What the studies of a wrong skull allow for. */
  private static final double SKULL_FACTOR = 1.5;

  /** The errors of the paper's Table II, and its two sources of 44 triangles. */
  public enum Fault {
    NONE,
    UNCORRELATED,
    CORRELATED,
    ELECTRODES,
    SKULL,
    EVEN_DENSITY,
    UNEVEN_DENSITY
  }

  /**
   * A line of Table II.
   *
   * @param level in % of the signal, or in mm
   * @param logVariance the paper's least, greatest and mean logarithm of the residual variance
   * @param triangles the paper's least, greatest and mean number of triangles
   */
  public record Line(Fault fault, double level, List<Double> logVariance, List<Integer> triangles) {
    boolean isRandom() {
      return fault == Fault.UNCORRELATED || fault == Fault.CORRELATED || fault == Fault.ELECTRODES;
    }
  }

  /**
   * Table II as it is printed, but for the order of the two extremes at 2.5 % uncorrelated noise.
   */
  public static final List<Line> TABLE =
      List.of(
          new Line(Fault.NONE, 0, List.of(-2.793, -2.793, -2.793), List.of(120, 120, 120)),
          new Line(Fault.UNCORRELATED, 1, List.of(-0.995, -0.759, -0.913), List.of(114, 139, 126)),
          new Line(
              Fault.UNCORRELATED, 2.5, List.of(-0.191, -0.087, -0.145), List.of(103, 159, 132)),
          new Line(Fault.UNCORRELATED, 5, List.of(0.425, 0.5, 0.464), List.of(84, 160, 126)),
          new Line(Fault.CORRELATED, 1, List.of(-0.986, 0.09, -0.337), List.of(102, 157, 126)),
          new Line(Fault.CORRELATED, 2.5, List.of(-0.502, 0.883, 0.42), List.of(94, 172, 121)),
          new Line(Fault.CORRELATED, 5, List.of(0.035, 1.487, 1.015), List.of(61, 172, 117)),
          new Line(Fault.ELECTRODES, 5, List.of(0.544, 1.222, 0.861), List.of(30, 174, 140)),
          new Line(Fault.ELECTRODES, 10, List.of(1.152, 1.954, 1.48), List.of(15, 174, 72)),
          new Line(Fault.SKULL, 9.8, List.of(-0.761, -0.761, -0.761), List.of(149, 149, 149)),
          new Line(Fault.SKULL, 12.3, List.of(-0.329, -0.329, -0.329), List.of(173, 173, 173)),
          new Line(Fault.EVEN_DENSITY, 0, List.of(), List.of()),
          new Line(Fault.UNEVEN_DENSITY, 0, List.of(), List.of()));

  /** One data set's scores by both searches, and the course of the growth. */
  public record Run(
      PatchScene.Score growth, PatchScene.Score refined, double[] areasMm2, double[] residuals) {
    public PatchScene.Score of(CorticalPatch.Search search) {
      return search == CorticalPatch.Search.GROWTH ? growth : refined;
    }
  }

  private final PatchScene scene;
  private final long seed;

  public PatchStudy(PatchScene scene, long seed) {
    this.scene = scene;
    this.seed = seed;
  }

  /**
   * A line of the table, on the paper's scene. The refined search is told the size of each error,
   * but not its draw.
   */
  public List<Run> line(Line line, int draws, Monitor monitor) {
    SplittableRandom random = new SplittableRandom(seed * TABLE.size() + TABLE.indexOf(line));
    double[] density =
        switch (line.fault) {
          case EVEN_DENSITY, UNEVEN_DENSITY ->
              PaperSulcus.rings(line.fault == Fault.UNEVEN_DENSITY);
          default -> PaperSulcus.bothWalls();
        };
    ModelError error =
        new ModelError(
            line.fault == Fault.SKULL ? SKULL_FACTOR : 1,
            line.fault == Fault.ELECTRODES ? line.level : 0);
    List<SplittableRandom> own =
        Stream.generate(random::split).limit(line.isRandom() ? draws : 1).toList();
    return Parallel.map(
        "Fitting: " + Text.id(line.fault) + " " + Text.number(line.level),
        own.size(),
        monitor,
        d -> run(data(line, density, own.get(d)), density, error, monitor));
  }

  private PatchScene.Data data(Line line, double[] density, SplittableRandom random) {
    Matrix signal =
        scene.potentials(
            density,
            ConcentricSpheres.of(
                    PaperSulcus.head(line.fault == Fault.SKULL ? line.level - USUAL_SKULL_MM : 0))
                .eeg(
                    PatchScene.misplaced(
                        PaperSulcus.electrodes(),
                        line.fault == Fault.ELECTRODES ? line.level : 0,
                        random)));
    return line.fault == Fault.CORRELATED
        ? scene.withNoise(
            signal,
            line.level / 100,
            PatchScene.background(random),
            PatchScene.background(random),
            random)
        : scene.withNoise(signal, line.fault == Fault.UNCORRELATED ? line.level / 100 : 0, random);
  }

  /**
   * Random patches, whose areas are uniform in their logarithm, with white noise; {@code truth}
   * makes the data.
   */
  public List<Run> randomPatches(
      int count,
      Interval areaMm2,
      double noiseLevel,
      Gain truth,
      ModelError allowed,
      Monitor monitor) {
    List<SplittableRandom> own =
        Stream.generate(new SplittableRandom(seed)::split).limit(count).toList();
    return Parallel.map(
        "Fitting random patches",
        count,
        monitor,
        i -> {
          SplittableRandom random = own.get(i);
          double[] density =
              scene.randomPatch(
                  areaMm2.low() * Math.pow(areaMm2.high() / areaMm2.low(), random.nextDouble()),
                  random);
          return run(
              scene.withNoise(scene.potentials(density, truth), noiseLevel, random),
              density,
              allowed,
              monitor);
        });
  }

  /**
   * Each patch in a sulcus of its own, in the paper's head. In turn they are blocks over both
   * walls, blocks on one wall, and ragged ones of 30 to 400 mm².
   */
  public static List<Run> randomFolds(int count, double noiseLevel, long seed, Monitor monitor) {
    List<SplittableRandom> own =
        Stream.generate(new SplittableRandom(seed)::split).limit(count).toList();
    return Parallel.map(
        "Fitting patches in random sulci",
        count,
        monitor,
        i -> {
          SplittableRandom random = own.get(i);
          PatchScene fold =
              PatchScene.inPapersHead(
                  SourceSpace.on(Fold.random(random).mesh(), SourceSpace.Placement.TRIANGLES),
                  monitor.quiet());
          int top = random.nextInt(2, 6);
          int start = random.nextInt(4, 16);
          int across = start + random.nextInt(4);
          double[] density =
              switch (i % 3) {
                case 0 ->
                    Fold.union(
                        Fold.cells(top, 10, start, start + random.nextInt(8, 13)),
                        Fold.cells(10, random.nextInt(12, 15), across, across + 5));
                case 1 ->
                    Fold.cells(
                        top, top + random.nextInt(3, 6), start, start + random.nextInt(5, 14));
                default -> fold.randomPatch(30 * Math.pow(400.0 / 30, random.nextDouble()), random);
              };
          return new PatchStudy(fold, seed)
              .run(
                  fold.withNoise(
                      fold.potentials(density, PatchScene.paperGain()), noiseLevel, random),
                  density,
                  ModelError.NONE,
                  monitor);
        });
  }

  private Run run(PatchScene.Data data, double[] density, ModelError error, Monitor monitor) {
    PatchFit grown =
        scene.fit(data, CorticalPatch.Settings.of(CorticalPatch.Search.GROWTH), monitor.quiet());
    PatchFit refined =
        scene.fit(
            data,
            CorticalPatch.Settings.of(CorticalPatch.Search.REFINED).allowing(error),
            monitor.quiet());
    return new Run(
        scene.score(grown, density),
        scene.score(refined, density),
        grown.areasMm2(),
        grown.residuals());
  }
}
