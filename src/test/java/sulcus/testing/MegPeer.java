package sulcus.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Compensation;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;

/** Compares a recording of MEG with MNE-Python's reading of it. */
public final class MegPeer {
  private static final String TELL =
      """

      np.save(args[0], raw.get_data())
      info = raw.info
      answer(names=raw.ch_names, types=raw.get_channel_types(), bads=info['bads'], rate=float(info['sfreq']),
             coils=[int(c['coil_type']) for c in info['chs']], places=[np.nan_to_num(c['loc']) for c in info['chs']],
             helmet=info['dev_head_t']['trans'][:3].T.ravel(),
             points={str(kind): np.ravel([1000 * p['r'] for p in sorted(info['dig'] or [], key=lambda p: p['ident'] * (kind == 1))
                                          if p['kind'] == kind]) for kind in (1, 2, 4)},
             events=raw.annotations.description.tolist(), onsets=raw.annotations.onset, durations=raw.annotations.duration,
             weights={str(int(c['kind'])): dict(rows=c['data']['row_names'], columns=c['data']['col_names'], values=c['data']['data'].ravel())
                      for c in info['comps'] or []})
      """;

  private MegPeer() {}

  /** The script sets {@code raw} from {@code args[1]}. Breaks between trials are Sulcus's own. */
  public static void assertSame(Recording ours, String script, Path file, Path scratch) {
    Path array = scratch.resolve("peer.npy");
    JsonObject peer = Peer.current(script + TELL, array, file);
    Sensors sensors = ours.sensors();
    assertThat(sensors.names()).isEqualTo(Peer.texts(peer.get("names")));
    assertThat(sensors.channels().stream().map(c -> Text.lower(c.type().name())))
        .containsExactlyElementsOf(Peer.texts(peer.get("types")));
    assertThat(sensors.names(sensors.indices(Channel::bad)))
        .containsExactlyInAnyOrderElementsOf(Peer.texts(peer.get("bads")));
    assertThat(ours.rateHz()).isEqualTo(peer.get("rate").getAsDouble());
    Matrix samples = ours.samples().readAll();
    Matrix theirs = Npy.read(array);
    assertThat(samples.columns()).isEqualTo(theirs.columns());
    for (int c = 0; c < sensors.size(); c++) {
      Fixtures.assertClose(samples.selectRows(c), theirs.selectRows(c), 2e-7);
      assertPlace(
          sensors.get(c),
          peer.getAsJsonArray("coils").get(c).getAsInt(),
          Peer.numbers(peer.getAsJsonArray("places").get(c)));
    }
    Transform helmet = sensors.deviceToHead();
    assertThat(flat(Stream.of(helmet.x(), helmet.y(), helmet.z(), helmet.shift().times(1e-3))))
        .containsExactly(Peer.numbers(peer.get("helmet")), within(2e-6));
    Map.of(
            "1",
            DigitisedPoint.Kind.FIDUCIAL,
            "2",
            DigitisedPoint.Kind.HEAD_COIL,
            "4",
            DigitisedPoint.Kind.HEAD_SHAPE)
        .forEach(
            (number, kind) ->
                assertThat(
                        flat(
                            sensors.digitised().stream()
                                .filter(p -> p.kind() == kind)
                                .map(DigitisedPoint::position)))
                    .as(kind.name())
                    .containsExactly(
                        Peer.numbers(peer.getAsJsonObject("points").get(number)), within(1e-3)));
    List<Event> events = ours.events().stream().filter(e -> !e.isBreak()).toList();
    assertThat(events.stream().map(Event::name))
        .containsExactlyElementsOf(Peer.texts(peer.get("events")));
    assertThat(events.stream().mapToDouble(Event::onset).toArray())
        .containsExactly(Peer.numbers(peer.get("onsets")), within(2e-6));
    assertThat(events.stream().mapToDouble(Event::duration).toArray())
        .containsExactly(Peer.numbers(peer.get("durations")), within(2e-6));
    assertWeights(sensors.compensations(), peer.getAsJsonObject("weights"));
  }

  private static void assertWeights(List<Compensation> ours, JsonObject theirs) {
    assertThat(ours).hasSize(theirs.size());
    for (Compensation each : ours) {
      JsonObject peer = theirs.getAsJsonObject(Integer.toString(each.grade()));
      assertThat(each.channels()).isEqualTo(Peer.texts(peer.get("rows")));
      assertThat(each.references()).isEqualTo(Peer.texts(peer.get("columns")));
      Fixtures.assertClose(
          each.weights(),
          Matrix.wrap(
              each.channels().size(), each.references().size(), Peer.numbers(peer.get("values"))),
          1e-12);
    }
  }

  private static void assertPlace(Channel channel, int type, double[] place) {
    Coil coil = channel.coil();
    if (coil != null) {
      assertThat(coil.type() | coil.compensation() << 16).as(channel.name()).isEqualTo(type);
      assertThat(flat(Stream.of(coil.origin().times(1e-3), coil.x(), coil.y(), coil.normal())))
          .as(channel.name())
          .containsExactly(place, within(1e-6));
    } else if (channel.type() == ChannelType.EEG) {
      assertThat(
              Objects.requireNonNullElse(channel.position(), Vec3.ZERO)
                  .distance(Vec3.of(place, 0).times(1000)))
          .as(channel.name())
          .isLessThan(1e-3);
    }
  }

  private static double[] flat(Stream<Vec3> vectors) {
    return vectors
        .flatMapToDouble(v -> Arrays.stream(v.toArray()))
        .map(v -> Double.isNaN(v) ? 0 : v)
        .toArray();
  }
}
