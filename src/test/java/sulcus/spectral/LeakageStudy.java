package sulcus.spectral;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.Sulcus;
import sulcus.analysis.Connectivity;
import sulcus.analysis.FilterImaging;
import sulcus.analysis.Forward;
import sulcus.analysis.MinimumNorm;
import sulcus.analysis.Recordings;
import sulcus.analysis.SensorsOnHead;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Points;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Measure;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.simulate.TrueHead;
import sulcus.simulate.internal.RhythmSources;
import sulcus.testing.Fixtures;
import sulcus.testing.Studies;

/**
 * Four active regions, drawn at random, in a head that is not the model's: a minute under 64
 * electrodes, with noise from all over the cortex. Their rhythms differ in frequency, and come in
 * bursts.
 */
public final class LeakageStudy {
  private static final double RATE = 100;
  private static final int LENGTH = 6000;
  private static final List<String> GYRI =
      List.of("Frontal_Mid", "Precentral", "Parietal_Sup", "Occipital_Mid", "Temporal_Mid");

  private final TrueHead truth;
  private final Forward field;
  private final FilterImaging filter;
  private final Map<String, int[]> regions;
  private final Path folder;

  LeakageStudy(Path folder) {
    this.folder = folder;
    field =
        Sulcus.templateHead()
            .leadField(
                Fixtures.electrodes(Sulcus.trials(Studies.restTrials("S001")).sensors().names()));
    SensorsOnHead setup = field.sensors().orElseThrow();
    truth =
        new TrueHead(
            setup.head(),
            setup.sensors(),
            IntStream.range(0, setup.sensors().size()).toArray(),
            setup.montage(),
            setup.toModel(),
            1,
            Monitor.SILENT);
    regions = Sulcus.atlas("aal").regions(field.sources());
    Recording noise =
        new Recording(
            setup.sensors(),
            RATE,
            Samples.of(Fixtures.noise(setup.sensors().size(), 1000, 1).times(1e-6)),
            List.of(),
            Band.ALL);
    filter =
        FilterImaging.of(
            new MinimumNorm(field, LinearInverse.Method.ELORETA)
                .lambda(1.0 / 9)
                .reportingTo(Monitor.SILENT)
                .fit(Recordings.of(noise).every(2).cut().select(Measure.POWER, ""))
                .map()
                .filter()
                .orElseThrow(),
            field);
  }

  /** With {@code linked}, the first region drives the second, and shares its bursts with it. */
  Connectivity simulate(long seed, boolean linked, boolean envelopes) {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> names =
        random
            .ints(0, 2 * GYRI.size())
            .distinct()
            .limit(4)
            .mapToObj(k -> GYRI.get(k / 2) + (k % 2 == 0 ? "_L" : "_R"))
            .toList();
    List<double[]> courses = new ArrayList<>();
    List<double[]> bursts =
        Stream.generate(() -> RhythmSources.bursts(LENGTH, RATE / 2, random)).limit(4).toList();
    for (int s = 0; s < 4; s++) {
      double cycles = random.nextDouble(9, 12) / RATE;
      double sharpness = random.nextDouble(0.85, 0.96);
      courses.add(
          s == 1 && linked && !envelopes
              ? RhythmSources.driven(
                  RhythmSources.delayed(courses.get(0), 2, 1), cycles, sharpness, random)
              : RhythmSources.times(
                  RhythmSources.resonance(LENGTH, cycles, sharpness, random),
                  bursts.get(s == 1 && linked ? 0 : s)));
    }
    Points places = field.sources().space().positions();
    Recording data =
        truth.recording(
            names.stream()
                .map(regions::get)
                .map(places::select)
                .map(own -> truth.cortex().at(own.get(own.nearest(own.centroid())), 10))
                .toList(),
            Matrix.of(4, LENGTH, (s, t) -> courses.get(s)[t]),
            RATE,
            1,
            random);
    Path atlas = folder.resolve("regions-" + seed + ".tsv");
    TableWriter.write(
        atlas,
        List.of("index", "region"),
        names.stream()
            .flatMap(
                name ->
                    Arrays.stream(regions.get(name))
                        .mapToObj(
                            row -> List.<Object>of(field.sources().space().indices()[row], name)))
            .toList(),
        row -> row);
    return Sulcus.connectivity(Recordings.of(data))
        .reportingTo(Monitor.SILENT)
        .through(filter)
        .regions(Sulcus.atlas(atlas.toString()))
        .band(8, 13)
        .seed(seed);
  }

  /** For each measure, in how many simulations of independent sources any link is significant. */
  Map<Links.Method, Long> falseFindings(long firstSeed, int count) {
    return counted(
        Parallel.map(
            "",
            count,
            Monitor.SILENT,
            k -> {
              Connectivity data = simulate(firstSeed + k, false, false);
              return Arrays.stream(Links.Method.values())
                  .filter(method -> !data.method(method).compute().significant(0.05).isEmpty())
                  .toList();
            }));
  }

  /**
   * For each, in how many the true link is the strongest, the right way round; and with {@code
   * tested}, significant too.
   */
  Map<Links.Method, Long> trueFindings(
      long firstSeed, int count, boolean tested, List<Links.Method> methods) {
    return counted(
        Parallel.map(
            "",
            count,
            Monitor.SILENT,
            k -> {
              Connectivity driven = simulate(firstSeed + k, true, false);
              return methods.stream()
                  .filter(
                      method -> {
                        Links.Link first =
                            (method == Links.Method.ENVELOPE
                                    ? simulate(firstSeed + k, true, true)
                                    : driven)
                                .method(method)
                                .surrogates(tested ? 1000 : 0)
                                .compute()
                                .strongest()
                                .get(0);
                        return first.from() == 0
                            && first.to() == 1
                            && (!tested || first.p() <= 0.05);
                      })
                  .toList();
            }));
  }

  private static Map<Links.Method, Long> counted(List<List<Links.Method>> findings) {
    return findings.stream()
        .flatMap(List::stream)
        .collect(Collectors.groupingBy(method -> method, TreeMap::new, Collectors.counting()));
  }

  /** The arguments are a folder to work in, the first seed, and the number of simulations. */
  public static void main(String[] arguments) throws IOException {
    LeakageStudy study = new LeakageStudy(Files.createDirectories(Path.of(arguments[0])));
    long seed = Long.parseLong(arguments[1]);
    int count = Integer.parseInt(arguments[2]);
    System.out.println("Any false link, of " + count + ": " + study.falseFindings(seed, count));
    System.out.println(
        "The true link is the strongest, of "
            + count / 2
            + ": "
            + study.trueFindings(seed, count / 2, false, List.of(Links.Method.values())));
    System.out.println(
        "And significant: "
            + study.trueFindings(seed, count / 2, true, List.of(Links.Method.values())));
  }
}
