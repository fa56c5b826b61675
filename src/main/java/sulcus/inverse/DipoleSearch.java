package sulcus.inverse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.forward.ForwardModel;
import sulcus.forward.Orientation;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * Finds the dipoles that best explain whitened data Y ≈ Σ G(rₖ) uₖ sₖᵀ. The time courses s are
 * linear, and are projected out (Golub and Pereyra, 1973), which leaves each dipole's place r and
 * direction u to search for.
 */
final class DipoleSearch {
  /** Dipoles stay this far inside the inner skull, nearer to which a BEM's gains are unsure. */
  private static final double MARGIN_MM = 2;

  private static final double GRID_MM = 12;
  private static final double DIFFERENCE_MM = 0.1;
  private static final double LONGEST_STEP_MM = 15;
  private static final int STARTS = 3;
  private static final double STARTS_APART_MM = 30;
  private static final int MOST_STEPS = 100;
  private static final int MOST_ROUNDS = 4;

  /** A step that promises less than this share of the residual's power is not taken. */
  private static final double SETTLED = 1e-6;

  /** Three for the place, and two for the direction. */
  private static final int PARAMETERS = 5;

  private static final List<Vec3> AXES = List.of(Vec3.X, Vec3.Y, Vec3.Z);

  /** A place with its whitened gain, 3 × rank, and a direction. */
  record Source(Vec3 position, Matrix gain, Vec3 direction) {
    Matrix map() {
      return row(direction).times(gain);
    }
  }

  /**
   * Sources with their best time courses.
   *
   * @param basis orthonormal rows that span the sources' maps
   * @param courses sources × samples
   * @param residual rank × samples
   */
  record State(List<Source> sources, Matrix basis, Matrix courses, Matrix residual, double cost) {}

  private record Start(Source source, double explained) {}

  private final ForwardModel model;
  private final Matrix whitener;
  private final ToDoubleFunction<Vec3> depth;
  private final boolean tangential;
  private final List<Vec3> grid;
  private final List<Matrix> gridGains;

  DipoleSearch(ForwardModel model, Matrix whitener, Monitor monitor) {
    this.model = model;
    this.whitener = whitener;
    depth = Enclosure.depth(model.head());
    tangential = model.channels().stream().allMatch(c -> c.type().isMeg());
    List<Vec3> bounds =
        (model.head() instanceof SphericalHead spheres
                ? spheres.brain().mesh(2)
                : ((SurfaceHead) model.head()).innerSkull())
            .vertices()
            .list();
    Vec3 centre = new Points(model.head().frame(), bounds).centroid();
    double reach = bounds.stream().mapToDouble(centre::distance).max().orElseThrow();
    // Half a step off the centre, where MEG in a sphere sees nothing.
    double spacing = Math.min(GRID_MM, reach / 5);
    Vec3 half = new Vec3(1, 1, 1).times(spacing * (Math.floor(reach / spacing) + 0.5));
    Grid box = Grid.covering(centre.minus(half), centre.plus(half), spacing);
    grid =
        IntStream.range(0, box.size())
            .mapToObj(box::position)
            .filter(p -> p.distance(centre) < reach && depth.applyAsDouble(p) > 2 * MARGIN_MM)
            .toList();
    if (grid.isEmpty()) {
      throw new InputException(
          "‘head’ has no room for a dipole inside its inner skull. Check that it is in mm.");
    }
    gridGains = gains(grid, monitor);
  }

  private static Matrix row(Vec3 vector) {
    return Matrix.wrap(1, 3, vector.toArray());
  }

  private List<Matrix> gains(List<Vec3> places, Monitor monitor) {
    Matrix all =
        whitener
            .times(
                model
                    .gain()
                    .of(
                        SourceSpace.of(
                            new Points(model.head().frame(), places),
                            Collections.nCopies(places.size(), Vec3.Z)),
                        Orientation.FREE,
                        monitor))
            .transpose();
    return IntStream.range(0, places.size())
        .mapToObj(p -> all.selectRows(3 * p, 3 * p + 1, 3 * p + 2))
        .map(gain -> tangential ? seen(gain).times(gain) : gain)
        .toList();
  }

  /**
   * Projects onto the directions that are fitted. MEG alone hardly sees the third, and would fill
   * it with noise.
   */
  private Matrix seen(Matrix gain) {
    return tangential ? gain.gram().eigen().leading(2).vectors().gram() : Matrix.identity(3);
  }

  private Source source(Vec3 position, Matrix gain, Vec3 direction) {
    return new Source(position, gain, Vec3.of(seen(gain).times(direction.toArray()), 0).unit());
  }

  /** Rows W with W A Wᵀ = I, over the directions in which A is not lost in rounding. */
  private static Matrix inverseRoot(Matrix gram, double scale) {
    Eigen eigen = gram.eigen();
    return eigen.scaledVectors(v -> v > 1e-10 * scale ? 1 / Math.sqrt(v) : 0).transpose();
  }

