package sulcus.io.fif;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Compensation;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;

/**
 * Writes the measurement info. Every channel's calibration is 1: samples are stored in SI units.
 */
record InfoWriter(FifOutput out) {
  private static final int NAME_BYTES = 15;
  private static final int ELECTRODE_COIL = 1;

  void info(Sensors sensors, double rateHz, Band band) throws IOException {
    out.start(Fiff.INFO_BLOCK);
    if (!sensors.digitised().isEmpty()) {
      points(sensors.digitised(), Frame.HEAD, List.of());
    }
    if (sensors.deviceToHead() != null) {
      out.transform(sensors.deviceToHead());
    }
    projectors(sensors.projectors());
    bads(sensors.names(sensors.indices(Channel::bad)));
    out.integers(Fiff.CHANNEL_COUNT, sensors.size());
    out.floats(Fiff.RATE, rateHz);
    out.floats(Fiff.LOW_PASS, Math.min(band.highHz(), rateHz / 2));
    out.floats(Fiff.HIGH_PASS, band.lowHz());
    channels(sensors);
    compensations(sensors.compensations());
    out.end(Fiff.INFO_BLOCK);
    sss(sensors.sssRank());
  }

  void channels(Sensors sensors) throws IOException {
    for (int i = 0; i < sensors.size(); i++) {
      channel(sensors.get(i), i + 1);
    }
    if (sensors.names().stream().anyMatch(name -> !fits(name))) {
      for (String name : sensors.names()) {
        out.start(Fiff.CHANNEL_BLOCK);
        out.text(Fiff.LONG_CHANNEL_NAME, name);
        out.end(Fiff.CHANNEL_BLOCK);
      }
    }
  }

  /**
   * The rank alone is kept of the record, as so many components of the least order that has them.
   */
  private void sss(int rank) throws IOException {
    if (rank == 0) {
      return;
    }
    int order = (int) Math.ceil(Math.sqrt(rank + 1.0)) - 1;
    out.start(Fiff.HISTORY_BLOCK);
    out.start(Fiff.HISTORY_RECORD_BLOCK);
    out.start(Fiff.SSS_BLOCK);
    out.integers(Fiff.SSS_INNER_ORDER, order);
    out.integers(
        Fiff.SSS_COMPONENTS,
        IntStream.range(0, order * (order + 2)).map(k -> k < rank ? 1 : 0).toArray());
    out.integers(Fiff.SSS_FREE_COMPONENTS, rank);
    out.end(Fiff.SSS_BLOCK);
    out.end(Fiff.HISTORY_RECORD_BLOCK);
    out.end(Fiff.HISTORY_BLOCK);
  }

  private static boolean fits(String name) {
    return name.length() <= NAME_BYTES && StandardCharsets.US_ASCII.newEncoder().canEncode(name);
  }

  private void channel(Channel channel, int number) throws IOException {
    Coil coil = channel.coil();
    ChannelType type = channel.type();
    ByteBuffer data =
        ByteBuffer.allocate(96)
            .putInt(number)
            .putInt(number)
            .putInt(Fiff.CHANNEL_KINDS.getOrDefault(type, Fiff.MEG_CHANNEL))
            .putFloat(1)
            .putFloat(1);
    data.putInt(
        coil != null
            ? coil.type() | coil.compensation() << 16
            : type == ChannelType.EEG ? ELECTRODE_COIL : 0);
    Vec3 unknown = new Vec3(Double.NaN, Double.NaN, Double.NaN);
    List<Vec3> location =
        coil != null
            ? List.of(coil.origin().times(1e-3), coil.x(), coil.y(), coil.normal())
            : channel.position() != null
                ? List.of(channel.position().times(1e-3), Vec3.ZERO, Vec3.ZERO, Vec3.ZERO)
                : Collections.nCopies(4, unknown);
    location.forEach(vector -> FifOutput.put(data, vector));
    data.putInt(
            switch (type.unit()) {
              case "V" -> Fiff.VOLT;
              case "T" -> Fiff.TESLA;
              case "T/m" -> Fiff.TESLA_PER_METRE;
              default -> Fiff.NO_UNIT;
            })
        .putInt(0);
    // A name that does not fit follows in a block of its own; this one only has to be unique.
    String ascii = channel.name().replaceAll("[^ -~]", "_");
    String brief =
        fits(channel.name())
            ? channel.name()
            : ascii.substring(0, Math.min(ascii.length(), 9)) + "~" + number;
    out.tag(Fiff.CHANNEL, Fiff.CHANNEL_TYPE, data.put(brief.getBytes(StandardCharsets.US_ASCII)));
  }

