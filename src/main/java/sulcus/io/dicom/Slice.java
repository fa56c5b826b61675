package sulcus.io.dicom;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.geometry.Vec3;

/**
 * One slice of a file: its only image, one of its frames, or a tile of its mosaic.
 *
 * @param tile the place of its first pixel in the frame
 * @param order what sorts the slices at one position in time
 */
record Slice(
    Member file,
    Label label,
    Plane plane,
    int columns,
    int rows,
    int frame,
    int tile,
    double slope,
    double intercept,
    double thicknessMm,
    double repetitionSeconds,
    double[] order) {
  /** What tells series apart, and what the user is told of one. */
  record Label(String key, int number, String description) {}

  static final int ROWS = 0x00280010;
  static final int COLUMNS = 0x00280011;
  static final int FRAMES = 0x00280008;

  /** Empty if the file is no grey-scale image with a position, such as a report or a screenshot. */
  static List<Slice> all(Member file, DataSet set) {
    int columns = set.unsignedShort(COLUMNS, 0);
    int rows = set.unsignedShort(ROWS, 0);
    if (!set.has(DataSet.PIXELS)
        || columns == 0
        || rows == 0
        || set.unsignedShort(0x00280002, 1) != 1) {
      return List.of();
    }
    List<DataSet> frames = set.items(0x52009230);
    if (Math.max(1, frames.size()) != set.number(FRAMES, 1)) {
      return List.of();
    }
    PixelData.requirePresent(set);
    List<Slice> slices = new ArrayList<>();
    for (int frame = 0; frame < Math.max(1, frames.size()); frame++) {
      List<DataSet> scopes =
          Stream.concat(frames.stream().skip(frame).limit(1), set.items(0x52009229).stream())
              .toList();
      IntFunction<DataSet> group =
          tag ->
              scopes.stream().flatMap(scope -> scope.items(tag).stream()).findFirst().orElse(set);
      DataSet measures = group.apply(0x00289110);
      Optional<Plane> plane =
          Plane.of(
              group.apply(0x00209113).numbers(0x00200032),
              group.apply(0x00209116).numbers(0x00200037),
              measures.numbers(0x00280030));
      if (plane.isEmpty()) {
        return List.of();
      }
      // Echoes, and magnitude and phase, may share a series.
      String key =
          String.join(
              "|",
              set.text(0x0020000e),
              set.text(0x00200011),
              set.text(0x00080008),
              set.text(0x00180086),
              group.apply(0x00189226).text(0x00089208),
              HexFormat.of().formatHex(array(group.apply(0x00189114).bytes(0x00189082))));
      ByteBuffer instant = group.apply(0x00209111).bytes(0x00209128);
      Slice whole =
          new Slice(
              file,
              new Label(
                  key,
                  (int) set.number(0x00200011, 0),
                  (set.text(0x00080060) + " " + set.text(0x0008103e)).strip()),
              plane.get(),
              columns,
              rows,
              frame,
              0,
              group.apply(0x00289145).number(0x00281053, 1),
              group.apply(0x00289145).number(0x00281052, 0),
              Math.abs(measures.number(0x00180088, measures.number(0x00180050, 1))),
              group.apply(0x00189112).number(0x00180080, 0) / 1000,
              new double[] {
                instant.remaining() == 4 ? instant.getInt() : set.number(0x00200100, 0),
                set.number(0x00200012, 0),
                set.number(0x00200013, 0),
                frame
              });
      slices.addAll(
          set.text(0x00080008).contains("MOSAIC") ? whole.tiles(Mosaic.of(set)) : List.of(whole));
    }
    return slices;
  }

  static byte[] array(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(buffer.position(), bytes);
    return bytes;
  }

  /** A mosaic's position is that of one large slice with the same centre as the first tile. */
  private List<Slice> tiles(Mosaic mosaic) {
    int side = (int) Math.ceil(Math.sqrt(mosaic.count()));
    int width = columns / side;
    int height = rows / side;
    Plane first =
        plane.moved(
            plane
                .across()
                .times((columns - width) / 2.0)
                .plus(plane.down().times((rows - height) / 2.0)));
    Vec3 step =
        plane.normal().times(Math.copySign(thicknessMm, plane.normal().dot(mosaic.normal())));
    return IntStream.range(0, mosaic.count())
        .mapToObj(
            k ->
                new Slice(
                    file,
                    label,
                    first.moved(step.times(k)),
                    width,
                    height,
                    frame,
                    k / side * height * columns + k % side * width,
                    slope,
                    intercept,
                    thicknessMm,
                    repetitionSeconds,
                    order))
        .toList();
  }

  boolean stacksWith(Slice other) {
    return label.key.equals(other.label.key)
        && columns == other.columns
        && rows == other.rows
        && plane.isParallelTo(other.plane);
  }
}
