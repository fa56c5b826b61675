package sulcus.inverse.bayes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

class ArtifactDipolesTest {
  /** The eyes are simulated in a bounded sphere of soft tissue, 3 mm from the model's dipoles. */
  @Test
  void eyeDipolesKeepABlinkOutOfAnEegImage() {
    Sphere scalp = new Sphere(Frame.HEAD, Vec3.ZERO, 90);
    Points places =
        new Points(
            Frame.HEAD,
            IntStream.range(0, 64)
                .mapToObj(i -> scalp.at(Vec3.spherical(Math.acos(1 - (i + 0.5) / 56), 2.4 * i)))
                .toList());
    Sensors sensors =
        Sensors.of(
            IntStream.range(0, 64)
                .mapToObj(i -> Channel.of("E" + i, ChannelType.EEG).withPosition(places.get(i)))
                .toList());
    SourceSpace all = SourceSpace.radial(scalp.withRadius(70), 3, SourceSpace.Placement.VERTICES);
    SourceSpace cortex =
        all.select(
            IntStream.range(0, all.size()).filter(s -> all.positions().get(s).z() > -5).toArray());
    LeadField field =
        new LeadField(
            sensors.channels(),
            cortex,
            Orientation.NORMAL,
            ConcentricSpheres.of(SphericalHead.standard(scalp))
                .eeg(places)
                .of(cortex, Orientation.NORMAL, Monitor.SILENT));
    Points eyes = new Points(Frame.HEAD, List.of(new Vec3(-30, 66, -30), new Vec3(30, 66, -30)));
    double[] blink =
        ConcentricSpheres.of(
                new SphericalHead(
                    Frame.HEAD,
                    Vec3.ZERO,
                    new double[] {86, 88, 90},
                    new double[] {0.33, 0.33, 0.33}))
            .eeg(places)
            .of(
                SourceSpace.of(eyes.map(p -> p.plus(new Vec3(1, 2, 2))), List.of(Vec3.Z, Vec3.Z)),
                Orientation.NORMAL,
                Monitor.SILENT)
            .rowMeans();
    Matrix pattern = Matrix.wrap(64, 1, blink);
    TimeAxis times = new TimeAxis(0, 200, 20);
    Matrix artefact =
        pattern
            .times(1e-4 / pattern.maxAbs())
            .times(Matrix.of(1, 20, (i, t) -> Math.sin(Math.PI * t / 19)));
    Random random = new Random(1);
    Matrix samples = artefact.plus(Matrix.of(64, 20, (c, t) -> 3e-6 * random.nextGaussian()));
    InverseProblem problem =
        InverseProblem.of(
            Contrast.of(Condition.of(new Evoked("blink", sensors, times, samples, 1, Band.ALL))),
            field,
            Covariance.of(sensors, Matrix.identity(64).times(9e-12), 1000),
            Monitor.SILENT);
    HierarchicalBayes bayes = HierarchicalBayes.of(BayesSettings.DEFAULT);
    ArtifactDipoles dipoles =
        ArtifactDipoles.of(
            List.of("left", "right"),
            eyes,
            sensors,
            field,
            Transform.identity(Frame.HEAD, Frame.HEAD));

    double without = bayes.fit(problem, Monitor.SILENT).filter().apply(artefact, times).norm();
    double with =
        bayes
            .withArtifacts(dipoles)
            .fit(problem, Monitor.SILENT)
            .filter()
            .apply(artefact, times)
            .norm();

    assertThat(with * with).isLessThan(0.1 * without * without);
  }
}
