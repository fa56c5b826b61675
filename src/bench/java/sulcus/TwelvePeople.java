package sulcus;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sulcus.analysis.Forward;
import sulcus.analysis.Head;
import sulcus.analysis.Imaging;
import sulcus.analysis.LayerImaging;
import sulcus.analysis.MinimumNorm;
import sulcus.analysis.PriorSource;
import sulcus.analysis.Trials;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.fmri.Prior;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.DipoleLayerImaging;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Measure;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;

/**
 * The figures of the manual on the twelve people's fists. Give it the folder of the test data, then
 * template, fsaverage or a head model, and then fem if that is wanted.
 */
public final class TwelvePeople {
  private static final List<String> PEOPLE =
      List.of("S001 S002 S003 S006 S007 S008 S009 S010 S011 S012 S013 S014".split(" "));
  private static final List<String> FISTS = List.of("T2", "T1");

  private TwelvePeople() {}

  public static void main(String[] arguments) {
    Path data = Path.of(arguments[0]);
    List<Trials> people =
        PEOPLE.stream()
            .map(
                person -> {
                  Function<String, Path> run =
                      number -> data.resolve("hand-movement-eeg/" + person + "R" + number + ".edf");
                  return Sulcus.recording(run.apply("03"), run.apply("07"), run.apply("11"))
                      .reportingTo(Monitor.SILENT)
                      .bandPass(8, 30)
                      .epochs("T0", "T1", "T2")
                      .window(-1, 4)
                      .cut();
                })
            .toList();
    Head model =
        switch (arguments[1]) {
          case "template" -> Sulcus.templateHead();
          case "fsaverage" -> Sulcus.fsaverageHead();
          default -> Sulcus.head(Path.of(arguments[1]));
        };
    Head head = (arguments.length > 2 ? model.finiteElements() : model).reportingTo(Monitor.SILENT);
    Forward field = head.free().leadField(people.get(0).sensors());
    LayerImaging potential =
        new LayerImaging(DipoleLayerImaging.Image.POTENTIAL).reportingTo(Monitor.SILENT).on(head);
    MinimumNorm weighted = new MinimumNorm(field, LinearInverse.Method.WEIGHTED);
    places("weighted", weighted, people);
    places("eloreta", new MinimumNorm(field, LinearInverse.Method.ELORETA), people);
    places("ppf", potential, people);
    places("pwf", potential.wiener(), people);
    priors(
        weighted,
        Sulcus.activation(data.resolve("fmri/image_10426.nii.gz")).priorOn(field),
        people);
  }

  private static void places(String name, Imaging method, List<Trials> people) {
    List<Double> distances = new ArrayList<>();
    for (String fist : FISTS) {
      Vec3 hand = new Vec3(fist.equals("T2") ? -38 : 38, -22, 56);
      List<SourceEstimate> maps =
          people.stream()
              .map(
                  trials ->
                      method.apply(trials.logPower(fist).versus("T0").during(0.5, 4)).inMemory())
              .toList();
      ToDoubleFunction<Matrix> distance =
          values ->
              maps.get(0)
                  .sources()
                  .positions()
                  .get(
                      IntStream.range(0, values.rows())
                          .reduce((a, b) -> values.get(b, 0) < values.get(a, 0) ? b : a)
                          .orElseThrow())
                  .distance(hand);
      maps.forEach(map -> distances.add(distance.applyAsDouble(map.values())));
      System.out.printf(
          "%s, %s: the mean map is %.0f mm off%n",
          name,
          fist,
          distance.applyAsDouble(
              maps.stream().map(SourceEstimate::values).reduce(Matrix::plus).orElseThrow()));
    }
    System.out.printf(
        "%s: median %.0f mm, %d within 21 mm, %d beyond 60 mm%n",
        name,
        Statistics.median(distances.stream().mapToDouble(mm -> mm).toArray()),
        distances.stream().filter(mm -> mm <= 21).count(),
        distances.stream().filter(mm -> mm > 60).count());
  }

  /** {@code right} lies over the right hand area, which moves the left fist. */
  private static void priors(MinimumNorm method, Prior right, List<Trials> people) {
    Points places = right.sources().positions();
    Prior left =
        new Prior(
            right.sources(),
            places.list().stream()
                .mapToDouble(p -> right.values()[places.nearest(new Vec3(-p.x(), p.y(), p.z()))])
                .toArray(),
            null);
    List<double[]> odds =
        people.stream()
            .map(
                trials ->
                    FISTS.stream()
                        .mapToDouble(
                            fist -> {
                              ToDoubleFunction<Prior> evidence =
                                  prior ->
                                      method
                                          .prior(PriorSource.of(prior), 10)
                                          .fit(
                                              trials
                                                  .select(Measure.POWER_DIFFERENCE, fist)
                                                  .versus("T0")
                                                  .during(0.5, 4))
                                          .prior()
                                          .orElseThrow()
                                          .evidence()[LinearInverse.STRENGTHS.indexOf(10.0)];
                              return (fist.equals("T2") ? 1 : -1)
                                  * (evidence.applyAsDouble(left) - evidence.applyAsDouble(right));
                            })
                        .toArray())
            .toList();
    System.out.printf(
        "The correct hemisphere's prior wins in %d maps, and over both fists in %d people%n",
        odds.stream().flatMapToDouble(Arrays::stream).filter(log -> log > 0).count(),
        odds.stream().filter(logs -> logs[0] + logs[1] > 0).count());
  }
}
