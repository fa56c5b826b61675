package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.command.Job;
import sulcus.command.internal.rhythm.LinkReport;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.group.Neighbourhood;
import sulcus.io.npy.Npy;
import sulcus.io.result.SpectralFiles;
import sulcus.render.Drape;
import sulcus.spectral.Links;
import sulcus.spectral.SignalSet;
import sulcus.spectral.internal.Pairs;

/** People's links between the sensors or regions that all of them have. */
public final class GroupLinks implements Population {
  private final Job job;
  private final SignalSet shared;
  private final LikeEstimates alike;
  private final Set<String> titles = new LinkedHashSet<>();
  private @Nullable Links first;

  public GroupLinks(Job job, List<String> names, LikeEstimates alike) {
    this.job = job;
    shared = SharedSignals.of(job, names);
    this.alike = alike;
  }

  private Pairs pairs() {
    return Pairs.among(shared.size(), Objects.requireNonNull(first).method().isDirected());
  }

  @Override
  public double[] read(String name, boolean versus) {
    Links own = job.require("--estimate", name, Links.class, "links");
    alike.add(job.path(name), own.values(), versus);
    if (first == null) {
      first = own;
      SharedSignals.recordHead(job, name);
    }
    if (!own.seed().isEmpty() || !own.band().equals(first.band())) {
      throw InputException.in(
          job.path(name),
          "its links are not those of the first result, which join all signals from "
              + first.band()
              + ". Measure everyone alike.");
    }
    titles.add(own.title());
    int[] rows = SharedSignals.rowsIn(shared, own.signals());
    Pairs pairs = pairs();
    return IntStream.range(0, pairs.size())
        .mapToDouble(k -> own.values().get(rows[pairs.from()[k]], rows[pairs.to()[k]]))
        .toArray();
  }

  @Override
  public String takeTitle() {
    return SharedSignals.take(titles);
  }

  /** No two links touch. */
  @Override
  public Neighbourhood touching() {
    return new Neighbourhood(new int[pairs().size()][0], 1);
  }

  @Override
  public void write(Found found, Path folder) {
    Links like = Objects.requireNonNull(first);
    boolean signed = found.test().stream().allMatch(test -> test.statistic().equals("t"));
    double mirror = signed && like.method() == Links.Method.IMAGINARY_COHERENCE ? -1 : 1;
    double[] p =
        found
            .test()
            .map(test -> test.result().p())
            .orElseGet(() -> Arrays.stream(found.effect()).map(any -> Double.NaN).toArray());
    found
        .test()
        .ifPresent(
            test ->
                Npy.write(
                    folder.resolve(Text.lower(test.statistic()) + ".npy"),
                    pairs().matrix(test.result().t(), mirror, 0)));
    new LinkReport(job, folder, Drape.NONE, found.alpha())
        .write(
            new Links(
                shared,
                "",
                like.method(),
                like.band(),
                pairs().matrix(found.effect(), mirror, 0),
                pairs().matrix(p, 1, 1),
                like.difference() || found.difference(),
                found.title()));
  }

  @Override
  public String kind() {
    return SpectralFiles.CONNECTIVITY;
  }
}
