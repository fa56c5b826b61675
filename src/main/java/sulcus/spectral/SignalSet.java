package sulcus.spectral;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;

/** What rhythms or links are measured at: sensors, sources, or regions of sources. */
public final class SignalSet {
  /** Which of those it is. */
  public enum Kind {
    SENSORS,
    REGIONS,
    SOURCES
  }

  private final Kind kind;
  private final List<String> names;
  private final Points places;
  private final List<ChannelType> types;
  private final @Nullable Sources sources;
  private final List<int[]> members;

  private SignalSet(
      Kind kind,
      List<String> names,
      Points places,
      List<ChannelType> types,
      @Nullable Sources sources,
      List<int[]> members) {
    this.kind = kind;
    this.names = List.copyOf(names);
    this.places = places;
    this.types = List.copyOf(types);
    this.sources = sources;
    this.members = List.copyOf(members);
  }

  /** A place that is not known is not finite. */
  public static SignalSet ofSensors(List<String> names, List<ChannelType> types, Points places) {
    return new SignalSet(Kind.SENSORS, names, places, types, null, List.of());
  }

  /** Each source is named by its index. */
  public static SignalSet of(Sources sources) {
    return new SignalSet(
        Kind.SOURCES,
        Arrays.stream(sources.space().indices()).mapToObj(String::valueOf).toList(),
        sources.space().positions(),
        List.of(),
        sources,
        IntStream.range(0, sources.size()).mapToObj(s -> new int[] {s}).toList());
  }

  /** From the rows of each region's sources, by its name. */
  public static SignalSet ofRegions(Sources sources, Map<String, int[]> regions) {
    Points all = sources.space().positions();
    return new SignalSet(
        Kind.REGIONS,
        List.copyOf(regions.keySet()),
        new Points(
            all.frame(),
            regions.values().stream().map(rows -> all.select(rows).centroid()).toList()),
        List.of(),
        sources,
        List.copyOf(regions.values()));
  }

  public Kind kind() {
    return kind;
  }

  public int size() {
    return names.size();
  }

  public List<String> names() {
    return names;
  }

  /** In mm: sensors in the head frame, and a region at its centre. */
  public Points places() {
    return places;
  }

  /** Each sensor's type; none for other signals. */
  public List<ChannelType> types() {
    return types;
  }

  /** All sources of the filter; empty for sensors. */
  public Optional<Sources> sources() {
    return Optional.ofNullable(sources);
  }

  /** The rows of each signal's sources; none for sensors. */
  public List<int[]> members() {
    return members;
  }

  /** The row of a signal, whose name's case does not count. */
  public int rowOf(String name) {
    int row = new ChannelNames(names).indexOf(name);
    if (row < 0) {
      throw new InputException(
          "There is no signal \"" + name + "\", but " + Text.list(names) + ".");
    }
    return row;
  }

  /** A signal's name, or for a source its anatomical name and place. */
  public String describe(int signal) {
    return kind != Kind.SOURCES
        ? names.get(signal)
        : BuiltInAtlas.nameOf(sources().orElseThrow().space(), signal).orElse("the source")
            + " at "
            + places.get(signal)
            + " mm";
  }

  /** Some of the sensors or regions. */
  public SignalSet select(int... rows) {
    if (kind == Kind.SOURCES) {
      throw new IllegalStateException("Sources are not selected here");
    }
    return new SignalSet(
        kind,
        picked(names, rows),
        places.select(rows),
        picked(types, rows),
        sources,
        picked(members, rows));
  }

  private static <T> List<T> picked(List<T> all, int[] rows) {
    return all.isEmpty() ? all : Arrays.stream(rows).mapToObj(all::get).toList();
  }

  /** Values of signals × times on the sources, which take their region's; those in none get 0. */
  public SourceEstimate onSources(Matrix values, double[] times, Quantity quantity, String title) {
    SourceSpace space =
        sources()
            .orElseThrow(
                () ->
                    new InputException(
                        "This result is of sensors, and has no cortical map. Make it with"
                            + " ‘estimate’."))
            .space();
    Matrix spread = kind == Kind.SOURCES ? values : Matrix.zeros(space.size(), times.length);
    for (int s = 0; kind == Kind.REGIONS && s < size(); s++) {
      for (int source : members.get(s)) {
        spread.set(source, 0, values.selectRows(s));
      }
    }
    return new SourceEstimate(space, times, spread, quantity, title);
  }
}
