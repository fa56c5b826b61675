package sulcus.io.dicom;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.Reading;

/** Reads a series from a folder, from a zip, or from one of its files and those beside it. */
@Plugin(type = FormatReader.class)
public final class DicomReader implements FormatReader {
  private static final String SERIES = "series";
  private static final int DEEPEST = 6;
  private static final int MOST_TRIED = 200;

  @Override
  public String formatName() {
    return "DICOM";
  }

  @Override
  public List<String> extensions() {
    return List.of(".dcm", ".dicom", ".ima", ".zip");
  }

  @Override
  public List<String> options() {
    return List.of(SERIES);
  }

  @Override
  public boolean recognises(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return DataSet.isDicom(in.readNBytes(132));
    }
  }

  @Override
  public boolean readsFolder(Path folder) throws IOException {
    try (Stream<Path> walk = Files.walk(folder, DEEPEST, FileVisitOption.FOLLOW_LINKS)) {
      for (Iterator<Path> files =
              walk.filter(Files::isRegularFile)
                  .filter(Files::isReadable)
                  .limit(MOST_TRIED)
                  .iterator();
          files.hasNext(); ) {
        if (recognises(files.next())) {
          return true;
        }
      }
      return false;
    }
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    boolean folder = Files.isDirectory(path);
    if (!folder && Text.lower(path.toString()).endsWith(".zip")) {
      // Every name can be read in this character set, whichever the zip uses.
      try (ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1)) {
        List<Member> members =
            zip.stream()
                .filter(entry -> !entry.isDirectory())
                .sorted(Comparator.comparing(ZipEntry::getName))
                .map(entry -> new Member(path, entry.getSize(), () -> zip.getInputStream(entry)))
                .toList();
        return Contents.of(
            choose(path, scan(members, reading.monitor()), reading).read(reading.monitor()));
      }
    }
    Series series = series(path, reading);
    Member first = series.slices().get(0).file();
    Optional<FormatReader> other =
        Formats.readers().stream()
            .filter(reader -> reader.formatName().equals("Bio-Formats"))
            .findFirst();
    boolean handOver =
        other.isPresent() && other.get().recognises(first.name()) && !decodes(first.name());
    return new Contents(
        List.of(
            handOver
                ? other.get().read(first.name(), reading).first(Volume.class).orElseThrow()
                : series.read(reading.monitor())),
        series.slices().stream().map(slice -> slice.file().name()).distinct().toList());
  }

  /** Whether this reader can unpack the pixels of a DICOM file. */
  public boolean decodes(Path file) {
    return member(file).parse().map(PixelData::isKnown).orElse(false);
  }

  /**
   * A file's series, placed and scaled by its headers, with pixels that another program has
   * decoded.
   *
   * @param stored the unscaled slices, in the order of their instance numbers
   */
  public Volume placed(Path file, Reading reading, int width, int height, float[] stored)
      throws IOException {
    return series(file, reading).placed(width, height, stored);
  }

  private static Member member(Path file) {
    return new Member(file, file.toFile().length(), () -> Files.newInputStream(file));
  }

  private Series series(Path path, Reading reading) throws IOException {
    boolean folder = Files.isDirectory(path);
    if (!folder && !recognises(path)) {
      throw InputException.in(path, "it does not start as a DICOM file does. Export it again.");
    }
    Path whole = path.toAbsolutePath().normalize();
    boolean index = whole.endsWith("DICOMDIR");
    List<Member> members;
    try (Stream<Path> walk =
        Files.walk(
            folder ? whole : whole.getParent(),
            folder || index ? DEEPEST : 1,
            FileVisitOption.FOLLOW_LINKS)) {
      // The named file comes first, so that it is the one kept if it has a copy.
      members =
          walk.filter(Files::isRegularFile)
              .filter(Files::isReadable)
              .sorted(
                  Comparator.comparing((Path file) -> !file.equals(whole))
                      .thenComparing(Comparator.naturalOrder()))
              .map(DicomReader::member)
              .toList();
    }
    List<Series> found = scan(members, reading.monitor());
    return choose(
        path,
        folder || index
            ? found
            : found.stream().filter(s -> s.slices().get(0).file().name().equals(whole)).toList(),
        reading);
  }

  private static List<Series> scan(List<Member> members, Monitor monitor) {
    List<Slice> slices = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int k = 0; k < members.size(); k++) {
      monitor.step("Looking through DICOM files", k, members.size());
      Member member = members.get(k);
      member
          .parse()
          .ifPresent(
              set -> {
                // A second copy of a file would pass for a second frame.
                if (seen.add(
                    set.text(0x00080018)
                        + set.text(0x0020000e)
                        + set.text(0x00200013)
                        + "|"
                        + set.text(0x00200032))) {
                  slices.addAll(
                      Formats.guarded(member.name(), "DICOM", () -> Slice.all(member, set)));
                }
              });
    }
    return Series.group(slices);
  }

  private static Series choose(Path path, List<Series> found, Reading reading) {
    if (found.isEmpty()) {
      throw InputException.in(
          path,
          "it holds no grey-scale DICOM image with a position. Give the scanner's original series,"
              + " or a NIfTI file.");
    }
    Optional<String> asked = reading.option(SERIES);
    List<Series> fitting =
        found.stream().filter(series -> asked.map(series.id()::equals).orElse(true)).toList();
    if (fitting.size() != 1) {
      throw InputException.in(
          path,
          (fitting.isEmpty()
                  ? "it has no series " + asked.orElseThrow() + ", only "
                  : "it holds several series: ")
              + found.stream().map(Series::summary).collect(Collectors.joining("; "))
              + ". Choose one by its number, as in ‘reading option’ series="
              + found.get(0).id()
              + ".");
    }
    return fitting.get(0);
  }
}
