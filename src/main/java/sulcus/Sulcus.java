package sulcus;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sulcus.analysis.Atlas;
import sulcus.analysis.BayesianImaging;
import sulcus.analysis.Connectivity;
import sulcus.analysis.Decoding;
import sulcus.analysis.DipoleFitting;
import sulcus.analysis.FilterImaging;
import sulcus.analysis.FmriMap;
import sulcus.analysis.Forward;
import sulcus.analysis.GroupAnalysis;
import sulcus.analysis.Head;
import sulcus.analysis.LayerImaging;
import sulcus.analysis.Lcmv;
import sulcus.analysis.MinimumNorm;
import sulcus.analysis.Movements;
import sulcus.analysis.PatchFitting;
import sulcus.analysis.PriorSource;
import sulcus.analysis.Recordings;
import sulcus.analysis.SpectrumAnalysis;
import sulcus.analysis.Step;
import sulcus.analysis.TimeFrequency;
import sulcus.analysis.Trials;
import sulcus.fmri.Prior;
import sulcus.forward.LeadField;
import sulcus.geometry.Volume;
import sulcus.inverse.DipoleLayerImaging;
import sulcus.inverse.Estimate;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.LinearInverse;
import sulcus.io.Reading;
import sulcus.io.internal.OptionUse;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.InputReader;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.result.TemplateHead;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;

/**
 * The short way from files to a map, with the commands' defaults and checks. It needs no ImageJ,
 * and writes no file unasked.
 *
 * <pre>
 * var trials = Sulcus.recording(path).bandPass(1, 30).epochs("T1", "T2").window(-0.5, 1).cut();
 * var field = Sulcus.templateHead().leadField(trials.sensors());
 * var map = Sulcus.sloreta(field, trials.noise()).apply(trials.average("T2"));
 * var table = Sulcus.atlas("aal").timeCourses(map);
 * </pre>
 *
 * Times are in seconds, lengths in mm, and signals in SI units. Bad input throws an {@link
 * InputException}.
 */
public final class Sulcus {
  private static final InputReader FILES = InputReader.of(Map.of(), Step.WARNINGS);

  private Sulcus() {}

  /** The continuous runs of one person, in any format that Sulcus reads. */
  public static Recordings recording(Path file, Path... more) {
    return recording(
        file.toString(), Arrays.stream(more).map(Path::toString).toArray(String[]::new));
  }

  public static Recordings recording(String file, String... more) {
    return Recordings.read(
        "‘data’", Stream.concat(Stream.of(file), Arrays.stream(more)).toList(), FILES);
  }

  /** With what the file does not say, such as {@code rate=250,unit=uV}. */
  public static Recordings recordingWith(Path file, String readingOptions) {
    Map<String, String> options = Reading.parseOptions(readingOptions);
    OptionUse use = new OptionUse(Step.WARNINGS);
    Recordings runs =
        Recordings.read("‘data’", List.of(file.toString()), InputReader.of(options, use));
    use.requireAll(options);
    return runs;
  }

  /** An epoch result, or a file of trials or averages with the covariance that lies beside it. */
  public static Trials trials(Path path) {
    Trials trials = Trials.of(path.toString(), FILES.read(path.toString(), Evoked.class));
    return Trials.noiseBeside(path)
        .filter(found -> !trials.hasNoise())
        .map(
            found ->
                trials.withNoise(
                    FILES.require(
                        "‘noise’", found.toString(), Covariance.class, "a noise covariance")))
        .orElse(trials);
  }

  /** Colin27, one man's head, for people with no MRI. */
  public static Head templateHead() {
    return Head.read(TemplateHead.NAME, FILES);
  }

  /** FreeSurfer's average of many heads, for people with no MRI. */
  public static Head fsaverageHead() {
    return Head.read(TemplateHead.FSAVERAGE, FILES);
  }

  /** Three shells that are fitted to the sensors. */
  public static Head sphereHead() {
    return Head.sphere();
  }

  /** A head-model result, or the head that is built from a T1 scan, which takes about a minute. */
  public static Head head(Path path) {
    return Manifest.existsIn(path)
        ? Head.read(path.toAbsolutePath().toString(), FILES)
        : Head.fromScan(
            FILES.require("‘T1 scan’", path.toString(), Volume.class, "an image"), FILES);
  }

  /** A lead-field result, or MNE-Python's {@code -fwd.fif}. */
  public static Forward leadField(Path folder) {
    return Forward.of(folder, FILES.read(folder.toString(), LeadField.class));
  }

  /** An fmri-activation result, a map from another program, or a mask. */
  public static FmriMap activation(Path path) {
    return new FmriMap(path.toString(), FILES.read(path.toString(), Volume.class));
  }

