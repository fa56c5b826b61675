package sulcus.inverse.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.inverse.Conditioning;
import sulcus.inverse.KeptFilter;
import sulcus.linalg.Matrix;
import sulcus.linalg.RowForms;
import sulcus.signal.Channel;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.RankSearch;
import sulcus.signal.internal.SampleSet;

/**
 * J = W V Gᵀ (G V Gᵀ + Φ)⁻¹ B, with its own V in each window. Where windows overlap their currents
 * are averaged, and outside them the nearest one applies. It keeps the variances and not the
 * kernels, so a new head position needs only a new {@link SourceModel}.
 */
public final class BayesianFilter implements KeptFilter {
  private final SourceModel model;
  private final List<TimeSpan> windows;
  private final Matrix variances;
  private final List<Extent> extents;
  private final CorticalSmoothing smoothing;
  private final Patterns patterns;
  private final double[] edges;
  private final Map<Integer, Matrix> precisions = new ConcurrentHashMap<>();

  BayesianFilter(
      SourceModel model,
      List<TimeSpan> windows,
      Matrix variances,
      List<Extent> extents,
      CorticalSmoothing smoothing,
      Patterns patterns) {
    if (windows.isEmpty()
        || variances.rows() != windows.size()
        || variances.columns() != model.variances()
        || !Arrays.stream(variances.data()).allMatch(v -> v >= 0 && Double.isFinite(v))) {
      throw new IllegalArgumentException(
          "Each window needs a variance for each source and artefact");
    }
    this.model = model;
    this.windows = List.copyOf(windows);
    this.variances = variances;
    this.extents = List.copyOf(extents);
    if (extents.stream()
        .anyMatch(
            extent ->
                extent.window() < 0
                    || extent.window() >= windows.size()
                    || model.components() > 1
                    || Arrays.stream(extent.sources())
                        .anyMatch(s -> s < 0 || s >= model.sources()))) {
      throw new IllegalArgumentException(
          "An extent needs one of the windows, and sources along their normals");
    }
    this.smoothing = smoothing;
    this.patterns = patterns;
    edges =
        windows.stream()
            .flatMapToDouble(w -> DoubleStream.of(w.from(), w.to()))
            .distinct()
            .sorted()
            .toArray();
    if (IntStream.range(0, edges.length - 1).anyMatch(piece -> windowsOf(piece).length == 0)) {
      throw new IllegalArgumentException("The windows must leave no gap");
    }
  }

  /** From what {@link #model}, {@link #windows} and {@link #variances} gave. */
  public static BayesianFilter of(
      SourceModel model, List<TimeSpan> windows, Matrix variances, Monitor monitor) {
    CorticalSmoothing smoothing = model.smoothing(monitor);
    return new BayesianFilter(
        model, windows, variances, List.of(), smoothing, model.patterns(smoothing));
  }

  /** The same with what {@link #extents} gave. */
  public BayesianFilter with(List<Extent> pieces) {
    return new BayesianFilter(model, windows, variances, pieces, smoothing, patterns);
  }

  /** The pieces of cortex that are active as one, beside the single sources. */
  public List<Extent> extents() {
    return extents;
  }

  /** The one that stands out most from the noise at the sensors. */
  public Optional<Extent> strongestExtent() {
    return extents.stream()
        .max(
            Comparator.comparingDouble(
                extent -> extent.variance() * Math.pow(whitenedField(extent).norm(), 2)));
  }

  public SourceModel model() {
    return model;
  }

  /** Each reaches half a step beyond its first and last sample. */
  public List<TimeSpan> windows() {
    return windows;
  }

  /** Windows × (sources, then the artefacts' moments), in (A·m)² for the model's noise. */
  public Matrix variances() {
    return variances;
  }

