package sulcus.signal.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.Cache;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Rank;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.internal.FastIca;

/** Finds the components of the EEG and MEG that carry blinks and heartbeats. */
public final class ArtifactSearch {
  private static final double SECONDS = 600;
  private static final double SHOWN_SECONDS = 8;

  /** Two eyes that blink and roll, or the heart's turning dipole, need no more patterns. */
  private static final int PATTERNS_PER_ARTIFACT = 4;

  /**
   * Added to the background, as a share of its mean variance, so that weak directions are not
   * relied on.
   */
  private static final double LOADING = 0.003;

  /** How often blinks are sought again behind the components found so far. */
  private static final int SECOND_LOOKS = 2;

  /**
   * Of dozens of independent components some are active in blinks by chance, so the bar is higher.
   */
  private static final double LEAST_ICA_SCORE = 5;

  private static final double LEAST_ICA_SHARE = 0.03;

  /** How much further than the blinks themselves a pattern of theirs may spread. */
  private static final double MOST_EXTRA_SPREAD = 0.6;

  private static final int MOST_ICA_SAMPLES = 40_000;

  private final Sensors sensors;
  private final Matrix data;

  /** The data in the band of blinks, where there are blinks. */
  private final Matrix slow;

  private final double rateHz;
  private final Map<Artifact, Occurrences> found = new EnumMap<>(Artifact.class);
  private final Map<Artifact, Integer> counts = new EnumMap<>(Artifact.class);
  private final Map<String, String> reasons = new LinkedHashMap<>();
  private final Monitor monitor;

  /** Each artifact comes with the rows that show it; with none, they are chosen. */
  public ArtifactSearch(Recording recording, Map<Artifact, int[]> artifacts, Monitor monitor) {
    this.monitor = monitor;
    sensors = recording.sensors();
    Excerpt excerpt = new Excerpt(recording, SECONDS, monitor).required("‘artifacts’");
    rateHz = excerpt.rateHz();
    artifacts.forEach(
        (artifact, rows) -> {
          Occurrences all = Occurrences.find(artifact, sensors, rows, excerpt);
          counts.put(artifact, all.peaks().size());
          monitor.note(
              "Found "
                  + all.peaks().size()
                  + " "
                  + Text.id(artifact)
                  + " in "
                  + Text.number(excerpt.length() / rateHz, 3)
                  + " s of "
                  + all.witness().name()
                  + ".");
          if (all.enough()) {
            found.put(artifact, all);
          }
        });
    Occurrences blinks = found.get(Artifact.BLINKS);
    if (blinks != null && !leavesRoom(blinks)) {
      throw new InputException(
          "The recording has too little time between blinks to tell them from the brain's signals."
              + " Check ‘EOG channel’, or give a longer recording.");
    }
    data = excerpt.channels();
    slow = blinks == null ? data : excerpt.channels(Artifact.BLINKS.band());
  }

  private boolean leavesRoom(Occurrences blinks) {
    return blinks.between().length >= 4 * sensors.size();
  }

  /** How many of each artifact were seen. */
  public Map<Artifact, Integer> counts() {
    return Collections.unmodifiableMap(counts);
  }

  /** Why each component of the latest search is suspect or not, in words, by its name. */
  public Map<String, String> reasons() {
    return Map.copyOf(reasons);
  }

  /** For each artifact, the patterns whose power in it most exceeds their power between blinks. */
  public List<Decomposition> byProjection() {
    return perType(Search::byProjection);
  }

  /** Independent components of at most {@code size} principal ones, the strongest first. */
  public List<Decomposition> byIca(int size, long seed) {
    return perType(search -> search.byIca(size, seed));
  }

  private List<Decomposition> perType(Function<Search, Decomposition> method) {
    reasons.clear();
    List<Decomposition> results =
        Arrays.stream(ChannelType.values())
            .filter(
                type ->
                    type.isBrain()
                        && sensors.good(type).length >= 4
                        && data.selectRows(sensors.good(type)).maxAbs() > 0)
            .map(type -> method.apply(new Search(type)))
            .toList();
    if (results.isEmpty()) {
      throw new InputException(
          "‘artifacts’ needs at least four good EEG or MEG channels of one type. Leave it out, or"
              + " check the channels' types.");
    }
    return results;
  }

  private static Eigen moment(Matrix signals) {
    return signals.gram().times(1.0 / signals.columns()).eigen();
  }

  private static Matrix whitener(Eigen space) {
    return space.scaledVectors(v -> 1 / Math.sqrt(v)).transpose();
  }

  /** The search among the sensors of one type. */
  private final class Search {
    private final ChannelType type;
    private final Matrix own;
    private final Matrix ownSlow;
    private final Map<Integer, Map<Artifact, Double>> scores = new HashMap<>();
    private final Map<Artifact, BitSet> suspects = new EnumMap<>(Artifact.class);
    private final Map<Artifact, Double> bars = new EnumMap<>(Artifact.class);
    private int[] quiet = IntStream.range(0, data.columns()).toArray();