  private State state(List<Source> sources, Matrix data) {
    Matrix maps = Matrix.zeros(Math.max(1, sources.size()), data.rows());
    for (int k = 0; k < sources.size(); k++) {
      maps.set(k, 0, sources.get(k).map());
    }
    Matrix gram = maps.gram();
    Matrix root = inverseRoot(gram, gram.trace());
    Matrix basis = root.times(maps);
    Matrix shares = basis.times(data);
    Matrix residual = data.minus(basis.transposedTimes(shares));
    return new State(
        sources, basis, root.transposedTimes(shares), residual, Math.pow(residual.norm(), 2));
  }

  /**
   * Adds one dipole after another, then seeks each anew beside the others until none finds a better
   * place.
   */
  State fit(Matrix data, int count, Monitor monitor) {
    // Only Y Yᵀ matters to the search, so a long range need have no more columns than rows.
    Matrix compact =
        data.columns() > data.rows()
            ? data.gram().eigen().scaledVectors(v -> Math.sqrt(Math.max(v, 0)))
            : data;
    State best = state(List.of(), compact);
    for (int k = 0; k < count; k++) {
      best = extended(best.sources(), compact, monitor);
    }
    for (int round = 0; count > 1 && round < MOST_ROUNDS; round++) {
      State before = best;
      for (int k = 0; k < count; k++) {
        List<Source> others = new ArrayList<>(best.sources());
        Source sought = others.remove(0);
        State again = extended(others, compact, monitor);
        others.add(sought);
        best = again.cost() < best.cost() ? again : state(others, compact);
      }
      if (best.cost() > (1 - 1e-4) * before.cost()) {
        break;
      }
    }
    return state(best.sources(), data);
  }

  /** The best fit with one more dipole, from the best points of the grid that lie well apart. */
  private State extended(List<Source> others, Matrix data, Monitor monitor) {
    State rest = state(others, data);
    List<Start> ranked =
        IntStream.range(0, grid.size())
            .mapToObj(p -> start(p, rest))
            .sorted(Comparator.comparingDouble(Start::explained).reversed())
            .toList();
    List<Source> starts = new ArrayList<>();
    for (int i = 0; i < ranked.size() / 4 + 1 && starts.size() < STARTS; i++) {
      Source start = ranked.get(i).source();
      // A lone dipole's fit is smooth, so that only the grid's local peaks lead to different
      // places.
      Stream<Source> rivals =
          others.isEmpty() ? ranked.stream().limit(i).map(Start::source) : starts.stream();
      if (rivals.allMatch(s -> s.position().distance(start.position()) > STARTS_APART_MM)) {
        starts.add(start);
      }
    }
    return starts.stream()
        .map(
            start ->
                refined(
                    state(Stream.concat(others.stream(), Stream.of(start)).toList(), data),
                    data,
                    monitor))
        .min(Comparator.comparingDouble(State::cost))
        .orElseThrow();
  }

  private Start start(int point, State rest) {
    Matrix gain = gridGains.get(point);
    Matrix root = inverseRoot(beside(gain, rest).gram(), Math.pow(gain.norm(), 2));
    Eigen best = root.sandwich(gain.times(rest.residual()).gram()).eigen();
    return new Start(
        new Source(
            grid.get(point),
            gain,
            Vec3.of(root.transposedTimes(best.vectors()).column(0), 0).unit()),
        best.values()[0]);
  }

  /** What the state's own maps leave of some rows. */
  private static Matrix beside(Matrix maps, State state) {
    return maps.minus(maps.timesTransposed(state.basis()).times(state.basis()));
  }

  /**
   * Levenberg–Marquardt with Kaufman's Jacobian. It is written out because the directions'
   * coordinates change with each step, and the steps must slide along the skull.
   */
  private State refined(State start, Matrix data, Monitor monitor) {
    State state = start;
    double damping = 1e-3;
    for (int step = 0; step < MOST_STEPS; step++) {
      monitor.quiet().step("Fitting dipoles", step, MOST_STEPS);
      Matrix slopes = slopes(state);
      Matrix pull = slopes.times(state.residual()).timesTransposed(state.courses());
      Matrix gradient = Matrix.of(slopes.rows(), 1, (p, j) -> pull.get(p, p / PARAMETERS));
      hold(state, slopes, gradient);
      Matrix information = information(state, slopes);
      State next;
      do {
        Matrix move = inverse(information, damping).times(gradient);
        if (!(move.transposedTimes(gradient).get(0, 0) > SETTLED * state.cost())) {
          return state;
        }
        next = state(moved(state, move.data()), data);
        damping = next.cost() < state.cost() ? Math.max(1e-8, damping / 10) : damping * 10;
      } while (!(next.cost() < state.cost()));
      state = next;
    }
    return state;
  }

