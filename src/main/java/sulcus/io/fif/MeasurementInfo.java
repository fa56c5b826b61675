package sulcus.io.fif;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Reading;
import sulcus.io.internal.ChannelKinds;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Compensation;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;
import sulcus.signal.internal.Derivation;

/**
 * A file's measurement info.
 *
 * @param calibrations what stored averages and epochs are multiplied by
 * @param rawScales the same for raw samples
 * @param date when the measurement began, in seconds; not a number if unknown
 */
record MeasurementInfo(
    Sensors sensors,
    double rateHz,
    Band band,
    double[] calibrations,
    double[] rawScales,
    double date) {
  static List<Channel> channels(Block info) {
    List<ByteBuffer> records = info.all(Fiff.CHANNEL).stream().map(Tag::bytes).toList();
    List<Block> extended = info.find(Fiff.CHANNEL_BLOCK);
    List<String> bads = bads(info);
    List<Channel> channels = new ArrayList<>();
    for (int i = 0; i < records.size(); i++) {
      byte[] bytes = records.get(i).array();
      String brief = Text.decode(Arrays.copyOfRange(bytes, 80, 96)).replaceFirst("(?s)\0.*", "");
      String name =
          i < extended.size()
              ? extended.get(i).tag(Fiff.LONG_CHANNEL_NAME).map(Tag::text).orElse(brief)
              : brief;
      channels.add(
          channel(name, records.get(i)).withBad(bads.contains(name) || bads.contains(brief)));
    }
    return channels;
  }

  /** The processing history lies beside the info, so it is sought from the root. */
  static MeasurementInfo read(Block root, Block info, Reading reading) {
    List<ByteBuffer> records = info.all(Fiff.CHANNEL).stream().map(Tag::bytes).toList();
    List<Channel> channels = channels(info);
    List<String> derived = new ArrayList<>();
    for (int i = 0; i < records.size(); i++) {
      int coil = records.get(i).getInt(20);
      boolean laplacian =
          coil == Fiff.LAPLACIAN_COIL || records.get(i).getInt(72) == Fiff.VOLT_PER_SQUARE_METRE;
      Channel channel = channels.get(i);
      if (channel.type() == ChannelType.EEG
          && (laplacian
              || (coil == Fiff.BIPOLAR_COIL
                  && Derivation.of(channel.name()).reference().isEmpty()))) {
        channels.set(i, channel.withType(ChannelType.MISC));
        derived.add(
            channel.name()
                + (laplacian ? " (current source density)" : " (bipolar, of unnamed electrodes)"));
      }
    }
    ChannelKinds.warn(derived, root.path(), reading.monitor());
    double[] calibrations = records.stream().mapToDouble(r -> r.getFloat(16)).toArray();
    double[] rawScales =
        records.stream().mapToDouble(r -> (double) r.getFloat(12) * r.getFloat(16)).toArray();
    Transform deviceToHead =
        Stream.concat(Stream.of(info), info.find(Fiff.HEAD_POSITION_BLOCK).stream())
            .flatMap(block -> block.all(Fiff.TRANSFORM).stream())
            .map(Tag::transform)
            .map(t -> t.from() == Frame.HEAD && t.to() == Frame.DEVICE ? t.inverse() : t)
            .filter(t -> t.from() == Frame.DEVICE && t.to() == Frame.HEAD)
            .findFirst()
            .orElse(null);
    List<DigitisedPoint> points =
        info.first(Fiff.DIGITISATION_BLOCK)
            .filter(block -> frame(block) == Frame.HEAD)
            .map(MeasurementInfo::points)
            .orElse(List.of());
    Sensors sensors =
        new Sensors(
            channels,
            points,
            deviceToHead,
            projectors(info),
            compensations(info, channels, rawScales),
            sssRank(root, channels.size()));
    double rate = info.require(Fiff.RATE).number();
    double high =
        info.tag(Fiff.LOW_PASS)
            .map(Tag::number)
            .filter(f -> f > 0 && f < rate / 2)
            .orElse(Double.POSITIVE_INFINITY);
    double low = info.tag(Fiff.HIGH_PASS).map(Tag::number).filter(f -> f > 0).orElse(0.0);
    return new MeasurementInfo(
        PositionUnits.settled(sensors, root.path(), reading),
        rate,
        new Band(low, high),
        calibrations,
        rawScales,
        date(info));
  }

  /** The fewest inner components that any pass of signal space separation kept; 0 for none. */
  private static int sssRank(Block root, int channels) {
    return root.find(Fiff.SSS_BLOCK).stream()
        .mapToInt(MeasurementInfo::innerComponents)
        .filter(count -> count > 0 && count <= channels)
        .min()
        .orElse(0);
  }

  /** A flag for each component says whether it was kept, and the inner ones come first. */
  private static int innerComponents(Block sss) {
    long order = sss.tag(Fiff.SSS_INNER_ORDER).map(Tag::integer).orElse(0);
    return sss.tag(Fiff.SSS_COMPONENTS)
        .filter(flags -> order > 0)
        .map(
            flags ->
                (int)
                    Arrays.stream(flags.numbers())
                        .limit(order * (order + 2))
                        .filter(kept -> kept != 0)
                        .count())
        .or(() -> sss.tag(Fiff.SSS_FREE_COMPONENTS).map(Tag::integer))
        .orElse(0);
  }

  /** Seconds and microseconds, or seconds alone. */
  static double date(Block block) {
    return block
        .tag(Fiff.DATE)
        .map(Tag::numbers)
        .map(d -> d[0] + (d.length > 1 ? d[1] / 1e6 : 0))
        .orElse(Double.NaN);
  }

  private static Channel channel(String name, ByteBuffer record) {
    int kind = record.getInt(8);
    int coil = record.getInt(20);
    ChannelType type =
        kind != Fiff.MEG_CHANNEL
            ? Fiff.meaning(Fiff.CHANNEL_KINDS, kind, ChannelType.MISC)
            : record.getInt(72) == Fiff.TESLA_PER_METRE ? ChannelType.GRAD : ChannelType.MAG;
    Vec3 place = Tag.vector(record, 24).times(1000);
    if (type.isMeg() || type == ChannelType.REF_MEG) {
      return new Channel(
          name,
          type,
          false,
          null,
          new Coil(
              coil & 0xffff,
              coil >> 16,
              place,
              Tag.vector(record, 36),
              Tag.vector(record, 48),
              Tag.vector(record, 60)));
    }
    return Channel.of(name, type).withPosition(place.isFinite() && place.norm() > 0 ? place : null);
  }

  static List<String> bads(Block parent) {
    return parent.find(Fiff.BAD_CHANNELS_BLOCK).stream()
        .flatMap(block -> block.all(Fiff.CHANNEL_NAMES).stream())
        .flatMap(tag -> tag.names().stream())
        .toList();
  }

  static Frame frame(Block digitisation) {
    return digitisation
        .tag(Fiff.FRAME)
        .map(tag -> Fiff.meaning(Fiff.FRAMES, tag.integer(), Frame.UNKNOWN))
        .orElse(Frame.HEAD);
  }

  static List<DigitisedPoint> points(Block digitisation) {
    List<DigitisedPoint> points = new ArrayList<>();
    for (Tag tag : digitisation.tags()) {
      if (tag.kind() == Fiff.POINT || tag.kind() == Fiff.POINT_STRING) {
        ByteBuffer bytes = tag.bytes();
        DigitisedPoint.Kind kind =
            Fiff.meaning(Fiff.POINT_KINDS, bytes.getInt(0), DigitisedPoint.Kind.HEAD_SHAPE);
        for (int offset = tag.kind() == Fiff.POINT ? 8 : 12;
            offset + 12 <= tag.size();
            offset += 12) {
          points.add(
              new DigitisedPoint(kind, bytes.getInt(4), Tag.vector(bytes, offset).times(1000)));
        }
      }
    }
    return points;
  }

  static List<Projector> projectors(Block parent) {
    return parent.find(Fiff.PROJECTOR_BLOCK).stream()
        .map(
            item ->
                new Projector(
                    item.tag(Fiff.COMMENT)
                        .or(() -> item.tag(Fiff.NAME))
                        .map(Tag::text)
                        .orElse("projector"),
                    item.require(Fiff.PROJECTOR_CHANNELS).names(),
                    item.require(Fiff.PROJECTOR_VECTORS).matrix(),
                    item.tag(Fiff.PROJECTOR_ACTIVE).map(tag -> tag.integer() != 0).orElse(false)))
        .toList();
  }

  private static List<Compensation> compensations(
      Block info, List<Channel> channels, double[] scales) {
    ChannelNames lookup = new ChannelNames(channels.stream().map(Channel::name).toList());
    return info.find(Fiff.COMPENSATION_BLOCK).stream()
        .map(
            block -> {
              Block named = block.first(Fiff.NAMED_MATRIX_BLOCK).orElse(block);
              List<String> rows = named.require(Fiff.ROW_NAMES).names();
              List<String> columns = named.require(Fiff.COLUMN_NAMES).names();
              Matrix weights = named.require(Fiff.COMPENSATION_WEIGHTS).matrix();
              if (block.tag(Fiff.COMPENSATION_CALIBRATED).map(Tag::integer).orElse(0) == 0) {
                Function<List<String>, DoubleStream> scalesOf =
                    names ->
                        Arrays.stream(lookup.indicesOf(names))
                            .mapToDouble(i -> i < 0 ? 1 : scales[i]);
                weights =
                    weights
                        .scaleRows(scalesOf.apply(rows).toArray())
                        .scaleColumns(scalesOf.apply(columns).map(s -> 1 / s).toArray());
              }
              int kind = block.require(Fiff.COMPENSATION_KIND).integer();
              return new Compensation(
                  Fiff.meaning(Fiff.COMPENSATION_KINDS, kind, kind), rows, columns, weights);
            })
        .toList();
  }
}
