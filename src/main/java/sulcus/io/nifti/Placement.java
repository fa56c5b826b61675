package sulcus.io.nifti;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.io.Axes;
import sulcus.io.Reading;

/** The one of a header's two affines that is used, and its NIfTI code. */
record Placement(Transform toWorld, int code) {
  static final String KEY = "affine";

  /** Empty if the header has neither affine. */
  static Optional<Placement> choose(Path file, Header header, int[] size, Reading reading) {
    Optional<Placement> sform = usable(header.sform(), header.sformCode());
    Optional<Placement> qform = usable(header.qform(), header.qformCode());
    Optional<String> asked = reading.choice(KEY, "sform", "qform");
    if (sform.isEmpty() || qform.isEmpty()) {
      Optional<Placement> only = sform.or(() -> qform);
      String missing = sform.isEmpty() ? "sform" : "qform";
      if (only.isPresent()
          && ((sform.isEmpty() && header.sformCode() > 0) || asked.equals(Optional.of(missing)))) {
        reading
            .monitor()
            .warn(
                file.getFileName()
                    + " has no usable "
                    + missing
                    + ", so its other affine is used.");
      }
      return only;
    }
    if (asked.isPresent()) {
      return asked.get().equals("sform") ? sform : qform;
    }
    compare(file, sform.get(), qform.get(), size, reading.monitor());
    return sform;
  }

  private static Optional<Placement> usable(Transform affine, int code) {
    double determinant = affine.determinant();
    return code > 0 && Double.isFinite(determinant) && determinant != 0 && affine.shift().isFinite()
        ? Optional.of(new Placement(affine, code))
        : Optional.empty();
  }

  private static void compare(
      Path file, Placement sform, Placement qform, int[] size, Monitor monitor) {
    Grid s = new Grid(size[0], size[1], size[2], sform.toWorld);
    Grid q = new Grid(size[0], size[1], size[2], qform.toWorld);
    double apart =
        IntStream.range(0, 8)
            .mapToDouble(k -> s.corners().get(k).distance(q.corners().get(k)))
            .max()
            .orElseThrow();
    boolean mirrored = sform.toWorld.determinant() * qform.toWorld.determinant() < 0;
    boolean reversed = IntStream.range(0, 3).anyMatch(axis -> s.step(axis).dot(q.step(axis)) < 0);
    // A qform with no turn and no shift is what a program leaves that never filled it in.
    boolean blank =
        qform.toWorld.shift().norm() == 0
            && IntStream.range(0, 3).allMatch(axis -> q.step(axis).unit().get(axis) == 1);
    String both = "its sform (" + Axes.of(s) + ") and its qform (" + Axes.of(q) + ")";
    if (mirrored && !blank) {
      throw InputException.in(
          file,
          both
              + " are mirror images, so left and right are in doubt. Find out which is right, and"
              + " add ‘reading option’ affine=sform or ‘reading option’ affine=qform.");
    }
    // With different codes they lead to different worlds, such as the scanner's and MNI's.
    if (mirrored || reversed || (apart > 0.5 && sform.code == qform.code)) {
      monitor.warn(
          file.getFileName()
              + ": "
              + both
              + " differ by up to "
              + Text.number(apart, 2)
              + " mm. The sform is used"
              + (blank ? ", as the qform was never filled in" : "")
              + "; ‘reading option’ affine=qform takes the other.");
    }
  }
}
