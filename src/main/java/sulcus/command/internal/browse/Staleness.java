package sulcus.command.internal.browse;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.io.Formats;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;

/**
 * Whether what results were made from has changed since. That takes checksums, so a finding is kept
 * for as long as the files' sizes and dates stay. Any thread may ask.
 */
public final class Staleness {
  private final Map<Path, Finding> findings = new ConcurrentHashMap<>();
  private final Map<Version, String> checksums = new ConcurrentHashMap<>();

  private record Version(Path file, long size, long modified) {}

  private record Finding(List<Lineage.Link> links, List<Long> stamps) {
    Stream<Path> changed() {
      return links.stream()
          .filter(link -> link.state() == Lineage.State.CHANGED)
          .flatMap(link -> link.now().stream());
    }
  }

  /** Checks a result and all that led to it. */
  public void check(StudyIndex index, Stored result, Monitor monitor) {
    index.lineage(result).forEach(step -> check(step.folder(), monitor));
  }

  /** Checks one result's own inputs. */
  public void check(Path folder, Monitor monitor) {
    Finding known = findings.get(folder);
    if (known != null && known.stamps.equals(stamps(folder, known.links))) {
      return;
    }
    try {
      List<Lineage.Link> links =
          Formats.guarded(
              folder.resolve(Manifest.FILE),
              "result",
              () ->
                  inPlace(folder, monitor).orElseGet(() -> Lineage.step(folder, monitor).inputs()));
      findings.put(folder, new Finding(links, stamps(folder, links)));
    } catch (InputException e) {
      findings.remove(folder);
      monitor.warn("A result could not be checked for changed inputs. " + e.getMessage());
    }
  }

  /**
   * The inputs, if none has to be searched for. Many results share a lead field, which is then read
   * only once.
   */
  private Optional<List<Lineage.Link>> inPlace(Path folder, Monitor monitor) {
    Manifest manifest = Manifest.read(folder);
    String home = manifest.option("output");
    boolean atHome = home.equals(folder.toString());
    List<Lineage.Link> links = new ArrayList<>();
    for (Manifest.Input input : manifest.inputs()) {
      File file =
          atHome
              ? new File(input.path())
              : StudyIndex.relative(input.path(), home, folder).toFile();
      if (!StudyIndex.isPath(input.path()) || !file.isFile()) {
        return Optional.empty();
      }
      boolean same = checksum(file, monitor).equals(input.sha256());
      if (!same && !atHome) {
        return Optional.empty();
      }
      links.add(
          new Lineage.Link(
              input,
              same ? Lineage.State.FOUND : Lineage.State.CHANGED,
              Optional.of(file.toPath())));
    }
    return Optional.of(links);
  }

  private String checksum(File file, Monitor monitor) {
    Version version = new Version(file.toPath(), file.length(), file.lastModified());
    String sum = checksums.get(version);
    if (sum == null) {
      sum = Manifest.Input.of(version.file, monitor).sha256();
      checksums.put(version, sum);
    }
    return sum;
  }

  private static List<Long> stamps(Path folder, List<Lineage.Link> links) {
    return Stream.concat(
            Stream.of(folder.resolve(Manifest.FILE).toFile()),
            links.stream()
                .map(link -> link.now().map(Path::toFile).orElse(new File(link.recorded().path()))))
        .flatMap(file -> Stream.of(file.length(), file.lastModified()))
        .toList();
  }

  /** Why a result is stale, as far as it has been checked. It reads no file. */
  public Optional<String> reason(StudyIndex index, Stored result) {
    Path own = index.whole(result).folder();
    for (Stored step : index.lineage(result)) {
      Optional<Path> changed =
          Stream.ofNullable(findings.get(step.folder())).flatMap(Finding::changed).findFirst();
      if (changed.isPresent()) {
        Path what = index.at(changed.get()).map(Stored::folder).orElse(changed.get());
        return Optional.of(
            what.getFileName()
                + " has changed since "
                + (step.folder().equals(own)
                    ? "this was made from it."
                    : step.folder().getFileName() + ", which this needs, was made from it."));
      }
    }
    return Optional.empty();
  }

  /** The recorded paths of the inputs that were not found. */
  public List<String> missing(Stored result) {
    return Stream.ofNullable(findings.get(result.folder()))
        .flatMap(finding -> finding.links.stream())
        .filter(link -> link.state() == Lineage.State.MISSING)
        .map(link -> link.recorded().path())
        .toList();
  }
}
