package sulcus.command.internal.group;

import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.CRC32;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Evoked;
import sulcus.signal.TimeSpan;

/**
 * Refuses a group whose estimates were not made alike, since a test would find what they differ in.
 */
public final class LikeEstimates {
  /** The result that holds the band of an estimate's data. */
  public static final String BAND = "band";

  /** The result that says which method's filter spectra or links were taken through. */
  public static final String FILTER = "filter_method";

  /** The options that say what kind of map a command makes. */
  private static final List<String> METHOD =
      List.of(
          "method",
          "measure",
          "depth",
          "filter",
          "image",
          "scaling",
          "search",
          "cycles",
          "induced",
          "bandwidth");

  /** The ends of a span move by up to a sample with the rate. */
  private static final double SLACK_SECONDS = 0.015;

  private static final Band WIDE = new Band(0.2, 70);

  private record Member(Path folder, Manifest made, boolean versus, String band) {
    boolean isPower() {
      return option("measure").contains("power");
    }

    String option(String id) {
      return String.join(",", made.optionTexts(id));
    }

    List<String> contrast() {
      return List.of(option("condition"), option("versus"));
    }
  }

  private final Job job;
  private final boolean repeated;
  private final List<Member> members = new ArrayList<>();
  private final Map<String, Path> seen = new HashMap<>();

  /** With {@code repeated} measures, the estimates are meant to be of several conditions. */
  public LikeEstimates(Job job, boolean repeated) {
    this.repeated = repeated;
    this.job = job;
  }

  /** Takes in the next estimate; {@code versus} says on which side of the test it is. */
  void add(Path folder, Matrix values, boolean versus) {
    Path twin = values.maxAbs() == 0 ? null : seen.put(checksum(values), folder);
    if (twin != null) {
      throw InputException.in(
          folder,
          "it holds the same values as "
              + twin
              + ", so one result would count twice. Give each person once.");
    }
    Manifest made = Manifest.read(folder);
    Member member =
        new Member(
            folder, made, versus, band(made.has(BAND) ? made : Lineage.current(folder, job)));
    if (!members.isEmpty()) {
      requireSameMethod(member, members.get(0));
    }
    members.forEach(other -> compareContrasts(member, other));
    members.add(member);
  }

  private static String checksum(Matrix values) {
    double[] data = values.data();
    int most = 4096;
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * most).order(ByteOrder.nativeOrder());
    CRC32 crc = new CRC32();
    for (int from = 0; from < data.length; from += most) {
      int count = Math.min(most, data.length - from);
      bytes.asDoubleBuffer().put(data, from, count);
      crc.update(bytes.array(), 0, Double.BYTES * count);
    }
    return crc.getValue() + " " + Arrays.hashCode(values.data());
  }

  private void requireSameMethod(Member member, Member first) {
    // A kept filter's method shows in its quantity, which is compared when the values are read.
    if (!member.made.command().equals("apply-filter")
        && !first.made.command().equals("apply-filter")) {
      require("the command", member, first, each -> each.made.command());
      METHOD.forEach(id -> require("--" + id, member, first, each -> each.option(id)));
      require("the filter", member, first, each -> String.join("", each.made.figureTexts(FILTER)));
    }
    if (member.isPower() || !isWide(member.band) || !isWide(first.band)) {
      require("the band", member, first, Member::band);
    }
    if (member.isPower() && member.made.has("time_range_s") && first.made.has("time_range_s")) {
      double[] own = member.made.numbers("time_range_s");
      double[] other = first.made.numbers("time_range_s");
      if (Math.max(Math.abs(own[0] - other[0]), Math.abs(own[1] - other[1])) > SLACK_SECONDS) {
        throw unlike(
            "the span",
            member,
            new TimeSpan(own[0], own[1]).toString(),
            first,
            new TimeSpan(other[0], other[1]).toString());
      }
    }
    if (member.option("prior").isEmpty() != first.option("prior").isEmpty()) {
      job.warn(
          "Some estimates have an fMRI prior and others have none, which itself makes their maps"
              + " differ. Image everyone alike.");
    }
  }

  /** An older result leaves the band to its trials' record, if that is still there. */
  private static String band(Manifest made) {
    return made.figureValue(BAND)
        .map(Object::toString)
        .orElseGet(
            () ->
                made.inputs().stream()
                    .map(Manifest.Input::path)
                    .filter(path -> path.endsWith(Results.AVERAGES))
                    .findFirst()
                    .map(LikeEstimates::bandOf)
                    .orElse(""));
  }

  /** Amplifiers differ in such filters, which leave an average as it is. */
  private static boolean isWide(String band) {
    double[] edges =
        Text.split(band, " ").stream().flatMapToDouble(word -> Text.parse(word).stream()).toArray();
    return edges.length == 0
        || (edges[0] <= WIDE.lowHz() && (edges.length == 1 || edges[1] >= WIDE.highHz()));
  }

  private static String bandOf(String averages) {
    try {
      return Formats.read(Path.of(averages), Reading.anything(Monitor.SILENT))
          .first(Evoked.class)
          .map(average -> average.band().toString())
          .orElse("");
    } catch (InputException | InvalidPathException gone) {
      return "";
    }
  }

  /** What a result does not record is not held against it. */
  private static void require(
      String what, Member member, Member first, Function<Member, String> fact) {
    String own = fact.apply(member);
    String other = fact.apply(first);
    if (!own.isEmpty() && !other.isEmpty() && !own.equals(other)) {
      throw unlike(what, member, own, first, other);
    }
  }

  private static InputException unlike(
      String what, Member member, String own, Member first, String other) {
    return InputException.in(
        member.folder,
        "here "
            + what
            + " is "
            + own
            + ", but in "
            + first.folder
            + " it is "
            + other
            + ". A group's test would find that difference. Image everyone with one method,"
            + " measure, band and span.");
  }

  private void compareContrasts(Member member, Member other) {
    List<String> own = member.contrast();
    List<String> theirs = other.contrast();
    if (!own.get(1).isEmpty()
        && own.get(0).equalsIgnoreCase(theirs.get(1))
        && own.get(1).equalsIgnoreCase(theirs.get(0))) {
      throw InputException.in(
          member.folder,
          "it sets "
              + own.get(0)
              + " against "
              + own.get(1)
              + ", but "
              + other.folder
              + " has the contrast reversed, with the opposite sign. Image everyone with the same"
              + " --condition and --versus.");
    }
    if (member.versus != other.versus) {
      return;
    }
    boolean same = own.toString().equalsIgnoreCase(theirs.toString());
    if (!same && !repeated) {
      job.warn(
          "The estimates of "
              + (member.versus ? "--versus" : "--estimate")
              + " are not all of one condition and contrast. Check that they belong together.");
    } else if (same
        && !data(member).isEmpty()
        && data(member).equals(data(other))
        && !own.get(0).isEmpty()) {
      throw InputException.in(
          member.folder,
          "it was made from the same data as "
              + other.folder
              + ", so one person would count twice. Give each person once.");
    }
  }

  private static List<String> data(Member member) {
    String data = member.option("data");
    return member.made.inputs().stream()
        .filter(
            input ->
                !data.isEmpty()
                    && (input.path().equals(data)
                        || input.path().startsWith(data + File.separator)))
        .map(Manifest.Input::sha256)
        .toList();
  }
}
