package sulcus.io.positions;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.table.ElectrodeTable;
import sulcus.io.table.Table;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;

/**
 * BESA's surface points ({@code .sfp}), which EGI uses too, and its spherical angles ({@code
 * .elp}).
 */
final class Besa {
  private static final String HEAD_SHAPE = "headshape";
  private static final Pattern TYPE = Pattern.compile("(?i)eeg|scp|fid|ref|pol|pgr|icr|meg");

  private Besa() {}

  /** Programs write these in axes of their own, so none are assumed. */
  static Montage readCartesian(Path file, Reading reading) {
    Table table = Table.read(file);
    // Labels may be numbers here, where a plain table would take them for a count of its rows.
    if (!table.columns().isEmpty() || table.width() < 4 || !table.isNumeric(3)) {
      return ElectrodeTable.read(table, reading);
    }
    MontageBuilder builder = new MontageBuilder(file, reading);
    table.forEachRow(
        row -> {
          if (!row.isMissing(4)) {
            throw row.fault(
                "there is more than a name, x, y and z. Take the spaces out of the name.");
          }
          builder.add(row.text(0), new Vec3(row.number(1), row.number(2), row.number(3)));
        });
    return builder.build("", Frame.UNKNOWN);
  }

  /** Each line has θ and φ; a type and a label may come before them, and a radius after. */
  static Montage spherical(List<Line> lines, MontageBuilder builder) {
    // A first line may hold only the count.
    List<Line> rows = lines.stream().filter(line -> line.size() > 1 || !line.isNumber(0)).toList();
    for (int i = 0; i < rows.size(); i++) {
      Line line = rows.get(i);
      boolean typed =
          TYPE.matcher(line.word(0)).matches()
              && (!line.isNumber(1) || (line.size() > 3 && !line.word(0).equalsIgnoreCase("ref")));
      int at = typed ? 2 : line.size() > 2 ? 1 : 0;
      if (!typed || !line.word(0).matches("(?i)pol|pgr|icr|meg")) {
        Vec3 direction = new SignedAngles(line.value(at), line.value(at + 1)).direction();
        builder.add(
            at == 0 ? MontageBuilder.unnamed(i) : line.word(at - 1),
            direction.times(line.size() > at + 2 ? line.value(at + 2) : 1));
      }
    }
    return builder.buildUpright("");
  }

  static List<String> lines(Montage montage) {
    Stream<NamedPoint> shape =
        montage.others().stream()
            .filter(p -> p.kind() == DigitisedPoint.Kind.HEAD_SHAPE)
            .map(p -> new NamedPoint(HEAD_SHAPE, p.position(), false));
    return Stream.concat(NamedPoint.of(montage, "FidNz", "FidT9", "FidT10").stream(), shape)
        .map(p -> p.word() + "\t" + NamedPoint.numbers(p.position().toArray()))
        .toList();
  }
}
