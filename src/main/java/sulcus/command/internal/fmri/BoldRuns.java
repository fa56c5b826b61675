package sulcus.command.internal.fmri;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.ContrastFormula;
import sulcus.fmri.Session;
import sulcus.fmri.Stimulus;
import sulcus.fmri.Timing;
import sulcus.geometry.Volume;
import sulcus.io.bids.BidsFile;
import sulcus.io.internal.ScanParts;
import sulcus.io.table.StimulusTable;
import sulcus.io.table.Table;
import sulcus.signal.internal.CaseTwins;

/** The runs that the options {@code bold}, {@code events} and {@code tr} name. */
public record BoldRuns(Session session, List<Timing> timings) {
  public static final String EVENTS_HELP =
      "A table per run, or one for all: onset, duration and trial_type, in seconds. Or FSL's"
          + " three-column files, one per condition, run after run. Empty for the BIDS tables"
          + " beside the runs.";
  public static final String TR_HELP = "The time from volume to volume; 0 takes the header's.";

  private static final double LONGEST_TR_SECONDS = 30;

  /** The stimuli of each run. */
  public static List<List<Stimulus>> events(List<String> bold, List<String> events, Job job) {
    List<String> files =
        !events.isEmpty() ? events : bold.stream().map(run -> beside(run, job)).toList();
    List<List<Stimulus>> tables = new ArrayList<>();
    for (String file : files) {
      tables.addAll(StimulusTable.read(job.table(file), job.reading(Table.class)));
    }
    if (tables.size() == 1 && bold.size() > 1) {
      job.note("All " + bold.size() + " runs have the events of " + files.get(0) + ".");
      tables = Collections.nCopies(bold.size(), tables.get(0));
    }
    int each = tables.size() / bold.size();
    List<List<Stimulus>> runs = new ArrayList<>();
    for (int run = 0; run < bold.size(); run++) {
      List<List<Stimulus>> own = tables.subList(run * each, (run + 1) * each);
      List<String> names =
          own.stream()
              .flatMap(table -> table.stream().map(Stimulus::condition).distinct())
              .toList();
      // Tables that share a condition, or that a column of run numbers has parted, are of different
      // runs.
      if (tables.size() % bold.size() != 0
          || Set.copyOf(names).size() < names.size()
          || (each > 1 && tables.size() > files.size())) {
        throw new InputException(
            "--events holds "
                + Text.count(tables.size(), "table")
                + " of events for "
                + Text.count(bold.size(), "run")
                + " in --bold. Give one for each run, or for each run one per condition.");
      }
      if (names.isEmpty()) {
        throw new InputException(
            "--events has no event for " + bold.get(run) + ". Give a table with a row per event.");
      }
      runs.add(own.stream().flatMap(List::stream).toList());
    }
    CaseTwins.among(conditions(runs))
        .forEach(
            twins ->
                job.warn(
                    "The conditions "
                        + String.join(" and ", twins)
                        + " differ only in case, and are modelled apart. If they are one, spell"
                        + " them alike in --events."));
    warnOfParts(bold, job);
    return runs;
  }

  private static void warnOfParts(List<String> bold, Job job) {
    List<BidsFile> named =
        bold.stream().flatMap(run -> BidsFile.of(job.path(run)).stream()).toList();
    List<BidsFile> runs = ScanParts.oneOfEach(named);
    if (runs.size() < named.size()) {
      job.warn(
          "By their names, --bold has echoes or phase images, which are no runs of their own: "
              + Text.list(
                  named.stream()
                      .filter(file -> !runs.contains(file))
                      .map(file -> String.valueOf(file.path().getFileName()))
                      .toList())
              + ". Give one magnitude image for each run, or the echoes' combination.");
    }
  }

  public static List<String> conditions(List<List<Stimulus>> events) {
    return events.stream()
        .flatMap(List::stream)
        .map(Stimulus::condition)
        .distinct()
        .sorted()
        .toList();
  }

  private static String beside(String run, Job job) {
    Path path = job.path(run);
    String stem =
        String.valueOf(path.getFileName())
            .replaceFirst("(?i)(_space-.*|_desc-.*|_bold)?\\.[^.]+(\\.gz)?$", "");
    Path table = path.resolveSibling(stem + "_events.tsv");
    if (!Files.isRegularFile(table)) {
      throw new UsageException(
          "--events is required, since there is no "
              + table.getFileName()
              + " beside "
              + run
              + ". Give a table with onset, duration and trial_type.");
    }
    job.note("The events are those of " + table + ".");
    return table.toString();
  }

