package sulcus.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sulcus.io.result.Manifest;

/** Results that many tests start from, each made once by the commands. They must not be changed. */
public final class Studies {

  private Studies() {}

  /** The result of a command line, under a name of its own. */
  public static synchronized Path result(String name, Supplier<List<Object>> command) {
    Path folder =
        Path.of(System.getProperty("sulcus.studies", "target/studies"), name).toAbsolutePath();
    List<Object> words = command.get();
    // The tests run in two processes.
    try (FileChannel lock =
        FileChannel.open(
            Files.createDirectories(folder.getParent()).resolve(name + ".lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      lock.lock();
      if (!Manifest.existsIn(folder)) {
        Outcome.succeed(words, "--output", folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return folder;
  }

  /** All 10-05 electrodes on the template's cortex. */
  public static Path templateLeadField() {
    return result(
        "template-field", () -> List.of("lead-field", "--head", "template", "--sensors", "10-05"));
  }

  /** One person's 8 to 30 Hz in rest (T0), and with the left (T1) and the right fist (T2). */
  public static Path fistTrials(String person) {
    return result(
        "fists-" + person,
        () ->
            List.of(
                "epoch",
                Stream.of("03", "07", "11")
                    .map(
                        run ->
                            List.of(
                                "--data",
                                Needs.data("hand-movement-eeg/" + person + "R" + run + ".edf")))
                    .toList(),
                "--events",
                "T0,T1,T2",
                "--window",
                "-1,4",
                "--band",
                "8,30"));
  }

  /** A minute each of S001's or S003's rest with the eyes open and closed, in trials of 2 s. */
  public static Path restTrials(String person) {
    return result(
        "rest-" + person,
        () ->
            List.of(
                "epoch",
                "--data",
                Needs.data("hand-movement-eeg/" + person + "R01.edf"),
                "--data",
                Needs.data("hand-movement-eeg/" + person + "R02.edf"),
                "--every",
                2,
                "--names",
                "open,closed"));
  }

  /** Its power on the template, with the filter that gave it. */
  public static Path restPower(String person) {
    return result(
        "rest-power-" + person,
        () ->
            List.of(
                "linear-inverse",
                "--data",
                restTrials(person),
                "--lead-field",
                fistLeadField(),
                "--condition",
                "closed",
                "--measure",
                "power"));
  }

  /** Their electrodes on the template, with free orientation. */
  public static Path fistLeadField() {
    return result(
        "fist-field",
        () ->
            List.of(
                "lead-field",
                "--head",
                "template",
                "--sensors",
                fistTrials("S002"),
                "--orientation",
                "free"));
  }

  /**
   * The head of a person whom FreeSurfer has labelled: from ecog's whole T1, or from bert's brain
   * within spheres.
   */
  public static Path labelledHead(String person) {
    Path mri = Needs.data("anatomy/freesurfer/" + person + "/mri");
    return result(
        person + "-head",
        () ->
            person.equals("ecog")
                ? List.of("head-model", "--t1", mri.resolve("T1.mgz"), "--surface-vertices", "642")
                : List.of(
                    "head-model",
                    "--radii",
                    "130,135,140",
                    "--cortex",
                    mri.resolve("brainmask.mgz")));
  }

  public static Path sample(String file) {
    return Needs.data("meg-eeg-sample/" + file);
  }

  /** MNE's sample subject: its BEM and fiducials, with a cortex from its brain's scan. */
  public static Path sampleHead() {
    return result(
        "sample-head",
        () ->
            List.of(
                "head-model",
                "--bem",
                sample("sample-1280-1280-1280-bem.fif"),
                "--cortex",
                sample("brain.mgz"),
                "--fiducials",
                sample("sample-fiducials.fif")));
  }

  /**
   * Its MEG and EEG on that cortex, with its own transform; {@code orientation} is normal or free.
   */
  public static Path sampleLeadField(String orientation) {
    return result(
        "sample-field-" + orientation,
        () ->
            List.of(
                "lead-field",
                "--head",
                sampleHead(),
                "--sensors",
                sample("test-ave.fif.gz"),
                "--transform",
                sample("sample_audvis_trunc-trans.fif"),
                "--orientation",
                orientation));
  }

  /** The trials of simulated finger taps. */
  public static Path tapTrials() {
    return result(
        "tap-trials",
        () ->
            List.of(
                "epoch",
                "--data",
                result("taps", () -> List.of("simulate", "--study", "finger-movements")),
                "--events",
                "left,right",
                "--window",
                "-0.2,0.3",
                "--band",
                "0.3,50",
                "--reject",
                "150uV"));
  }

  /** The potential of the right hand's taps on the template's cortex. */
  public static Path tapEstimate() {
    return result(
        "tap-estimate",
        () ->
            List.of(
                "dipole-layer",
                "--data",
                tapTrials(),
                "--condition",
                "right",
                "--head",
                "template",
                "--filter",
                "pwf",
                "--image",
                "potential",
                "--time",
                "0,0.2"));
  }

  /** A motor task's fMRI on the template's cortex. */
  public static Path motorPrior() {
    return result(
        "motor-prior",
        () ->
            List.of(
                "fmri-prior",
                "--head",
                "template",
                "--map",
                Needs.data("fmri/image_10426.nii.gz")));
  }
}
