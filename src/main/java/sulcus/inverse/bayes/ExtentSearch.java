package sulcus.inverse.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Points;
import sulcus.linalg.Matrix;

/**
 * Gives a window's strong, event-locked sources an extent. The variances' fit explains a wide patch
 * by a few points with one time course, and the head model's error by weak points with that course
 * too. So points are gathered into groups, and each group is replaced by the mean of the discs that
 * could make its field.
 */
final class ExtentSearch {
  private static final double GROUP_MM = 35;

  /** The share of a point's power that lies in a time course which it follows. */
  private static final double FOLLOWS = 0.7;

  /**
   * A group under this share of the strongest one's power gets no extent, since it would be fitted
   * to that one's model error.
   */
  private static final double OWN_SOURCE = 0.1;

  /** The points stay where discs would miss more than this share of the power that they make. */
  private static final double MOST_LOST = 0.25;

  private static final double NEGLIGIBLE = 1e-5;
  private static final int MOST_GROUPS = 6;
  private static final int ROUNDS = 3;

  /** A group's power in the average must be this many times what noise gives one pattern. */
  private static final double ABOVE_NOISE = 8;

  /**
   * Points near each other that share a time course.
   *
   * @param course a unit vector over the average's samples
   */
  private record Group(int seed, int[] members, Matrix course, Matrix field) {
    double power() {
      return Math.pow(field.norm(), 2);
    }
  }

  /** Extents, and the whitened data that they make. */
  private record Replacement(List<Extent> extents, Matrix made) {}

  private final Patterns patterns;
  private final Matrix fields;
  private final Points places;
  private final Discs discs;
  private final double[] shape;
  private final boolean withMeg;
  private final double[] prior;

  /**
   * Searches discs of up to a radius.
   *
   * @param shape each source's prior variance over an inactive one's
   * @param prior each variance's prior value
   */
  ExtentSearch(
      SourceModel model, Patterns patterns, double radiusMm, double[] shape, double[] prior) {
    this.patterns = patterns;
    this.shape = shape;
    withMeg = model.leadField().channels().stream().anyMatch(channel -> channel.type().isMeg());
    this.prior = prior;
    fields = model.leadField().gain().transposedTimes(model.whitener().transpose());
    places = model.leadField().sources().positions();
    discs = new Discs(model.leadField().sources(), fields, radiusMm);
  }