  void points(List<DigitisedPoint> points, Frame frame, List<String> electrodeNames)
      throws IOException {
    out.start(Fiff.DIGITISATION_BLOCK);
    out.integers(Fiff.FRAME, Fiff.FRAMES.getOrDefault(frame, 0));
    for (DigitisedPoint point : points) {
      out.tag(
          Fiff.POINT,
          Fiff.POINT_TYPE,
          FifOutput.put(
              ByteBuffer.allocate(20)
                  .putInt(Fiff.POINT_KINDS.getOrDefault(point.kind(), 0))
                  .putInt(point.number()),
              point.position().times(1e-3)));
    }
    if (!electrodeNames.isEmpty()) {
      out.names(Fiff.CHANNEL_NAMES, electrodeNames);
    }
    out.end(Fiff.DIGITISATION_BLOCK);
  }

  void bads(List<String> names) throws IOException {
    if (!names.isEmpty()) {
      out.start(Fiff.BAD_CHANNELS_BLOCK);
      out.names(Fiff.CHANNEL_NAMES, names);
      out.end(Fiff.BAD_CHANNELS_BLOCK);
    }
  }

  void projectors(List<Projector> projectors) throws IOException {
    if (projectors.isEmpty()) {
      return;
    }
    out.start(Fiff.PROJECTORS_BLOCK);
    for (Projector projector : projectors) {
      out.start(Fiff.PROJECTOR_BLOCK);
      out.integers(Fiff.CHANNEL_COUNT, projector.channels().size());
      out.names(Fiff.PROJECTOR_CHANNELS, projector.channels());
      out.text(Fiff.NAME, projector.name());
      boolean reference = projector.name().matches("Average .* reference");
      out.integers(
          Fiff.PROJECTOR_KIND, reference ? Fiff.REFERENCE_PROJECTOR : Fiff.FIELD_PROJECTOR);
      out.integers(Fiff.PROJECTOR_COUNT, projector.vectors().rows());
      out.integers(Fiff.PROJECTOR_ACTIVE, projector.applied() ? 1 : 0);
      out.matrix(Fiff.PROJECTOR_VECTORS, projector.vectors());
      out.end(Fiff.PROJECTOR_BLOCK);
    }
    out.end(Fiff.PROJECTORS_BLOCK);
  }

  private void compensations(List<Compensation> compensations) throws IOException {
    if (compensations.isEmpty()) {
      return;
    }
    out.start(Fiff.COMPENSATIONS_BLOCK);
    for (Compensation compensation : compensations) {
      out.start(Fiff.COMPENSATION_BLOCK);
      out.integers(
          Fiff.COMPENSATION_KIND,
          Fiff.COMPENSATION_KINDS.getOrDefault(compensation.grade(), compensation.grade()));
      out.integers(Fiff.COMPENSATION_CALIBRATED, 1);
      out.start(Fiff.NAMED_MATRIX_BLOCK);
      out.integers(Fiff.ROW_COUNT, compensation.channels().size());
      out.integers(Fiff.COLUMN_COUNT, compensation.references().size());
      out.names(Fiff.ROW_NAMES, compensation.channels());
      out.names(Fiff.COLUMN_NAMES, compensation.references());
      out.matrix(Fiff.COMPENSATION_WEIGHTS, compensation.weights());
      out.end(Fiff.NAMED_MATRIX_BLOCK);
      out.end(Fiff.COMPENSATION_BLOCK);
    }
    out.end(Fiff.COMPENSATIONS_BLOCK);
  }
}