  /** An fmri-prior result. */
  public static PriorSource prior(Path folder) {
    return PriorSource.of(
        FILES.require("‘prior’", folder.toString(), Prior.class, "an fMRI prior"));
  }

  /** Babiloni's minimum norm with depth weighting, which takes an fMRI prior. */
  public static MinimumNorm weightedMinimumNorm(Forward field, Covariance noise) {
    return new MinimumNorm(field, LinearInverse.Method.WEIGHTED).noise(noise);
  }

  /** The plain minimum norm. */
  public static MinimumNorm minimumNorm(Forward field, Covariance noise) {
    return new MinimumNorm(field, LinearInverse.Method.MNE).noise(noise);
  }

  /** The minimum norm over its noise. */
  public static MinimumNorm dspm(Forward field, Covariance noise) {
    return new MinimumNorm(field, LinearInverse.Method.DSPM).noise(noise);
  }

  /** The standardised minimum norm. */
  public static MinimumNorm sloreta(Forward field, Covariance noise) {
    return new MinimumNorm(field, LinearInverse.Method.SLORETA).noise(noise);
  }

  /** The minimum norm whose weights leave a single source no error of place. */
  public static MinimumNorm eloreta(Forward field, Covariance noise) {
    return new MinimumNorm(field, LinearInverse.Method.ELORETA).noise(noise);
  }

  /** Toda's hierarchical Bayesian inverse. */
  public static BayesianImaging hierarchicalBayes(Forward field, Covariance noise) {
    return new BayesianImaging(field).noise(noise);
  }

  /** Toda's movement decoder. */
  public static Decoding decoder() {
    return new Decoding();
  }

  /** Trials with the names of the channels that hold a movement. */
  public static Movements movements(Trials trials, String... targets) {
    return Movements.of(trials, targets);
  }

  /** Kincses's patch, on a lead field of {@link Head#onTriangles}. */
  public static PatchFitting corticalPatch(Forward field, Covariance noise) {
    return new PatchFitting(field).noise(noise);
  }

  /** Hori and He's layer of dipoles. */
  public static LayerImaging dipoleLayer(Covariance noise) {
    return new LayerImaging(DipoleLayerImaging.Image.DIPOLES).noise(noise);
  }

  /** The potential that their layer makes on the brain's surface. */
  public static LayerImaging corticalPotential(Covariance noise) {
    return new LayerImaging(DipoleLayerImaging.Image.POTENTIAL).noise(noise);
  }

  public static Lcmv beamformer(Forward field, Covariance noise) {
    return new Lcmv(field).noise(noise);
  }

  public static DipoleFitting dipoles(Head head, Covariance noise) {
    return new DipoleFitting(head).noise(noise);
  }

  /** Power spectra of trials. */
  public static SpectrumAnalysis spectrum(Trials trials) {
    return new SpectrumAnalysis(trials);
  }

  /** The same of continuous runs. */
  public static SpectrumAnalysis spectrum(Recordings runs) {
    return new SpectrumAnalysis(runs);
  }

  /** Power or phase locking over time and frequency. */
  public static TimeFrequency timeFrequency(Trials trials) {
    return new TimeFrequency(trials);
  }

  /** Links between sensors or regions, or from a seed. */
  public static Connectivity connectivity(Trials trials) {
    return new Connectivity(trials);
  }

  /** The same in continuous runs. */
  public static Connectivity connectivity(Recordings runs) {
    return new Connectivity(runs);
  }

  /** The filter that an estimate's folder keeps. */
  public static FilterImaging filter(Path estimate) {
    return FilterImaging.of(estimate, FILES.read(estimate.toString(), KeptFilter.class));
  }

  /** A test of people's estimates on a common cortex. */
  public static GroupAnalysis group(List<Estimate> people) {
    return new GroupAnalysis(people);
  }

  /** As {@link Atlas#Atlas} takes it. */
  public static Atlas atlas(String name) {
    return new Atlas(name, FILES);
  }

  /** An estimate's folder, whose values are read as they are needed. */
  public static Estimate estimate(Path folder) {
    return EstimateFiles.open(folder);
  }

  /** Writes an estimate into a new folder, which the viewer and the commands take. */
  public static void save(Estimate map, Path folder) {
    try (Staging staging = Staging.folder(folder, false)) {
      Map<String, Object> figures = EstimateFiles.write(staging.path(), map);
      figures.put("head", HeadFiles.describe(map.sources().head()));
      Manifest.of(
              EstimateFiles.KIND,
              "script",
              Map.of("output", staging.target().toString()),
              List.of(),
              List.of(),
              figures,
              Staging.contents(staging.path()))
          .write(staging.path());
      staging.commit();
    }
  }
}
