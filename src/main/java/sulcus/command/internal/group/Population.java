package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.command.Job;
import sulcus.core.UsageException;
import sulcus.group.Neighbourhood;
import sulcus.io.result.Manifest;
import sulcus.io.result.SpectralFiles;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;

/**
 * People's results of one kind, each as the same entries, and the writing of what a test finds in
 * them.
 */
public interface Population {
  /**
   * What was found.
   *
   * @param effect the mean, the difference of means or the slope at each entry
   */
  record Found(
      double[] effect, boolean difference, String title, Optional<Tested> test, double alpha) {}

  /**
   * By what the first result holds. A band makes maps of spectra at sources, and so does a seed of
   * links.
   */
  static Population of(
      Job job,
      List<String> results,
      GroupMaps maps,
      LikeEstimates alike,
      Optional<TimeSpan> span,
      Optional<Band> band) {
    Path first = job.path(results.get(0));
    if (!Manifest.existsIn(first) || !SpectralFiles.holds(Manifest.read(first))) {
      return maps;
    }
    Manifest made = Manifest.read(first);
    if (made.kind().equals(SpectralFiles.CONNECTIVITY)) {
      return made.figureTexts("seed_region").stream().allMatch(String::isEmpty)
          ? new GroupLinks(job, results, alike)
          : maps;
    }
    return band.isPresent() && made.figureTexts("signals").contains("sources")
        ? maps
        : new GroupSpectra(job, results, maps, alike, span, band);
  }

  /** One person's entries; {@code versus} says on which side of the test they are. */
  double[] read(String name, boolean versus);

  /** The titles of the results read since the last call. */
  String takeTitle();

  /** Which entries touch; known once a result has been read. */
  Neighbourhood touching();

  /** The entries of each region of an atlas. */
  default Map<String, int[]> regions(String atlas) {
    throw new UsageException(
        "--atlas needs cortical maps. Leave it out, or give --band to make maps of spectra at"
            + " sources.");
  }

  /** How many entries each place has. */
  default int times() {
    return 1;
  }

  void write(Found found, Path folder);

  /** The kind of result that it writes. */
  String kind();
}