  /** Takes the outward move from each dipole that presses against the skull. */
  private void hold(State state, Matrix slopes, Matrix gradient) {
    for (int k = 0; k < state.sources().size(); k++) {
      Vec3 position = state.sources().get(k).position();
      int first = PARAMETERS * k;
      if (atBoundary(position) && Vec3.of(gradient.data(), first).dot(inward(position)) < 0) {
        Matrix along = Matrix.identity(3).minus(row(inward(position)).transpose().gram());
        slopes.set(first, 0, along.times(slopes.selectRows(first, first + 1, first + 2)));
        gradient.set(first, 0, along.times(gradient.selectRows(first, first + 1, first + 2)));
      }
    }
  }

  boolean atBoundary(Vec3 position) {
    return depth.applyAsDouble(position) < MARGIN_MM + DIFFERENCE_MM;
  }

  private Vec3 inward(Vec3 position) {
    return Vec3.of(
            AXES.stream()
                .mapToDouble(
                    axis ->
                        depth.applyAsDouble(position.plus(axis))
                            - depth.applyAsDouble(position.minus(axis)))
                .toArray(),
            0)
        .unit();
  }

  /** The two ways to turn a source; with MEG alone the second is silent. */
  private List<Vec3> turns(Source source) {
    Vec3 direction = source.direction();
    Vec3 aside =
        tangential
            ? Vec3.of(source.gain().gram().eigen().vectors().column(2), 0)
            : Math.abs(direction.x()) < 0.7 ? Vec3.X : Vec3.Y;
    Vec3 first = direction.cross(aside).unit();
    return List.of(first, tangential ? Vec3.ZERO : direction.cross(first));
  }

  /** Parameters × rank: how each source's map changes with each of its parameters. */
  private Matrix slopes(State state) {
    List<Matrix> near =
        gains(
            state.sources().stream()
                .flatMap(
                    s -> AXES.stream().map(axis -> s.position().plus(axis.times(DIFFERENCE_MM))))
                .toList(),
            Monitor.SILENT);
    Matrix slopes = Matrix.zeros(PARAMETERS * state.sources().size(), whitener.rows());
    for (int k = 0; k < state.sources().size(); k++) {
      Source source = state.sources().get(k);
      for (int axis = 0; axis < 3; axis++) {
        slopes.set(
            PARAMETERS * k + axis,
            0,
            row(source.direction())
                .times(near.get(3 * k + axis).minus(source.gain()))
                .times(1 / DIFFERENCE_MM));
      }
      List<Vec3> turns = turns(source);
      for (int turn = 0; turn < 2; turn++) {
        slopes.set(PARAMETERS * k + 3 + turn, 0, row(turns.get(turn)).times(source.gain()));
      }
    }
    return slopes;
  }

  /** Fisher's information on the parameters, with the time courses unknown. */
  private static Matrix information(State state, Matrix slopes) {
    Matrix maps = beside(slopes, state).gram();
    Matrix courses = state.courses().gram();
    return Matrix.of(
        maps.rows(),
        maps.rows(),
        (p, q) -> maps.get(p, q) * courses.get(p / PARAMETERS, q / PARAMETERS));
  }

  private static Matrix inverse(Matrix information, double damping) {
    double[] scales =
        Arrays.stream(information.diagonal()).map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toArray();
    return information
        .scaleRows(scales)
        .scaleColumns(scales)
        .eigen()
        .map(v -> 1 / (Math.max(v, 0) + damping))
        .scaleRows(scales)
        .scaleColumns(scales);
  }

  private List<Source> moved(State state, double[] step) {
    List<Source> sources = state.sources();
    double longest =
        IntStream.range(0, sources.size())
            .mapToDouble(k -> Vec3.of(step, PARAMETERS * k).norm())
            .max()
            .orElseThrow();
    double share = Math.min(1, LONGEST_STEP_MM / longest);
    List<Vec3> places =
        IntStream.range(0, sources.size())
            .mapToObj(
                k -> inside(sources.get(k).position(), Vec3.of(step, PARAMETERS * k).times(share)))
            .toList();
    List<Matrix> gains = gains(places, Monitor.SILENT);
    return IntStream.range(0, sources.size())
        .mapToObj(
            k -> {
              List<Vec3> turns = turns(sources.get(k));
              Vec3 turn =
                  turns
                      .get(0)
                      .times(step[PARAMETERS * k + 3])
                      .plus(turns.get(1).times(step[PARAMETERS * k + 4]));
              return source(
                  places.get(k), gains.get(k), sources.get(k).direction().plus(turn.times(share)));
            })
        .toList();
  }

  private Vec3 inside(Vec3 from, Vec3 step) {
    Vec3 place = from.plus(step);
    for (int attempt = 0; attempt < 5; attempt++) {
      double lacking = MARGIN_MM - depth.applyAsDouble(place);
      if (lacking < 1e-3) {
        return place;
      }
      place = place.plus(inward(place).times(lacking));
    }
    return from;
  }

  /** The covariance of each source's position, for noise that is white in space and time. */
  List<Matrix> covariances(State state) {
    Matrix all = inverse(information(state, slopes(state)), 1e-12);
    return IntStream.range(0, state.sources().size())
        .mapToObj(k -> all.select(PARAMETERS * k, PARAMETERS * k + 1, PARAMETERS * k + 2))
        .toList();
  }
}
