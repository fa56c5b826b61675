package sulcus.command.internal.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.analysis.Imaged;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.geometry.Transform;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.EventList;
import sulcus.io.fif.ForwardSolution;
import sulcus.io.fif.SourcePart;
import sulcus.io.internal.SampleEvents;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Projector;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;
import sulcus.signal.Units;
import sulcus.signal.internal.References;
import sulcus.signal.internal.StandardCaps;
import sulcus.spectral.Links;
import sulcus.spectral.Spectra;

/** What a file or result holds, in words. */
public final class Summary {
  private final List<String> lines = new ArrayList<>();

  private Summary() {}

  public static String of(Path source, Contents contents) {
    Summary summary = new Summary();
    summary.lines.add(source.toString());
    contents.items().forEach(summary::data);
    contents.items().forEach(summary::model);
    contents.items().forEach(new AnatomySummary(summary::line)::add);
    contents.sensors().ifPresent(summary::sensors);
    return String.join("\n", summary.lines);
  }

  private void line(String label, String text) {
    lines.add(String.format(Locale.ROOT, "  %-12s %s", label + ":", text));
  }

  private void data(Object item) {
    if (item instanceof ForwardSolution forward) {
      forward.parts().forEach(this::data);
    } else if (item instanceof SourcePart part) {
      line(
          "Sources",
          part.used().length
              + " of "
              + part.points().size()
              + (part.isSurface() ? " vertices of a surface" : " points")
              + (part.subject().isEmpty() ? "" : ", of " + part.subject()));
    } else if (item instanceof Manifest manifest
        && !manifest.command().equals(LeadFieldFiles.FOREIGN)) {
      line(
          "Result",
          manifest.kind() + ", from " + manifest.command() + " in Sulcus " + manifest.version());
      manifest.warnings().forEach(warning -> line("Warning", warning));
    } else if (item instanceof Recording recording) {
      line(
          "Recording",
          Text.number(recording.duration(), 7)
              + " s, "
              + Text.count(recording.samples().length(), "sample")
              + " at "
              + Text.number(recording.rateHz(), 7)
              + " Hz");
      if (!recording.band().equals(Band.ALL)) {
        line("Band", recording.band().toString());
      }
      line("Events", counts(recording.events().stream().map(Event::name)));
    } else if (item instanceof EventList list) {
      line("Events", counts(list.events().stream().map(Event::name)));
    } else if (item instanceof SampleEvents list) {
      line("Events", counts(list.events().stream().map(Event::name)));
    } else if (item instanceof Epochs epochs) {
      line(
          "Trials",
          counts(epochs.trials().stream().map(Trial::condition)) + "; " + times(epochs.times()));
    } else if (item instanceof Evoked average) {
      line(
          "Average",
          average.condition()
              + ", of "
              + Text.count(average.trials(), "trial")
              + "; "
              + times(average.times()));
    } else if (item instanceof Covariance covariance) {
      line(
          "Covariance",
          Text.count(covariance.names().size(), "channel")
              + ", "
              + covariance.degreesOfFreedom()
              + " degrees of freedom");
    } else if (item instanceof Montage montage) {
      line(
          "Electrodes",
          montage.size() + (montage.size() == 0 ? "" : ": " + Text.list(montage.names())));
      line(
          "Points",
          counts(montage.others().stream().map(p -> Text.id(p.kind())))
              + "; "
              + Text.id(montage.positions().frame())
              + " frame");
    } else if (item instanceof Transform transform) {
      line(
          "Transform",
          Text.id(transform.from())
              + " to "
              + Text.id(transform.to())
              + " frame, shift "
              + transform.shift()
              + " mm");
    }
  }

