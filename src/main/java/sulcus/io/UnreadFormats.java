package sulcus.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.internal.CompanionFiles;

/** Names the formats that Sulcus does not read, each with the way to one that it does. */
final class UnreadFormats {
  /**
   * One format.
   *
   * @param name a pattern for its files' names, in lower case
   * @param start a pattern for their first bytes; empty if the name is enough
   * @param siblings endings, one of which a file beside it must have; none if the name is enough
   */
  private record Known(
      String what, String name, String start, List<String> siblings, String remedy) {
    boolean fits(Path file, String bytes) {
      return Text.lower(String.valueOf(file.getFileName())).matches(name)
          && bytes.matches("(?s)(" + start + ").*")
          && (siblings.isEmpty()
              || CompanionFiles.beside(file, siblings.toArray(String[]::new)).isPresent());
    }
  }

  private static final String EXPORT = "Export it as EDF+ from the program that recorded it.";

  private static final String FIELDTRIP =
      "Read it with FieldTrip's ft_preprocessing, and save the structure as a .mat file.";

  private static final String PERSYST = "a Persyst recording";

  private static final String MEF = "a MEF recording";

  private static final List<Known> KNOWN =
      List.of(
          ending(PERSYST, "lay", mne("persyst")),
          beside(PERSYST, "dat", mne("persyst"), ".lay"),
          beside("a Nicolet export", "data|head", mne("nicolet"), ".head"),
          ending("a Nicolet recording", "e", EXPORT),
          ending("a Micromed recording", "trc|vwr", EXPORT),
          content("a Micromed recording", ".*", "\\* MICROMED", EXPORT),
          ending("a Blackrock recording", "ns[1-9]|nev", mne("nsx")),
          content("a Blackrock recording", ".*", "NEURAL(CD|SG|EV)|BRSMPGRP", mne("nsx")),
          ending("a Neuralynx recording", "ncs|nse|ntt|nvt|nrd", mne("neuralynx")),
          ending(
              "an XDF recording",
              "xdf|xdfz|xdf\\.gz",
              "Open it with EEGLAB's xdfimport or with MNELAB, and save it as .set or FIF."),
          ending(MEF, "mefd?|timd|segd|tdat|tmet|tidx|medd", FIELDTRIP),
          ending(
              "an NWB file",
              "nwb",
              "Read its ElectricalSeries with PyNWB, and save the samples as TSV, or as FIF through"
                  + " MNE-Python."),
          content("an Artemis 123 recording", ".*artemis.*\\.(bin|txt)", "", mne("artemis123")),
          ending("an ITAB recording", "raw\\.mhd", FIELDTRIP),
          beside("an ITAB recording", "raw", FIELDTRIP, ".raw.mhd"),
          ending("an eXimia recording", "nxe", mne("eximia")),
          ending("an average of BESA or ANT Neuro", "avr", FIELDTRIP),
          ending(
              "a BESA file",
              "mul|besa|foc|fsg|generic",
              "Export it from BESA as EDF+, or read it with FieldTrip and save the structure as a"
                  + " .mat file."),
          beside(
              "an SPM data set",
              "mat",
              "In SPM, save spm_eeg_load(file).ftraw as a .mat file.",
              ".dat"),
          beside(
              "an SPM data set",
              "dat",
              "In SPM, save spm_eeg_load(file).ftraw as a .mat file.",
              ".mat"),
          ending(
              "a Brainstorm recording",
              "bst",
              "In Brainstorm, export it to a file as EDF+, BrainVision or FieldTrip."),
          ending(
              "an fNIRS recording",
              "snirf|nirs|wl[12]",
              "Sulcus images EEG and MEG only; MNE-NIRS and Homer analyse these."),
          ending("a Compumedics ProFusion study", "sdy|rda|slp", EXPORT),
          ending("a Natus (XLTEK) study", "erd|ent|etc|snc|stc|vtc", EXPORT),
          beside("a Natus (XLTEK) study", "eeg", EXPORT, ".erd", ".stc", ".ent"),
          content(
              "a file of Neuroscan's trials",
              ".*\\.eeg",
              "Version 3",
              "Name the .cnt file that they were cut from, or save them with EEGLAB as .set."),
          ending("a Cadwell recording", "ezdata|arc|flex", EXPORT),
          ending("a TMSi recording", "poly5|s00", EXPORT),
          ending("a Neuroelectrics recording", "nedf|easy", EXPORT),
          ending("a Spike2 recording", "smrx?", EXPORT),
          ending("a BIOPAC recording", "acq", EXPORT),
          ending("a Plexon recording", "plx|pl2|nex5?", FIELDTRIP),
          ending(
              "an Intan recording",
              "rh[ds]",
              "Read it with Neo, and save it as FIF through MNE-Python."),
          ending(
              "an EGIS file of EGI",
              "egis|ses|gave?",
              "Export it from Net Station as MFF or simple binary."),
          ending("a packed MFF recording", "mfz|mff\\.zip", "Unpack it, and name the .mff folder."),
          content("a BCI2000 recording", ".*\\.dat", "BCI2000V|HeaderLen=", FIELDTRIP),
          content(
              "the flat picture of an EGI net",
              ".*\\.xml",
              ".*<sensorLayout xmlns",
              "Name coordinates.xml, which has the positions."));