  /**
   * The same variances and noise for another head position, or for fewer channels.
   *
   * @param sensors channels of this filter, with the new data's projectors
   * @param leadField of the same sources, with a row for each of those channels
   * @param artifacts this filter's dipoles, as those channels see them
   */
  public BayesianFilter moved(
      Sensors sensors, LeadField leadField, @Nullable ArtifactDipoles artifacts) {
    SourceSpace other = leadField.sources();
    if (leadField.orientation() != model.leadField().orientation()
        || other.size() != sources().size()
        || other.positions().frame() != sources().positions().frame()
        || IntStream.range(0, other.size())
            .anyMatch(
                s ->
                    other.positions().get(s).distance(sources().positions().get(s)) > 0.01
                        || (components() == 1
                            && other.normals().get(s).dot(sources().normals().get(s)) < 0.999))) {
      throw new InputException(
          "‘lead field’ has other sources than the filter's "
              + sources().size()
              + " of "
              + Text.id(model.leadField().orientation())
              + " orientation. Compute it with the same ‘head’, ‘sources’ and ‘orientation’ as the"
              + " first.");
    }
    Matrix noise = model.noise().select(model.leadField().rowsOf(sensors.names()));
    // A channel without noise gets the same floor as in the fit.
    SampleSet none = new SampleSet(Matrix.zeros(sensors.size(), 0), 0);
    RankSearch search = new RankSearch(sensors, none, none, noise, Map.of());
    Matrix whitener =
        Conditioning.of(sensors.withProjectors(search.withProjectors(search.run())))
            .whiten(noise, Matrix.identity(noise.rows()))
            .whitener();
    SourceModel next =
        new SourceModel(leadField, noise, whitener, model.fwhmMm(), artifacts, model.loose());
    if (next.variances() != model.variances()) {
      throw new InputException(
          "The filter's artefact dipoles were fitted to both EEG and MEG, but ‘data’ has only one"
              + " of them. Run bayesian-inverse with ‘channels’.");
    }
    return new BayesianFilter(
        next, windows, variances, extents, smoothing, next.patterns(smoothing));
  }

  @Override
  public List<Channel> channels() {
    return model.leadField().channels();
  }

  @Override
  public SourceSpace sources() {
    return model.leadField().sources();
  }

  @Override
  public int components() {
    return model.components();
  }

  @Override
  public String quantity() {
    return "Current";
  }

  @Override
  public String unit() {
    return "A·m";
  }

  @Override
  public double[] changes() {
    return Arrays.copyOfRange(edges, 1, edges.length - 1);
  }

  @Override
  public Matrix kernel(int piece, int[] sources) {
    int[] support = smoothing.support(sources);
    Matrix kernel =
        model.currents(
            sources,
            smoothing.times(
                sources,
                support,
                unsmoothed(piece, support, patterns.rows(support), model.whitener())));
    addExtents(piece, sources, model.whitener(), kernel, 0);
    return kernel;
  }

  /** Adds their currents at some sources to the values, from a column on. */
  private void addExtents(int piece, int[] sources, Matrix whitened, Matrix values, int column) {
    int[] used = windowsOf(piece);
    for (Extent extent : extents) {
      if (Arrays.binarySearch(used, extent.window()) >= 0) {
        double[] course =
            precision(extent.window())
                .times(whitenedField(extent))
                .transposedTimes(whitened)
                .times(extent.variance() / used.length)
                .data();
        double[] shares = new double[model.sources()];
        IntStream.range(0, extent.sources().length)
            .forEach(k -> shares[extent.sources()[k]] = extent.shares()[k]);
        for (int i = 0; i < sources.length; i++) {
          for (int t = 0; t < course.length && shares[sources[i]] != 0; t++) {
            values.set(i, column + t, values.get(i, column + t) + shares[sources[i]] * course[t]);
          }
        }
      }
    }
  }

  private Matrix whitenedField(Extent extent) {
    return model.whitener().times(extent.field(model.leadField().gain()));
  }

