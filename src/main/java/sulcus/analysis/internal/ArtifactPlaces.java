package sulcus.analysis.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import sulcus.anatomy.Sources;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.bayes.ArtifactDipoles;
import sulcus.inverse.bayes.ArtifactSite;
import sulcus.io.table.SourceTable;
import sulcus.io.table.Table;
import sulcus.signal.ChannelNames;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Epochs;
import sulcus.signal.Sensors;
import sulcus.signal.internal.ArtifactPatterns;

/** Named places outside the brain, for artefact dipoles. */
public record ArtifactPlaces(List<String> names, Points positions) {

  private static final Map<String, List<ArtifactSite>> PAIRS =
      Map.of(
          "eyes",
          ArtifactSite.EYES,
          "carotids",
          List.of(ArtifactSite.LEFT_CAROTID, ArtifactSite.RIGHT_CAROTID));

  public static final String WORDS =
      "heart, eyes, carotids, left-shoulder, right-shoulder, left-wrist, right-wrist";

  private static final int MOST_DIPOLES = 50;

  /** Whether a list has words, and each names sites. */
  public static boolean areSites(List<String> words) {
    return !words.isEmpty() && words.stream().noneMatch(word -> sites(word, true).isEmpty());
  }

  private static List<ArtifactSite> sites(String word, boolean meg) {
    String key = Text.lower(word);
    // At the electrodes a far dipole looks like a deep source, and would take its activity.
    return key.equals("standard")
        ? meg ? ArtifactSite.STANDARD : ArtifactSite.EYES
        : PAIRS.getOrDefault(key, Text.constant(ArtifactSite.class, key).stream().toList());
  }

  /** Sites, placed from the head's fiducials or else from the data's. */
  public static ArtifactPlaces of(
      List<String> words, Sensors sensors, Sources sources, Transform toModel) {
    boolean meg = SensorPlaces.hasCoils(sensors);
    List<ArtifactSite> sites =
        words.stream().flatMap(word -> sites(word, meg).stream()).distinct().toList();
    Landmarks landmarks =
        Optional.ofNullable(sources.head().landmarks())
            .or(
                () ->
                    DigitisedPoint.landmarks(sensors.digitised(), Frame.HEAD)
                        .map(own -> own.transformed(toModel)))
            .orElseThrow(
                () ->
                    new InputException(
                        "‘artifacts’ "
                            + String.join(",", words)
                            + " places its dipoles from the nasion and the ear points, which"
                            + " neither the head model nor ‘data’ has. Give a table with the"
                            + " columns name, x, y and z."));
    return new ArtifactPlaces(
        sites.stream().map(Text::id).toList(),
        new Points(
            sources.space().positions().frame(),
            sites.stream().map(site -> site.place(landmarks)).toList()));
  }

  public static ArtifactPlaces of(Table table, Frame frame) {
    Points places = SourceTable.read(table, frame, false).positions();
    if (places.size() > MOST_DIPOLES) {
      throw InputException.in(
          table.path(),
          "it has "
              + places.size()
              + " dipoles, which would explain any data. Give ‘artifacts’ "
              + MOST_DIPOLES
              + " or fewer.");
    }
    int column = table.find("name", "label");
    List<Table.Row> rows = table.rows();
    return new ArtifactPlaces(
        ChannelNames.unique(
            IntStream.range(0, rows.size())
                .mapToObj(r -> column < 0 ? "dipole" + r : rows.get(r).text(column))
                .toList()),
        places);
  }

  /** Patterns that the trials show take the place of the dipoles of the eyes and the heart. */
  public ArtifactDipoles learntFrom(
      Epochs trials, InverseProblem problem, Transform toModel, Monitor monitor) {
    List<String> eyes = ArtifactSite.EYES.stream().map(Text::id).toList();
    String heart = Text.id(ArtifactSite.HEART);
    Set<ArtifactPatterns.Kind> kinds = EnumSet.allOf(ArtifactPatterns.Kind.class);
    kinds.removeIf(
        kind ->
            kind == ArtifactPatterns.Kind.HEARTBEAT
                ? !names.contains(heart)
                : Collections.disjoint(names, eyes));
    int[] rows =
        new ChannelNames(trials.sensors().names()).indicesOf(problem.data().sensors().names());
    if (kinds.isEmpty() || Arrays.stream(rows).anyMatch(row -> row < 0)) {
      return dipoles(problem, toModel, monitor);
    }
    ArtifactPatterns found = ArtifactPatterns.learn(trials, rows, problem.whitener(), kinds);
    int[] kept =
        IntStream.range(0, names.size())
            .filter(
                d ->
                    !(names.get(d).equals(heart)
                            && found.counts().containsKey(ArtifactPatterns.Kind.HEARTBEAT))
                        && !(eyes.contains(names.get(d))
                            && found.counts().containsKey(ArtifactPatterns.Kind.BLINK)))
            .toArray();
    monitor.note(
        found.labels().isEmpty()
            ? "The trials show too few artefacts to learn their patterns, so dipoles stand for"
                + " them."
            : "Learnt "
                + Text.count(found.labels().size(), "pattern")
                + " from "
                + Text.list(
                    found.counts().entrySet().stream()
                        .map(kind -> Text.count(kind.getValue(), Text.id(kind.getKey())))
                        .toList())
                + ".");
    return new ArtifactPlaces(
            Arrays.stream(kept).mapToObj(names::get).toList(), positions.select(kept))
        .dipoles(problem, toModel, monitor)
        .with(found.labels(), found.patterns());
  }

  public ArtifactDipoles dipoles(InverseProblem problem, Transform toModel, Monitor monitor) {
    Points sources = problem.leadField().sources().positions();
    for (int d = 0; d < names.size(); d++) {
      double gap = sources.get(sources.nearest(positions.get(d))).distance(positions.get(d));
      if (gap < 10) {
        monitor.warn(
            "The artefact dipole "
                + names.get(d)
                + " lies "
                + Text.number(gap, 2)
                + " mm from a source, and will take cortical activity for an artefact. Places are"
                + " in mm, in the head model's frame.");
      }
    }
    return ArtifactDipoles.of(
        names, positions, problem.data().sensors(), problem.leadField(), toModel);
  }
}
