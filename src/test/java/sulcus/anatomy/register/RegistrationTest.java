package sulcus.anatomy.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.testing.Heads;
import sulcus.testing.Messages;
import sulcus.testing.Volumes;

class RegistrationTest {
  private static final Transform MOTION = Colin.motion(new Vec3(18, -9, 12), new Vec3(14, -22, 31));
  private final Messages messages = new Messages();

  /** Fluid bright, white matter dark and fat between, with air and bone still black. */
  private static double likeT2(double t1) {
    return t1 < 12
        ? t1
        : t1 < 30 ? 12 + 10 * (t1 - 12) : t1 < 120 ? 192 - 1.6 * (t1 - 30) : 48 + 0.5 * (t1 - 120);
  }

  private static Volume noisy(Volume volume, double size) {
    SplittableRandom random = new SplittableRandom(1);
    return Colin.mapped(volume, v -> v + size * random.nextGaussian());
  }

  private double errorMm(Volume moving, Transform motion, Registration.Model model) {
    double error =
        Colin.worstMm(motion.then(Registration.align(moving, Heads.colin(), model, messages)));
    System.out.printf("%s registration: %.2f mm%n", Text.id(model), error);
    assertThat(messages.warnings()).isEmpty();
    return error;
  }

  @ParameterizedTest
  @CsvSource({"inverted,RIGID", "T2,AFFINE"})
  void aKnownMotionIsRecoveredAcrossContrasts(String contrast, Registration.Model model) {
    Transform motion =
        model == Registration.Model.RIGID
            ? MOTION
            : Colin.stretch(1.1, 0.9, 0.94, 0.06).then(MOTION);
    Volume other =
        Colin.mapped(
            Heads.colin(), contrast.equals("T2") ? RegistrationTest::likeT2 : v -> 255 - v);
    assertThat(errorMm(noisy(Colin.moved(other, motion, 2), 5), motion, model)).isLessThan(1);
  }

  /** A functional scan sees little but the brain, shaded, through a slab of thick slices. */
  @ParameterizedTest
  @CsvSource({"30,-40", "15,15", "10,35"})
  void aCoarseSlabFindsItsPlace(int slices, double bottomMm) {
    Volume brain =
        Pyramid.reduced(Colin.mapped(Heads.mricron("ch2bet"), RegistrationTest::likeT2), 2);
    Transform voxels =
        new Transform(
            Frame.VOXEL,
            Frame.MRI,
            Vec3.X.times(-3),
            Vec3.Y.times(3),
            Vec3.Z.times(4),
            new Vec3(96, -113, bottomMm));
    Grid slab = new Grid(64, 64, slices, voxels.then(Colin.motion(new Vec3(-12, 0, 0), Vec3.ZERO)));
    float[] values = brain.resampled(slab, false).values();
    for (int at = 0; at < values.length; at++) {
      values[at] *= (float) Math.exp(0.003 * slab.position(at).y());
    }
    Volume epi = Volume.of(new Grid(64, 64, slices, slab.toWorld().then(MOTION)), values);
    assertThat(errorMm(noisy(epi, 5), MOTION, Registration.Model.RIGID)).isLessThan(1.5);
  }

  @Test
  void theOrderOfTheAxesHasNoSay() {
    Volume fixed = Pyramid.reduced(Heads.colin(), 4);
    Volume moving = Colin.moved(fixed, MOTION, 5);
    Transform back =
        Registration.align(moving, fixed, Registration.Model.RIGID, messages).inverse();
    Transform same =
        Registration.align(
            Volumes.inEveryOrder(moving).get(29),
            Volumes.inEveryOrder(fixed).get(42),
            Registration.Model.RIGID,
            messages);
    assertThat(Colin.worstMm(back.then(same))).isLessThan(0.01);
  }

  @Test
  void noiseGetsAWarningAndABlankOrUnorientedImageIsRefused() {
    Volume head = Pyramid.reduced(Heads.colin(), 4);
    Volume blank = Colin.mapped(head, v -> 7);
    Registration.align(noisy(blank, 1), head, Registration.Model.RIGID, messages);
    assertThat(messages.warnings()).singleElement().asString().contains("little in common");
    assertThatThrownBy(() -> Registration.align(blank, head, Registration.Model.RIGID, messages))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("blank");
    Volume lost = new Volume(head.grid(), head.values(), Volume.Space.UNKNOWN, Vec3.ZERO, 0);
    assertThatThrownBy(() -> Registration.align(head, lost, Registration.Model.RIGID, messages))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("left and right");
  }
}