  /**
   * Every window's extents. Lowers the variances, windows × groups, of the points that they
   * replace.
   *
   * @param noise the variance of the average's whitened noise
   * @param fitted what the variances were fitted to
   */
  List<Extent> find(
      Matrix variances,
      List<WindowFit> fits,
      List<Observed> averages,
      double noise,
      List<Observed> fitted,
      Monitor monitor) {
    return Parallel.map(
            "Finding the sources' extents",
            fits.size(),
            monitor,
            w -> {
              double[] own = variances.row(w);
              List<Extent> found =
                  find(w, own, fits.get(w).beta(), averages.get(w), noise, fitted.get(w));
              variances.set(w, 0, Matrix.wrap(1, own.length, own));
              return found;
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<Extent> find(
      int window,
      double[] variances,
      double beta,
      Observed average,
      double noise,
      Observed fitted) {
    Matrix lower = patterns.forms().inverseRoot(patterns.covariance(variances));
    Matrix precision = lower.transposedTimes(lower);
    double[] powers = patterns.powers();
    double greatest =
        IntStream.range(0, places.size())
            .mapToDouble(s -> variances[s] * powers[s])
            .max()
            .orElseThrow();
    int[] points =
        IntStream.range(0, variances.length)
            .filter(
                s ->
                    s >= places.size()
                        || (variances[s] > 2 * prior[s]
                            && variances[s] * powers[s] > NEGLIGIBLE * greatest))
            .toArray();
    if (points.length == 0) {
      return List.of();
    }
    Matrix rows = patterns.rows(points);
    Matrix kernel = rows.times(precision).scaleRows(patterns.spread(points, variances));
    Matrix currents = kernel.times(average.root());
    int[] outside =
        IntStream.range(0, points.length).filter(i -> points[i] >= places.size()).toArray();
    Matrix brain =
        outside.length == 0
            ? average.root()
            : average
                .root()
                .minus(rows.selectRows(outside).transposedTimes(currents.selectRows(outside)));
    List<Group> groups = new ArrayList<>();
    for (Group group : groups(points, rows, currents)) {
      double inTrials =
          Math.pow(
                  rows.selectRows(group.members)
                      .transposedTimes(kernel.selectRows(group.members).times(fitted.root()))
                      .norm(),
                  2)
              / fitted.samples();
      double locked =
          Math.pow(
                  Matrix.wrap(1, rows.columns(), group.field.times(1 / group.field.norm()).data())
                      .times(brain)
                      .norm(),
                  2)
              / average.samples();
      if (groups.size() < MOST_GROUPS
          && locked > ABOVE_NOISE * noise * (1 + 4.0 / average.samples())
          && locked > inTrials / 2
          && (groups.isEmpty() || group.power() > OWN_SOURCE * groups.get(0).power())) {
        groups.add(group);
      }
    }
    Replacement found = fit(window, groups, brain, noise, beta / average.samples());
    int[] replaced =
        IntStream.range(0, points.length - outside.length)
            .filter(
                i ->
                    followed(currents.selectRows(i), groups) > FOLLOWS
                        || groups.stream()
                            .anyMatch(group -> Arrays.binarySearch(group.members, i) >= 0))
            .toArray();
    if (found.extents.isEmpty()) {
      return List.of();
    }
    Matrix before = rows.selectRows(replaced).transposedTimes(currents.selectRows(replaced));
    if (before.minus(found.made).norm() > Math.sqrt(MOST_LOST) * before.norm()) {
      return List.of();
    }
    Arrays.stream(replaced).forEach(i -> variances[points[i]] = prior[points[i]]);
    return found.extents;
  }

  /** The share of a course's power that lies in the span of the groups' courses. */
  private static double followed(Matrix course, List<Group> groups) {
    if (groups.isEmpty() || course.norm() == 0) {
      return 0;
    }
    Matrix all =
        Matrix.of(groups.size(), course.columns(), (g, t) -> groups.get(g).course.get(0, t));
    return Math.pow(
        all.gram()
                .eigen()
                .map(v -> v > 0.01 ? 1 / Math.sqrt(v) : 0)
                .times(all)
                .timesTransposed(course)
                .norm()
            / course.norm(),
        2);
  }

  /** The strongest first. */
  private List<Group> groups(int[] points, Matrix rows, Matrix currents) {
    double[] sizes = currents.rowDots(currents);
    double[] gains = rows.rowDots(rows);
    List<Integer> left =
        new ArrayList<>(
            IntStream.range(0, points.length)
                .filter(i -> points[i] < places.size() && sizes[i] * gains[i] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -sizes[i] * gains[i]))
                .toList());
    List<Group> groups = new ArrayList<>();
    while (!left.isEmpty() && groups.size() < 4 * MOST_GROUPS) {
      int seed = left.get(0);
      double[] shared = currents.times(currents.row(seed));
      int[] members =
          left.stream()
              .filter(
                  i ->
                      places.get(points[i]).distance(places.get(points[seed])) <= GROUP_MM
                          && shared[i] * shared[i] > FOLLOWS * sizes[i] * sizes[seed])
              .mapToInt(i -> i)
              .sorted()
              .toArray();
      left.removeIf(i -> Arrays.binarySearch(members, i) >= 0);
      Matrix made = rows.selectRows(members).transposedTimes(currents.selectRows(members));
      Matrix course = made.transposedTimes(made).eigen().leading(1).vectors().transpose();
      groups.add(new Group(points[seed], members, course, made.timesTransposed(course)));
    }
    groups.sort(Comparator.comparingDouble(group -> -group.power()));
    return groups;
  }

  /**
   * Each group in turn is fitted to what the others leave; {@code perSquare} turns a sum of squares
   * into a variance.
   */
  private Replacement fit(
      int window, List<Group> groups, Matrix data, double noise, double perSquare) {
    List<Matrix> made =
        new ArrayList<>(groups.stream().map(group -> group.field.times(group.course)).toList());
    List<List<Discs.Nest>> nests =
        groups.stream().map(group -> discs.near(group.seed, GROUP_MM)).toList();
    Map<Integer, Extent> found = new TreeMap<>();
    for (int turn = 0; turn < (groups.size() == 1 ? 1 : ROUNDS) * groups.size(); turn++) {
      int g = turn % groups.size();
      if (nests.get(g).isEmpty()) {
        continue;
      }
      Matrix left = data.copy();
      IntStream.range(0, groups.size())
          .filter(other -> other != g)
          .forEach(other -> left.add(-1, made.get(other)));
      Matrix field = left.timesTransposed(groups.get(g).course);
      DiscPosterior posterior =
          new DiscPosterior(discs, nests.get(g), field.data(), noise, shape, withMeg);
      if (posterior.isEmpty()) {
        continue;
      }
      double area = posterior.areaMm2();
      double[] interval = posterior.intervalMm2();
      double[] currents = posterior.currents(area);
      double total = Arrays.stream(currents).map(Math::abs).sum();
      int[] sources =
          IntStream.range(0, currents.length)
              .filter(s -> Math.abs(currents[s]) > 1e-6 * total)
              .toArray();
      if (sources.length == 0) {
        continue;
      }
      double[] shares = Arrays.stream(sources).mapToDouble(s -> currents[s] / total).toArray();
      Matrix own =
          fields.selectRows(sources).transposedTimes(Matrix.wrap(shares.length, 1, shares));
      double moment = own.transposedTimes(field).get(0, 0) / Math.pow(own.norm(), 2);
      made.set(g, own.times(moment).times(groups.get(g).course));
      found.put(
          g,
          new Extent(
              window,
              perSquare * moment * moment,
              sources,
              shares,
              area,
              interval[0],
              interval[1]));
    }
    return new Replacement(
        List.copyOf(found.values()),
        made.stream().reduce(Matrix.zeros(data.rows(), data.columns()), Matrix::plus));
  }
}
