package sulcus.command.internal.options;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.Sources;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.inverse.Estimate;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.signal.Band;
import sulcus.spectral.Links;
import sulcus.spectral.Spectra;

/** The estimate that the option {@code estimate} names, with all else that its folder holds. */
public record EstimateChoice(SourceEstimate estimate, Contents contents) {
  public static EstimateChoice read(Job job, String option) {
    return read(job, option, Optional.empty());
  }

  /** Of spectra at sources or regions, it takes the map of a band. */
  public static EstimateChoice read(Job job, String option, Optional<Band> band) {
    return of(job.path(option), job.read(option, SourceEstimate.class), band);
  }

  /** From what has been read of a folder. */
  public static EstimateChoice of(Path folder, Contents read, Optional<Band> band) {
    Contents contents = withMap(folder, read, band);
    return new EstimateChoice(
        contents.first(SourceEstimate.class).orElseThrow(() -> notAnEstimate(folder)), contents);
  }

  /** With the map of its spectra in a band, or of its seed's links, if it has such. */
  public static Contents withMap(Path folder, Contents contents, Optional<Band> band) {
    Optional<Spectra> spectra = contents.first(Spectra.class);
    if (band.isPresent() && spectra.isEmpty()) {
      throw InputException.in(
          folder,
          "it has no frequencies, which --band needs. Leave that option out, or give a result of"
              + " spectrum or time-frequency.");
    }
    return spectra
        .map(own -> own.map(band.orElse(own.range())))
        .or(() -> contents.first(Links.class).map(links -> links.map(1)))
        .map(
            map ->
                new Contents(
                    Stream.concat(contents.items().stream(), Stream.of(map)).toList(),
                    contents.companions()))
        .orElse(contents);
  }

  /** Its sources in their head. */
  public Sources sources() {
    return new Sources(estimate.sources(), head());
  }

  public HeadFrame head() {
    return HeadFiles.frameOf(contents.first(Manifest.class).orElseThrow());
  }

  /** An estimate whose values stay in their folder, or the map of a band. */
  public static Estimate open(Job job, String option, Optional<Band> band) {
    Contents contents = job.read(option, Estimate.class);
    return contents
        .first(Estimate.class)
        .filter(any -> band.isEmpty())
        .orElseGet(
            () -> {
              EstimateChoice choice = of(job.path(option), contents, band);
              return Estimate.of(choice.estimate(), choice.head());
            });
  }

  private static InputException notAnEstimate(Path folder) {
    return InputException.in(
        folder,
        "it is not an estimate, which --estimate needs. Run an inverse method such as dipole-layer"
            + " first.");
  }
}
