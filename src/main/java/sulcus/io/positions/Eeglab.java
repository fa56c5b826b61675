package sulcus.io.positions;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.table.Table;
import sulcus.signal.Montage;

/**
 * EEGLAB's polar coordinates ({@code .locs}) and its table ({@code .ced}). Its X points to the nose
 * and Y to the left. Theta runs clockwise from the nose, and the radius is the angle from the
 * vertex over 180°.
 */
final class Eeglab {
  private Eeglab() {}

  static Montage readPolar(Path file, Reading reading) throws IOException {
    MontageBuilder builder = new MontageBuilder(file, reading);
    for (Line line : Line.readAll(file).stream().dropWhile(title -> !title.isNumber(0)).toList()) {
      // A channel without a position has only its number and label.
      if (line.size() != 2 || line.isNumber(1)) {
        Vec3 direction = polar(line.value(1), line.value(2));
        if (Math.abs(line.value(2)) > 1) {
          throw line.fault(
              "the radius "
                  + line.word(2)
                  + " is not between 0 and 1, as EEGLAB's polar coordinates have it");
        }
        builder.add(
            line.size() > 3 ? line.rest(3).replaceFirst("\\.+$", "") : line.word(0), direction);
      }
    }
    return builder.buildUpright("");
  }

  private static Vec3 polar(double theta, double radius) {
    return Vec3.spherical(Math.PI * radius, Math.toRadians(90 - theta));
  }

  /** From the axes that EEGLAB, CTF and others use: to the nose, to the left, and up. */
  static Vec3 upright(Vec3 point) {
    return new Vec3(-point.y(), point.x(), point.z());
  }

  static Montage readTable(Path file, Reading reading) {
    Table table = Table.read(file);
    int label = table.require("labels", "label", "name");
    int[] axes = {table.find("x"), table.find("y"), table.find("z")};
    List<Table.Row> rows = table.rows();
    boolean cartesian =
        Arrays.stream(axes)
            .allMatch(axis -> axis >= 0 && rows.stream().anyMatch(row -> !row.isMissing(axis)));
    MontageBuilder builder = new MontageBuilder(file, reading);
    for (Table.Row row : rows) {
      builder.add(
          row.text(label),
          cartesian
              ? upright(Vec3.of(Arrays.stream(axes).mapToDouble(row::numberOrNaN).toArray(), 0))
              : polar(
                  row.numberOrNaN(table.require("theta")),
                  row.numberOrNaN(table.require("radius"))));
    }
    return builder.buildUpright("");
  }

  /**
   * Only directions are kept, so they are taken from the middle of the head, not from between the
   * ears.
   */
  static List<String> polarLines(Montage head) {
    Vec3 centre = Sphere.fit(head.positions()).map(Sphere::centre).orElse(Vec3.ZERO);
    List<String> lines = new ArrayList<>();
    NamedPoint.electrodes(head)
        .forEach(
            point ->
                lines.add(
                    (lines.size() + 1)
                        + "\t"
                        + thetaAndRadius(point.position().minus(centre))
                        + "\t"
                        + point.word()));
    return lines;
  }

  static List<String> tableLines(Montage head) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "Number\tlabels\ttheta\tradius\tX\tY\tZ\tsph_theta\tsph_phi\tsph_radius\ttype"));
    // Last, so that the electrodes keep the numbers of their channels.
    for (NamedPoint point :
        NamedPoint.of(head, "Nz", "LPA", "RPA").stream()
            .sorted(Comparator.comparing(NamedPoint::fiducial))
            .toList()) {
      Vec3 p = point.position();
      lines.add(
          String.join(
              "\t",
              Integer.toString(lines.size()),
              point.word(),
              thetaAndRadius(p),
              NamedPoint.numbers(
                  p.y(),
                  -p.x(),
                  p.z(),
                  Math.toDegrees(Math.atan2(-p.x(), p.y())),
                  90 - Math.toDegrees(p.angle(Vec3.Z)),
                  p.norm()),
              point.fiducial() ? "FID" : "EEG"));
    }
    return lines;
  }

  private static String thetaAndRadius(Vec3 point) {
    return NamedPoint.numbers(
        Math.toDegrees(Math.atan2(point.x(), point.y())), point.angle(Vec3.Z) / Math.PI);
  }
}