  /** For one trial or an average this is far less work than the kernels. */
  @Override
  public Matrix apply(Matrix samples, TimeAxis times) {
    int[] all = IntStream.range(0, sources().size()).toArray();
    Matrix rows = patterns.rows(all);
    Matrix whitened = model.whitener().times(samples);
    Matrix z = Matrix.zeros(rows.rows(), times.count());
    List<TimeAxis.Range> runs = runs(times);
    Parallel.loop(
        runs.size(),
        r ->
            z.set(
                0,
                runs.get(r).from(),
                unsmoothed(
                    pieceAt(times.time(runs.get(r).from())), all, rows, runs.get(r).of(whitened))));
    Matrix currents = model.currents(all, smoothing.times(all, all, z));
    runs.forEach(
        run ->
            addExtents(
                pieceAt(times.time(run.from())), all, run.of(whitened), currents, run.from()));
    return currents;
  }

  /**
   * Turns channels × times into the artefact dipoles' moments × times, in A·m. An artefact that
   * also fills the baseline is part of Φ, and needs no variance of its own in the fit. So that it
   * shows here too, each moment is given the most variance that Φ could hide along its pattern.
   */
  public UnaryOperator<Matrix> artifactCourses(TimeAxis times) {
    if (model.artifacts() == null) {
      return samples -> Matrix.zeros(0, times.count());
    }
    int[] groups = IntStream.range(model.sources(), model.variances()).toArray();
    Matrix rows = patterns.rows(groups);
    double[] extra =
        Arrays.stream(rows.rowDots(rows)).map(power -> power > 0 ? 1 / power : 0).toArray();
    List<TimeAxis.Range> runs = runs(times);
    List<Matrix> kernels = new ArrayList<>();
    for (TimeAxis.Range run : runs) {
      int[] used = windowsOf(pieceAt(times.time(run.from())));
      Matrix sum = Matrix.zeros(groups.length, patterns.rank());
      for (int w : used) {
        // Gᵀ (Σ + G E Gᵀ)⁻¹ = (I + Gᵀ Σ⁻¹ G E)⁻¹ Gᵀ Σ⁻¹
        Matrix seen = rows.times(precision(w));
        Matrix damped =
            Matrix.identity(groups.length)
                .plus(seen.timesTransposed(rows).scaleColumns(extra))
                .solve(seen);
        sum.add(
            1.0 / used.length,
            damped.scaleRows(
                IntStream.range(0, groups.length)
                    .mapToDouble(m -> extra[m] + variances.get(w, groups[m]))
                    .toArray()));
      }
      kernels.add(sum.times(model.whitener()));
    }
    return samples -> {
      Matrix courses = Matrix.zeros(groups.length, times.count());
      for (int r = 0; r < runs.size(); r++) {
        courses.set(0, runs.get(r).from(), kernels.get(r).times(runs.get(r).of(samples)));
      }
      return courses;
    };
  }

  /** Z of some sources, whose patterns are {@code rows}, averaged over a piece's windows. */
  private Matrix unsmoothed(int piece, int[] sources, Matrix rows, Matrix whitened) {
    int[] used = windowsOf(piece);
    Matrix sum = Matrix.zeros(rows.rows(), whitened.columns());
    for (int w : used) {
      RowForms forms = patterns.forms();
      sum.add(
          1.0 / used.length,
          forms
              .product(rows, forms.product(precision(w), whitened))
              .scaleRows(patterns.spread(sources, variances.row(w))));
    }
    return sum;
  }

  private int[] windowsOf(int piece) {
    return IntStream.range(0, windows.size())
        .filter(
            w -> windows.get(w).from() <= edges[piece] && edges[piece + 1] <= windows.get(w).to())
        .toArray();
  }

  /** Σ⁻¹ of a window. */
  private Matrix precision(int window) {
    return precisions.computeIfAbsent(
        window,
        w -> {
          Matrix covariance = patterns.covariance(variances.row(w));
          extents.stream()
              .filter(extent -> extent.window() == w)
              .forEach(extent -> covariance.add(extent.variance(), whitenedField(extent).gram()));
          Matrix lower = patterns.forms().inverseRoot(covariance);
          return patterns.forms().product(lower.transpose(), lower);
        });
  }
}
