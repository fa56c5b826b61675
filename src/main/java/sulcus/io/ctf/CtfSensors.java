package sulcus.io.ctf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.MontageBuilder;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Sensors;

/** Joins a header's channels with the head coils, digitised points and bad channels. */
final class CtfSensors {
  /** A point nearer to the origin than this was not measured. */
  private static final double UNMEASURED_MM = 10;

  /** The coils of a digitiser's file lie closer than this to their axes if it is in their frame. */
  private static final double OFF_AXIS_MM = 1;

  private final CtfFolder folder;
  private final Resource header;
  private final Monitor monitor;
  private final List<Channel> channels;

  /** In CTF's head frame, as the channels' positions are until the end. */
  private final List<Vec3> shape = new ArrayList<>();

  CtfSensors(CtfFolder folder, Resource header, Monitor monitor) {
    this.folder = folder;
    this.header = header;
    this.monitor = monitor;
    channels = new ArrayList<>(header.channels());
  }

  Sensors sensors() throws IOException {
    folder.file("BadChannels").map(Lines::read).ifPresent(this::markBad);
    Optional<HeadCoils> coils =
        folder
            .own(".hc")
            .flatMap(file -> Formats.guarded(file, "CTF", () -> HeadCoils.read(file, monitor)));
    if (coils.isEmpty()) {
      monitor.note(
          folder.path() + " has no located head coils, so the head's place in it is unknown.");
      channels.replaceAll(channel -> channel.withPosition(null));
      return new Sensors(channels, List.of(), null, List.of(), header.compensations());
    }
    folder.own(".eeg").map(Lines::read).ifPresent(this::electrodes);
    List<Path> digitised = CtfFolder.named(folder.path(), ".pos");
    if (digitised.size() == 1) {
      digitised(Lines.read(digitised.get(0)));
    } else if (digitised.size() > 1) {
      monitor.warn(folder.path() + " has several .pos files, so none is used. Leave one there.");
    }
    Transform toHead = coils.get().toHead();
    List<DigitisedPoint> points = new ArrayList<>(coils.get().points());
    for (int c = 0; c < channels.size(); c++) {
      Vec3 place = channels.get(c).position();
      if (place != null) {
        channels.set(c, channels.get(c).withPosition(toHead.apply(place)));
        points.add(new DigitisedPoint(DigitisedPoint.Kind.ELECTRODE, c + 1, toHead.apply(place)));
      }
    }
    for (int i = 0; i < shape.size(); i++) {
      points.add(
          new DigitisedPoint(DigitisedPoint.Kind.HEAD_SHAPE, i + 1, toHead.apply(shape.get(i))));
    }
    return new Sensors(
        channels, points, coils.get().deviceToHead(), List.of(), header.compensations());
  }

  /** A site's list may name channels that this run did not record. */
  private void markBad(Lines lines) {
    Limit.CHANNELS.require(lines.filled().length);
    Arrays.stream(lines.filled())
        .map(line -> header.row(lines.text(line)))
        .filter(row -> row >= 0)
        .forEach(row -> channels.set(row, channels.get(row).withBad(true)));
  }

  /** The row of an electrode, or -1. */
  private int electrode(String name) {
    int row = header.row(name);
    return row >= 0 && channels.get(row).type() == ChannelType.EEG ? row : -1;
  }

  /** Each line has a number, a name and a place. They replace the header's places. */
  private void electrodes(Lines lines) {
    Limit.CHANNELS.require(lines.filled().length);
    if (lines.filled().length > 0) {
      channels.replaceAll(channel -> channel.withPosition(null));
    }
    for (int line : lines.filled()) {
      Vec3 place = lines.place(line, 2);
      String name = lines.words(line).get(1);
      int row = electrode(name);
      if (place.norm() <= UNMEASURED_MM || MontageBuilder.fiducial(name) > 0) {
        continue;
      }
      if (row >= 0) {
        channels.set(row, channels.get(row).withPosition(place));
      } else {
        shape.add(place);
      }
    }
  }

  /** Every point is of the head's shape. One with an electrode's name also places that. */
  private void digitised(Lines lines) {
    int[] rows =
        Arrays.stream(lines.filled())
            .filter(line -> List.of(4, 5).contains(lines.words(line).size()))
            .toArray();
    UnaryOperator<Vec3> toCoils = toCoils(lines, rows);
    for (int line : rows) {
      List<String> words = lines.words(line);
      Vec3 place = lines.place(line, words.size() - 3);
      if (place.norm() > UNMEASURED_MM) {
        shape.add(toCoils.apply(place));
        int row = words.size() == 5 ? electrode(words.get(1)) : -1;
        if (row >= 0 && channels.get(row).position() == null) {
          channels.set(row, channels.get(row).withPosition(toCoils.apply(place)));
        }
      }
    }
  }

  /** Into the frame of the coils, if the file has them and is in another. */
  private UnaryOperator<Vec3> toCoils(Lines lines, int[] rows) {
    List<Vec3> coils =
        Stream.of("HPI-N", "HPI-L", "HPI-R")
            .map(
                name ->
                    Arrays.stream(rows)
                        .filter(line -> lines.words(line).get(0).equalsIgnoreCase(name))
                        .mapToObj(line -> lines.place(line, 1))
                        .toList())
            .filter(repeats -> !repeats.isEmpty())
            .map(repeats -> new Points(Frame.UNKNOWN, repeats).centroid())
            .toList();
    if (coils.size() < 3) {
      return place -> place;
    }
    Vec3 origin = coils.get(1).plus(coils.get(2)).times(0.5);
    Vec3 x = coils.get(0).minus(origin).unit();
    Vec3 z = x.cross(coils.get(1).minus(origin)).unit();
    UnaryOperator<Vec3> map =
        place -> {
          Vec3 from = place.minus(origin);
          return new Vec3(from.dot(x), from.dot(z.cross(x)), from.dot(z));
        };
    if (coils.stream().allMatch(coil -> map.apply(coil).distance(coil) < OFF_AXIS_MM)) {
      return place -> place;
    }
    monitor.note(lines.file() + " was brought to the head by its three HPI points.");
    return map;
  }
}