  private void model(Object item) {
    if (item instanceof SphericalHead head) {
      line(
          "Head",
          "spheres of "
              + numbers(head.radiiMm())
              + " mm around "
              + head.centre()
              + "; "
              + numbers(head.conductivities())
              + " S/m");
    } else if (item instanceof LeadField leadField) {
      line(
          "Lead field",
          Text.count(leadField.channels().size(), "channel")
              + ", "
              + Text.count(leadField.sources().size(), "source")
              + ", "
              + Text.id(leadField.orientation())
              + " orientation");
    } else if (item instanceof SourceEstimate estimate) {
      line(
          "Estimate",
          estimate.quantity()
              + " of "
              + estimate.title()
              + "; "
              + Text.count(estimate.sources().size(), "source")
              + ", "
              + Text.count(estimate.times().length, "time"));
      line("Peak", peak(estimate));
    } else if (item instanceof Spectra spectra) {
      line(
          "Rhythms",
          spectra.quantity().name()
              + " of "
              + spectra.title()
              + "; "
              + spectra.signals().size()
              + " "
              + Text.id(spectra.signals().kind())
              + ", "
              + spectra.range()
              + (spectra.hasTimes() ? ", " + Text.count(spectra.times().length, "time") : ""));
    } else if (item instanceof Links links) {
      line(
          "Links",
          links.quantity().name()
              + " of "
              + links.title()
              + ", "
              + links.band()
              + "; "
              + links.significant(Imaged.ALPHA).size()
              + " of "
              + links.strongest().size()
              + " are significant");
    }
  }

  /** The greatest value, with its place and time. */
  public static String peak(SourceEstimate estimate) {
    SourceEstimate.Peak peak = estimate.peak();
    return Units.format(peak.value(), estimate.unit())
        + " at "
        + estimate.sources().positions().get(peak.source())
        + " mm"
        + (estimate.times().length > 1 ? ", " + TimeSpan.at(estimate.times()[peak.sample()]) : "")
        + BuiltInAtlas.nameOf(estimate.sources(), peak.source())
            .map(name -> ", in " + name)
            .orElse("");
  }

  private void sensors(Sensors sensors) {
    line(
        "Channels",
        sensors.size()
            + ": "
            + counts(sensors.channels().stream().map(channel -> Text.id(channel.type()))));
    line("Names", String.join(", ", sensors.names()));
    int[] bad = sensors.indices(Channel::bad);
    if (bad.length > 0) {
      line("Bad", Text.list(sensors.names(bad)));
    }
    List<String> electrodes = sensors.names(sensors.indices(c -> c.type() == ChannelType.EEG));
    if (!electrodes.isEmpty()) {
      long standard = StandardCaps.tenFiveCount(electrodes);
      line(
          "Positions",
          sensors.montage().size()
              + " of "
              + Text.count(electrodes.size(), "electrode")
              + " have their own; "
              + standard
              + " have 10-05 labels"
              + (StandardCaps.banks(electrodes) > 0 ? ", since they are numbered in banks" : ""));
      if (References.areMixed(sensors)) {
        line(
            "References",
            (References.areBipolar(sensors) ? "bipolar: " : "") + References.named(sensors));
      }
    }
    if (!sensors.digitised().isEmpty()) {
      line("Digitised", counts(sensors.digitised().stream().map(p -> Text.id(p.kind()))));
    }
    if (!sensors.projectors().isEmpty()) {
      line("Projectors", Text.list(sensors.projectors().stream().map(Projector::name).toList()));
    }
  }

  private static String times(TimeAxis times) {
    return times.span()
        + ", "
        + Text.count(times.count(), "sample")
        + " at "
        + Text.number(times.rateHz(), 7)
        + " Hz";
  }

  private static String numbers(double[] values) {
    return Arrays.stream(values).mapToObj(Text::number).collect(Collectors.joining(", "));
  }

  private static String counts(Stream<String> names) {
    Map<String, Long> counts =
        names.collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
    return counts.isEmpty()
        ? "none"
        : Text.list(
            counts.entrySet().stream().map(e -> e.getKey() + " (" + e.getValue() + ")").toList());
  }
}
