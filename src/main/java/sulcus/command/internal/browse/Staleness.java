package sulcus.command.internal.browse;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;

/**
 * Whether what results were made from has changed since. That takes checksums, so a finding is kept
 * for as long as the files' sizes and dates stay. Any thread may ask.
 */
public final class Staleness {
  private final Map<Path, Finding> findings = new ConcurrentHashMap<>();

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
      List<Lineage.Link> links = Lineage.step(folder, monitor).inputs();
      findings.put(folder, new Finding(links, stamps(folder, links)));
    } catch (InputException | InvalidPathException e) {
      findings.remove(folder);
      monitor.warn(folder + " could not be checked for changed inputs. " + e.getMessage());
    }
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
