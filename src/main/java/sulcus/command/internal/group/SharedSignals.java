package sulcus.command.internal.group;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import sulcus.anatomy.Sources;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.result.Manifest;
import sulcus.io.result.SpectralFiles;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.spectral.SignalSet;

/** The sensors or regions that everyone in a group has, and which of them touch. */
final class SharedSignals {
  /** Sensors touch within so many times the distance of their nearest. */
  private static final double NEAR = 1.6;

  /** Closer than this, two coils share a place. */
  private static final double SAME_MM = 3;

  private SharedSignals() {}

  /** As the first result has them. */
  static SignalSet of(Job job, List<String> results) {
    SignalSet first = signals(job, results.get(0));
    if (first.kind() == SignalSet.Kind.SOURCES) {
      return first;
    }
    int[] kept = IntStream.range(0, first.size()).toArray();
    for (String result : results) {
      SignalSet own = signals(job, result);
      int[] rows = rowsIn(first, own);
      kept = Arrays.stream(kept).filter(row -> rows[row] >= 0).toArray();
      if (own.kind() != first.kind() || 2 * kept.length <= first.size()) {
        throw InputException.in(
            job.path(result),
            "with it, under half of the first result's "
                + Text.id(first.kind())
                + " are left that everyone has. Give results of the same sensors or atlas, and"
                + " repair bad channels with preprocess.");
      }
    }
    SignalSet shared = first.select(kept);
    if (kept.length < first.size()) {
      job.note(
          "Left out, since someone lacks them: "
              + Text.list(
                  first.names().stream().filter(name -> !shared.names().contains(name)).toList())
              + ".");
    }
    return shared;
  }

  private static SignalSet signals(Job job, String result) {
    if (!SpectralFiles.holds(Manifest.read(job.path(result)))) {
      throw InputException.in(
          job.path(result),
          "it holds no spectra or links, as the first result does. Give results of one kind.");
    }
    return SpectralFiles.signals(job.path(result));
  }

  static int[] rowsIn(SignalSet wanted, SignalSet own) {
    return new ChannelNames(own.names()).indicesOf(wanted.names());
  }

  /** Regions are drawn on the first person's cortex. */
  static void recordHead(Job job, String result) {
    job.result("head", Manifest.read(job.path(result)).figureGroup("head"));
  }

  static String take(Set<String> titles) {
    String title = Text.list(titles);
    titles.clear();
    return title;
  }

  static int[][] neighbours(SignalSet signals) {
    return signals
        .sources()
        .map(sources -> bordering(signals, sources))
        .orElseGet(() -> nearby(signals));
  }

  private static int[][] bordering(SignalSet signals, Sources sources) {
    int[] owners = new int[sources.size()];
    Arrays.fill(owners, -1);
    IntStream.range(0, signals.size())
        .forEach(
            s -> Arrays.stream(signals.members().get(s)).forEach(source -> owners[source] = s));
    return IntStream.range(0, signals.size())
        .mapToObj(
            s ->
                Arrays.stream(signals.members().get(s))
                    .flatMap(source -> Arrays.stream(sources.neighbours(source)))
                    .map(other -> owners[other])
                    .filter(other -> other >= 0 && other != s)
                    .distinct()
                    .toArray())
        .toArray(int[][]::new);
  }

  private static int[][] nearby(SignalSet sensors) {
    int size = sensors.size();
    Matrix apart =
        Matrix.of(
            size,
            size,
            (a, b) ->
                sensors.types().get(a) == sensors.types().get(b)
                    ? sensors.places().get(a).distance(sensors.places().get(b))
                    : Double.NaN);
    double[] reach =
        IntStream.range(0, size)
            .mapToDouble(
                a -> NEAR * Arrays.stream(apart.row(a)).filter(mm -> mm > SAME_MM).min().orElse(0))
            .toArray();
    return IntStream.range(0, size)
        .mapToObj(
            a ->
                IntStream.range(0, size)
                    .filter(b -> b != a && apart.get(a, b) <= Math.max(reach[a], reach[b]))
                    .toArray())
        .toArray(int[][]::new);
  }
}
