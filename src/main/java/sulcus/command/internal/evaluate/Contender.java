package sulcus.command.internal.evaluate;

import java.util.List;
import java.util.random.RandomGenerator;
import sulcus.analysis.BayesianImaging;
import sulcus.analysis.DipoleFitting;
import sulcus.analysis.Forward;
import sulcus.analysis.Imaging;
import sulcus.analysis.LayerImaging;
import sulcus.analysis.Lcmv;
import sulcus.analysis.MinimumNorm;
import sulcus.analysis.PatchFitting;
import sulcus.analysis.PriorSource;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;
import sulcus.inverse.Dipole;
import sulcus.inverse.DipoleLayerImaging;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.patch.ModelError;
import sulcus.signal.ChannelType;
import sulcus.simulate.BoldResponse;
import sulcus.simulate.Localisation;

/**
 * A method in {@link MethodsEvaluation}, with its default options but for the number of sources,
 * where it asks for one.
 */
enum Contender {
  PPF,
  PWF,
  WEIGHTED,
  WEIGHTED_FMRI,
  BAYES,
  PATCH,
  MNE,
  DSPM,
  SLORETA,
  ELORETA,
  BEAMFORMER,
  DIPOLES;

  /** What real EEG needs, by the manual. */
  private static final ModelError DOUBT = new ModelError(1.5, 3);

  boolean suits(Stage stage) {
    return (this != PPF && this != PWF) || stage.sensors().good(ChannelType.EEG).length > 0;
  }

  /** {@code triangles} is the stage's lead field on them. */
  Localisation.Score score(
      Stage stage, Forward triangles, Stage.Scene scene, RandomGenerator random) {
    Forward field = stage.field();
    int count = scene.patches().size();
    if (this == DIPOLES) {
      return dipoles(stage, scene);
    }
    Imaging method =
        switch (this) {
          case PPF -> potential(stage);
          case PWF -> potential(stage).wiener();
          case WEIGHTED_FMRI ->
              linear(field, LinearInverse.Method.WEIGHTED)
                  .prior(
                      PriorSource.of(
                          new BoldResponse(scene.patches(), random)
                              .prior(field.leadField().sources(), random)),
                      10);
          case BAYES -> new BayesianImaging(field).reportingTo(Monitor.SILENT);
          case PATCH ->
              new PatchFitting(triangles)
                  .reportingTo(Monitor.SILENT)
                  .patches(count)
                  .allowing(DOUBT);
          case BEAMFORMER -> new Lcmv(field).reportingTo(Monitor.SILENT);
          default -> linear(field, LinearInverse.Method.valueOf(name()));
        };
    return scene.score(method.apply(scene.data()).inMemory());
  }

  private static MinimumNorm linear(Forward field, LinearInverse.Method method) {
    return new MinimumNorm(field, method).reportingTo(Monitor.SILENT);
  }

  private static LayerImaging potential(Stage stage) {
    return new LayerImaging(DipoleLayerImaging.Image.POTENTIAL)
        .reportingTo(Monitor.SILENT)
        .on(stage.head());
  }

  /** Points have no spread and no ROC curve. */
  private static Localisation.Score dipoles(Stage stage, Stage.Scene scene) {
    List<Vec3> places =
        new DipoleFitting(stage.head())
                .reportingTo(Monitor.SILENT)
                .dipoles(scene.patches().size())
                .fit(scene.data())
                .best()
                .dipoles()
                .stream()
                .map(Dipole::position)
                .toList();
    return new Localisation.Score(
        scene.patches().stream()
            .map(patch -> patch.sources().positions())
            .mapToDouble(
                own ->
                    places.stream()
                        .mapToDouble(place -> own.get(own.nearest(place)).distance(place))
                        .min()
                        .orElseThrow())
            .toArray(),
        Double.NaN,
        Double.NaN,
        Double.NaN);
  }
}