  /** Companions whose main file was not found beside them, by a pattern for their endings. */
  private static final Map<String, String> ORPHANS =
      Map.of(
          "rs3|cef|ceo|dpa|dpo", "Curry's .dap or .cdt",
          "evt|trg", "ANT Neuro's .cnt",
          "21e|pnt", "Nihon Kohden's .EEG",
          "fdt", "EEGLAB's .set",
          "dat", "Curry's .dap, BrainVision's .vhdr or GIFTI's .gii");

  /** Tables that only describe a recording's channels. */
  private static final List<Known> PARTS =
      List.of(
          content(
              "a recording's table of channels",
              ".*_channels\\.tsv",
              "name\ttype\t",
              "Name the recording, and keep this beside it."),
          content(
              "the FIL's table of OPM positions",
              ".*_positions\\.tsv",
              "name\tPx\tPy\tPz\tOx",
              "Name the _meg.bin file, and keep this beside it."));

  private UnreadFormats() {}

  private static String mne(String reader) {
    return "Read it with MNE-Python's mne.io.read_raw_" + reader + ", and save it as FIF.";
  }

  private static Known ending(String what, String endings, String remedy) {
    return beside(what, endings, remedy);
  }

  private static Known beside(String what, String endings, String remedy, String... siblings) {
    return new Known(what, ".*\\.(" + endings + ")", "", List.of(siblings), remedy);
  }

  private static Known content(String what, String name, String start, String remedy) {
    return new Known(what, name, start, List.of(), remedy);
  }

  /** The refusal of a file or folder that is in one of these formats. */
  static Optional<InputException> refusal(Path file) {
    String bytes;
    try {
      bytes = Files.isRegularFile(file) ? CompanionFiles.start(file, 200) : "";
    } catch (IOException e) {
      return Optional.empty();
    }
    return Stream.concat(KNOWN.stream(), PARTS.stream())
        // Of these, only MEF has folders with an ending.
        .filter(
            known ->
                known.fits(file, bytes) && (known.what.equals(MEF) || !Files.isDirectory(file)))
        .findFirst()
        .map(
            known ->
                InputException.in(
                    file,
                    "this looks like "
                        + known.what
                        + ", which Sulcus does not read"
                        + (PARTS.contains(known) ? " by itself. " : ". ")
                        + known.remedy));
  }

  /** The refusal of a file that no reader takes. */
  static InputException unknown(Path file) {
    String name = Text.lower(String.valueOf(file.getFileName()));
    return InputException.in(
        file,
        "no reader knows this kind of file"
            + ORPHANS.entrySet().stream()
                .filter(entry -> name.matches(".*\\.(" + entry.getKey() + ")"))
                .map(
                    entry ->
                        " by itself. If it belongs to "
                            + entry.getValue()
                            + " file, name that one.")
                .findFirst()
                .orElse(
                    ". Export a recording as BrainVision, EDF+ or FIF, an image as NIfTI, and"
                        + " positions as a table of name, x, y and z. The manual's page on formats"
                        + " lists all that is read."));
  }
}
