package sulcus.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Limit;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * The channels of a recording, and all that is known about where they were.
 *
 * @param deviceToHead where the head was in the MEG helmet
 * @param sssRank how many components signal space separation has left the MEG; 0 if none is
 *     recorded
 */
public record Sensors(
    List<Channel> channels,
    List<DigitisedPoint> digitised,
    @Nullable Transform deviceToHead,
    List<Projector> projectors,
    List<Compensation> compensations,
    int sssRank) {
  public Sensors {
    Limit.CHANNELS.require(channels.size());
    channels = List.copyOf(channels);
    digitised = List.copyOf(digitised);
    projectors = List.copyOf(projectors);
    compensations = List.copyOf(compensations);
  }

  /** Sensors whose MEG has no record of signal space separation. */
  public Sensors(
      List<Channel> channels,
      List<DigitisedPoint> digitised,
      @Nullable Transform deviceToHead,
      List<Projector> projectors,
      List<Compensation> compensations) {
    this(channels, digitised, deviceToHead, projectors, compensations, 0);
  }

  public static Sensors of(List<Channel> channels) {
    return new Sensors(channels, List.of(), null, List.of(), List.of());
  }

  public int size() {
    return channels.size();
  }

  public Channel get(int index) {
    return channels.get(index);
  }

  public List<String> names() {
    return channels.stream().map(Channel::name).toList();
  }

  public List<String> names(int... indices) {
    return Arrays.stream(indices).mapToObj(i -> get(i).name()).toList();
  }

  /** The rows whose channels pass a test. */
  public int[] indices(Predicate<Channel> test) {
    return IntStream.range(0, size()).filter(i -> test.test(get(i))).toArray();
  }

  /** The rows of one type that are not marked bad. */
  public int[] good(ChannelType type) {
    return indices(c -> c.type() == type && !c.bad());
  }

  public Sensors withChannels(List<Channel> newChannels) {
    return new Sensors(newChannels, digitised, deviceToHead, projectors, compensations, sssRank);
  }

  public Sensors withProjectors(List<Projector> newProjectors) {
    return new Sensors(channels, digitised, deviceToHead, newProjectors, compensations, sssRank);
  }

  public Sensors select(int... indices) {
    return withChannels(Arrays.stream(indices).mapToObj(channels::get).toList());
  }

  /** The electrodes that have a position, with the digitised points. */
  public Montage montage() {
    int[] placed = indices(c -> c.type() == ChannelType.EEG && c.position() != null);
    List<Vec3> positions =
        Arrays.stream(placed).mapToObj(i -> Objects.requireNonNull(get(i).position())).toList();
    return new Montage(
        names(placed),
        new Points(Frame.HEAD, positions),
        digitised.stream().filter(p -> p.kind() != DigitisedPoint.Kind.ELECTRODE).toList());
  }

  /**
   * The electrodes placed as a montage in the head frame says; those that it lacks lose their
   * position.
   */
  public Sensors withMontage(Montage montage) {
    Frame.HEAD.require(montage.positions().frame());
    ChannelNames lookup = new ChannelNames(montage.names());
    List<Channel> placed = new ArrayList<>();
    List<DigitisedPoint> points = new ArrayList<>(montage.others());
    for (Channel channel : channels) {
      int at = lookup.indexOf(channel.name());
      if (channel.type() == ChannelType.EEG && at >= 0) {
        points.add(
            new DigitisedPoint(
                DigitisedPoint.Kind.ELECTRODE, placed.size() + 1, montage.positions().get(at)));
      }
      placed.add(
          channel.type() != ChannelType.EEG
              ? channel
              : channel.withPosition(at < 0 ? null : montage.positions().get(at)));
    }
    return new Sensors(placed, points, deviceToHead, projectors, compensations, sssRank);
  }
}