    Search(ChannelType type) {
      this.type = type;
      own = data.selectRows(sensors.good(type));
      ownSlow = slow.selectRows(sensors.good(type));
    }

    Decomposition byProjection() {
      int each = Math.min(PATTERNS_PER_ARTIFACT, own.rows() / 4);
      List<Occurrences> sought = new ArrayList<>();
      Occurrences blinks = found.get(Artifact.BLINKS);
      if (blinks != null) {
        quiet = blinks.between();
        for (int look = 1; look <= SECOND_LOOKS; look++) {
          Matrix whitener = whitener(background());
          Occurrences more =
              blinks.and(
                  blinks.behind(
                      strongest(blinks, whitener, Math.min(look, each))
                          .times(whitener)
                          .times(ownSlow)));
          blinks = leavesRoom(more) ? more : blinks;
          quiet = blinks.between();
        }
        sought.add(blinks);
      }
      heartbeats().ifPresent(sought::add);
      Eigen space = background();
      Matrix whitener = whitener(space);
      Matrix directions = Matrix.zeros(sought.size() * each, own.rows());
      for (int i = 0; i < sought.size(); i++) {
        Occurrences occurrences = sought.get(i);
        Matrix best = strongest(occurrences, whitener, each);
        directions.set(i * each, 0, best);
        double[] values =
            occurrences.scores(best.times(whitener).times(showing(occurrences)), quiet);
        for (int k = 0; k < each; k++) {
          judge(i * each + k, occurrences, values[k], occurrences.limit(own.rows()), true);
        }
      }
      // These patterns are mixtures, so one strong sensor far away says little.
      return described(space, directions, far -> far.norm() / Math.sqrt(far.rows()));
    }

    private Eigen background() {
      Eigen moment = moment(own.selectColumns(quiet));
      double loading = LOADING * Arrays.stream(moment.values()).average().orElseThrow();
      return new Eigen(
          Arrays.stream(moment.values()).map(v -> Math.max(v, 0) + loading).toArray(),
          moment.vectors());
    }

    private Matrix showing(Occurrences occurrences) {
      return occurrences.artifact() == Artifact.BLINKS ? ownSlow : own;
    }

    private Matrix strongest(Occurrences occurrences, Matrix whitener, int count) {
      return moment(whitener.times(occurrences.of(showing(occurrences))))
          .leading(count)
          .vectors()
          .transpose();
    }

    /** Those clear of blinks, which would swamp their average. */
    private Optional<Occurrences> heartbeats() {
      return Optional.ofNullable(found.get(Artifact.HEARTBEATS))
          .map(beats -> beats.among(quiet))
          .filter(Occurrences::enough);
    }

    Decomposition byIca(int size, long seed) {
      int stride = (own.columns() - 1) / MOST_ICA_SAMPLES + 1;
      Matrix fewer =
          own.selectColumns(
              IntStream.range(0, own.columns() / stride).map(t -> t * stride).toArray());
      Eigen all = moment(fewer);
      Eigen space = all.leading(Math.min(size, Rank.of(all)));
      Matrix rotation =
          FastIca.rotation(whitener(space).times(fewer), seed, Cache.ofUser(), monitor);
      double[] powers = rotation.scaleColumns(space.values()).rowDots(rotation);
      Matrix directions =
          rotation.selectRows(
              IntStream.range(0, powers.length)
                  .boxed()
                  .sorted(Comparator.comparingDouble(k -> -powers[k]))
                  .mapToInt(k -> k)
                  .toArray());
      Matrix filters = directions.times(whitener(space));
      Optional.ofNullable(found.get(Artifact.BLINKS))
          .ifPresent(blinks -> pickBlinks(blinks, filters.times(ownSlow)));
      heartbeats()
          .ifPresent(
              beats -> {
                double[] values = beats.scores(filters.times(own), quiet);
                for (int k = 0; k < values.length; k++) {
                  judge(k, beats, values[k], beats.limit(1), true);
                }
              });
      return described(space, directions, Matrix::maxAbs);
    }

    private void pickBlinks(Occurrences first, Matrix courses) {
      Occurrences all = first;
      Occurrences latest = first;
      for (int look = 0; look <= SECOND_LOOKS && latest.enough() && leavesRoom(all); look++) {
        quiet = all.between();
        double[] values = latest.scores(courses, quiet);
        for (int k = 0; k < values.length; k++) {
          judge(
              k,
              latest,
              values[k],
              LEAST_ICA_SCORE,
              values[k] > LEAST_ICA_SCORE
                  && Math.abs(latest.share(courses.selectRows(k))) > LEAST_ICA_SHARE);
        }
        if (suspects(Artifact.BLINKS).isEmpty()) {
          return;
        }
        latest = first.behind(courses.selectRows(suspects(Artifact.BLINKS).stream().toArray()));
        all = all.and(latest);
      }
    }