  /**
   * Reads and prepares one run after the other.
   *
   * @param sliceTime the share of a volume's time at which it is taken to be sampled
   */
  public static BoldRuns read(
      List<String> bold,
      List<List<Stimulus>> events,
      double tr,
      double sliceTime,
      SliceOption slices,
      Session.Settings settings,
      Job job) {
    List<Timing> timings = new ArrayList<>();
    Session session = null;
    for (int run = 0; run < bold.size(); run++) {
      Volume volume = job.require("--bold", bold.get(run), Volume.class, "an image");
      Session.requireRun(bold.get(run), volume, settings.skipped());
      double seconds = repetitionTime(bold.get(run), volume.frameSeconds(), tr, job);
      checkEvents(bold.get(run), events.get(run), volume.frames(), seconds, job);
      timings.add(
          new Timing(
              volume.frames() - settings.skipped(),
              (settings.skipped() + sliceTime) * seconds,
              seconds,
              events.get(run)));
      Volume aligned =
          slices
              .of(bold.get(run), volume.grid(), seconds, job)
              .map(timing -> timing.align(volume, sliceTime, settings.skipped(), job))
              .orElse(volume);
      if (session == null) {
        session = new Session(bold.get(run), aligned, settings, job);
      } else {
        session.add(bold.get(run), aligned, job);
      }
    }
    if (timings.stream().map(Timing::tr).distinct().count() == 1) {
      job.resolved("tr", timings.get(0).tr());
    }
    return new BoldRuns(Objects.requireNonNull(session), timings);
  }

  private static double repetitionTime(String run, double header, double given, Job job) {
    if (given == 0 && !(header > 0 && header <= LONGEST_TR_SECONDS)) {
      throw new InputException(
          run
              + ": its header gives "
              + (header > 0 ? Text.number(header) + " s as the" : "no")
              + " time from volume to volume. Give --tr, in seconds.");
    }
    if (given > 0 && header > 0 && Math.abs(given - header) > 1e-4 * given) {
      job.warn(
          "--tr is "
              + Text.number(given, 6)
              + " s, but the header of "
              + run
              + " says "
              + Text.number(header, 6)
              + " s. "
              + Text.number(given, 6)
              + " s is used.");
    }
    return given > 0 ? given : header;
  }

  private static void checkEvents(
      String run, List<Stimulus> stimuli, int volumes, double tr, Job job) {
    double end = volumes * tr;
    String length =
        run
            + ", which lasts "
            + Text.number(end, 6)
            + " s ("
            + volumes
            + " volumes of "
            + Text.number(tr, 6)
            + " s)";
    double[] late =
        stimuli.stream()
            .mapToDouble(Stimulus::onset)
            .filter(onset -> onset >= end)
            .sorted()
            .toArray();
    if (late.length > 0) {
      throw new InputException(
          "--events has "
              + Text.count(late.length, "event")
              + ", up to "
              + Text.number(late[late.length - 1], 6)
              + " s, past the end of "
              + length
              + ". Check --tr and that the onsets are in seconds; if the run was cut short, remove"
              + " those rows.");
    }
    double last = stimuli.stream().mapToDouble(s -> s.onset() + s.duration()).max().orElseThrow();
    if (last > end + tr) {
      job.warn(
          "An event goes on until "
              + Text.number(last, 6)
              + " s, past the end of "
              + length
              + ". Check --tr, and that the durations are in seconds.");
    } else if (last < 0.55 * end) {
      job.warn(
          "The events are over at "
              + Text.number(last, 6)
              + " s, early in "
              + length
              + ". Check --tr, and that the onsets are in seconds and not in volumes.");
    }
  }

  /** Those of the known conditions that {@code --conditions} names. */
  public static List<String> named(String conditions, List<String> known) {
    Set<String> chosen = new TreeSet<>();
    for (String name :
        known.contains(conditions)
            ? List.of(conditions)
            : Arrays.asList(conditions.split(",", -1))) {
      List<String> found = ContrastFormula.matching(name.strip(), known);
      if (found.isEmpty()) {
        throw new InputException(
            "--conditions names \""
                + name
                + "\", which is not among the events. The conditions are "
                + Text.list(known)
                + ".");
      }
      chosen.addAll(found);
    }
    return List.copyOf(chosen);
  }
}