    private void judge(
        int component, Occurrences occurrences, double score, double bar, boolean matters) {
      bars.put(occurrences.artifact(), bar);
      scores
          .computeIfAbsent(component, k -> new EnumMap<>(Artifact.class))
          .merge(occurrences.artifact(), score, Math::max);
      if (score > bar && matters) {
        suspects(occurrences.artifact()).set(component);
      }
    }

    private BitSet suspects(Artifact artifact) {
      return suspects.computeIfAbsent(artifact, a -> new BitSet());
    }

    /**
     * Blinks fade with distance from the eyes. A pattern that is strong on the half of the sensors
     * that they reach least belongs to the brain or to the reference, however it moves with them.
     */
    private boolean staysNearTheEyes(double[] pattern, ToDoubleFunction<Matrix> strength) {
      double[] blink = ownSlow.times(Objects.requireNonNull(found.get(Artifact.BLINKS)).trace());
      // An electrode's zero depends on the reference, so there the far side is the lowest.
      double sign =
          Math.signum(
              Arrays.stream(blink).max().orElseThrow()
                  + Arrays.stream(blink).min().orElseThrow()
                  - 2 * Statistics.median(blink));
      double[] reach =
          Arrays.stream(blink).map(v -> type == ChannelType.EEG ? sign * v : Math.abs(v)).toArray();
      double middle = Statistics.median(reach);
      int[] far = IntStream.range(0, reach.length).filter(c -> reach[c] <= middle).toArray();
      ToDoubleFunction<double[]> spread =
          values -> {
            Matrix column = Matrix.wrap(values.length, 1, values);
            return strength.applyAsDouble(column.selectRows(far)) / column.maxAbs();
          };
      return spread.applyAsDouble(pattern) < spread.applyAsDouble(blink) + MOST_EXTRA_SPREAD;
    }

    private String reason(int k, boolean ocular) {
      return counts.keySet().stream()
          .map(
              artifact -> {
                Double score = scores.getOrDefault(k, Map.of()).get(artifact);
                if (score == null) {
                  return bars.containsKey(artifact)
                      ? ""
                      : "Too few " + Text.id(artifact) + " were found to score it.";
                }
                double bar = bars.getOrDefault(artifact, 0.0);
                String power =
                    "Its power in "
                        + Text.id(artifact)
                        + " is "
                        + Text.number(score, 2)
                        + " times that elsewhere";
                if (score <= bar) {
                  return power + ", under the bar of " + Text.number(bar, 2) + ".";
                }
                return power
                    + ", over the bar of "
                    + Text.number(bar, 2)
                    + (artifact == Artifact.HEARTBEATS
                        ? "."
                        : ocular
                            ? ", and its map fades away from the eyes."
                            : suspects(artifact).get(k)
                                ? ", but its map reaches far from the eyes."
                                : ", but it makes up little of their height.");
              })
          .filter(sentence -> !sentence.isEmpty())
          .collect(Collectors.joining(" "));
    }

    private Decomposition described(
        Eigen space, Matrix directions, ToDoubleFunction<Matrix> strength) {
      Matrix colourer = space.scaledVectors(Math::sqrt);
      int shown = (int) Math.min(own.columns(), SHOWN_SECONDS * rateHz);
      int middle =
          found.values().stream()
              .findFirst()
              .map(o -> o.peaks().get(o.peaks().size() / 2))
              .orElse(0);
      int from = Math.max(0, Math.min(own.columns() - shown, middle - shown / 2));
      Matrix white = whitener(space).times(own.columnRange(from, from + shown));
      List<Component> components = new ArrayList<>();
      for (int k = 0; k < directions.rows(); k++) {
        // The sign is free; the pattern's largest entry is made positive.
        DoubleSummaryStatistics range =
            Arrays.stream(colourer.times(directions.row(k))).summaryStatistics();
        if (range.getMax() < -range.getMin()) {
          directions.set(k, 0, directions.selectRows(k).times(-1));
        }
        double[] pattern = colourer.times(directions.row(k));
        boolean ocular = suspects(Artifact.BLINKS).get(k) && staysNearTheEyes(pattern, strength);
        boolean suspect = suspects(Artifact.HEARTBEATS).get(k) || ocular;
        reasons.put(Text.id(type) + (k + 1), reason(k, ocular));
        components.add(
            new Component(
                Text.id(type) + (k + 1),
                pattern,
                directions.selectRows(k).times(white).data(),
                scores.getOrDefault(k, Map.of()),
                suspect));
      }
      return new Decomposition(
          type, sensors.good(type), whitener(space), directions, components, rateHz);
    }
  }
}
