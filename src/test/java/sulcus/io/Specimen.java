package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Named;
import sulcus.command.Definition;
import sulcus.command.Host;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.KeptFilter;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.Staging;
import sulcus.signal.Epochs;
import sulcus.signal.Recording;
import sulcus.testing.Bids;
import sulcus.testing.DicomFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Released;
import sulcus.testing.Volumes;

/**
 * A valid input of one format, in a folder of its own.
 *
 * @param input what a user would name
 * @param files the files that it is read from
 */
record Specimen(Path input, List<Path> files) {
  private static final String BY_PEERS =
      """
      import os, scipy.io, nibabel as nb
      def at(name):
          os.mkdir(f'{args[0]}/{name}')
          return f'{args[0]}/{name}/{name}'
      random = np.random.default_rng(1)
      def cell(*items):
          made = np.empty(len(items), dtype=object)
          for i, item in enumerate(items): made[i] = item
          return made
      names, places = cell('C3', 'C4', 'Cz', 'Fz'), np.array([[0, 60, 70], [0, -60, 70], [0, 0, 95], [65, 0, 65.]])
      scipy.io.savemat(at('fieldtrip.mat'), dict(data=dict(label=names, fsample=100., trial=cell(*random.normal(0, 9, (2, 4, 20))),
          time=cell(*[np.arange(20) / 100] * 2), elec=dict(label=names, elecpos=places, chanpos=places, unit='mm', coordsys='ctf'))))
      scipy.io.savemat(at('unpacked.set'), dict(nbchan=4., pnts=30., trials=1., srate=100., xmin=0., data=random.normal(0, 9, (4, 30)),
          chanlocs=np.rec.fromarrays([names, *places.T], names='labels,X,Y,Z'),
          event=np.rec.fromarrays([cell('a', 'b'), [3., 9.]], names='type,latency')))
      nb.save(nb.Spm2AnalyzeImage(random.integers(0, 99, (6, 5, 4)).astype('i2'), np.diag([-2, 2, 3, 1.])), at('analyze.img'))
      nb.freesurfer.write_annot(at('lh.annot'), random.integers(0, 2, 30), np.array([[9, 8, 7, 0], [1, 2, 3, 0]]), ['one', 'two'])
      nb.save(nb.GiftiImage(darrays=[nb.gifti.GiftiDataArray(random.normal(size=30).astype('f4'), encoding='B64BIN')]), at('map.gii'))
      info = mne.create_info(list(names), 100., 'eeg').set_montage('standard_1020')
      raw = mne.io.RawArray(random.normal(0, 1e-5, (4, 150)), info).set_eeg_reference(projection=True)
      raw.set_annotations(mne.Annotations([0.5], [0.1], ['a'])).save(at('peer_raw.fif'))
      """;

  private static final List<String> PUBLIC =
      List.of(
          "edf/subsecond_starttime.edf",
          "edf/test_uneven_samp.edf",
          "edf/test_bdf_stim_channel.bdf",
          "edf/SC4001EC-Hypnogram.edf",
          "brainvision/Analyzer_nV_Export.vhdr brainvision/Analyzer_nV_Export.vmrk"
              + " brainvision/Analyzer_nV_Export.eeg",
          "eeglab/test_raw_2021.set",
          "eeglab/test_raw_h5.set eeglab/test_raw.fdt",
          "images/0.dcm",
          "images/ascii.gii",
          "images/external.gii images/external.dat",
          "images/example_nifti2.nii.gz");

  static Specimen of(Path input, Path folder) {
    return new Specimen(
        input,
        Staging.contents(folder).stream()
            .filter(name -> !name.endsWith(".png"))
            .map(folder::resolve)
            .toList());
  }

  private static Specimen of(Path file) {
    return of(file, file.getParent());
  }

  /** What Sulcus and the tests can write. */
  static List<Specimen> written(Path folder) throws IOException {
    List<Specimen> all = new ArrayList<>();
    Path volume = folder.resolve("volume.nii");
    Nifti.write(volume, Volumes.marked());
    Recording whole = Fixtures.recording(List.of("C3", "C4", "Cz"), 1);
    Path run =
        Fixtures.save(
            folder.resolve("run_raw.fif"),
            whole
                .withSamples(whole.samples().slice(0, 300))
                .withEvents(whole.events().subList(0, 2)));
    Map<Object, String> targets = new LinkedHashMap<>();
    targets.put(run, "a_raw.fif a_raw.fif.gz a.edf a.vhdr a.tsv a.csv a_events.tsv");
    targets.put("10-05", "b.elc b.sfp b.hpts b.locs b.ced b.bvct b.fif b_electrodes.tsv");
    targets.put(volume, "c.nii c.nii.gz c.mgz c.mgh");
    targets.put(Released.input("scalp.surf.gii"), "d.gii d.surf");
    targets.put(Released.result("head"), "e-bem.fif");
    for (Map.Entry<Object, String> entry : targets.entrySet()) {
      for (String name : Text.split(entry.getValue(), " ")) {
        Outcome.succeed(
            "convert", "--input", entry.getKey(), "--output", folder.resolve(name).resolve(name));
        if (name.endsWith("electrodes.tsv")) {
          Files.writeString(
              folder.resolve(name).resolve("b_coordsystem.json"),
              """
              {"EEGCoordinateSystem": "CapTrak", "EEGCoordinateUnits": "mm",
               "AnatomicalLandmarkCoordinates": {"NAS": [0, 95, 0], "LPA": [-95, 0, 0], "RPA": [95, 0, 0]}}\
              """);
        }
        all.add(of(folder.resolve(name).resolve(name)));
      }
    }
    for (String syntax : List.of(DicomFiles.IMPLICIT, DicomFiles.EXPLICIT)) {
      all.add(
          of(
              DicomFiles.enhanced(
                  Bids.place(folder, syntax + "/enhanced.dcm"), Volumes.marked(), syntax)));
    }
    for (String syntax : List.of("1.2.840.10008.1.2.5", "1.2.840.10008.1.2.4.70")) {
      Path series = folder.resolve(syntax);
      all.add(
          new Specimen(
              series, DicomFiles.series(series, Volumes.marked(), syntax, 1).subList(0, 1)));
    }
    Path zip = Bids.place(folder, "zip/series.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("scan/1"));
      Files.copy(folder.resolve(DicomFiles.EXPLICIT).resolve("enhanced.dcm"), out);
    }
    all.add(of(zip));
    all.add(of(Files.write(Bids.place(folder, "avg/a.avg"), neuroscanAverage())));
    all.add(
        of(
            Files.writeString(
                Bids.place(folder, "elp/a.elp"),
                "EEG Cz 0 0\nEEG C3 -46 0\nEEG C4 46 0\nEEG Fz 46 90\nEEG Pz 46 -90\n")));
    all.add(
        of(
            Files.writeString(
                Bids.place(folder, "csd/a.csd"),
                "Cz 0 90 1 0 0 1 0\nT7 180 0 1 -1 0 0 0\nT8 0 0 1 1 0 0 0\nFpz 90 0 1 0 1 0 0\n")));
    Path text =
        Files.writeString(
            Bids.place(folder, "ascii/a.vhdr"),
            """
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            DataFile=a.eeg
            DataFormat=ASCII
            DataOrientation=VECTORIZED
            NumberOfChannels=2
            DataPoints=3
            SamplingInterval=1000
            [ASCII Infos]
            SkipColumns=1
            [Channel Infos]
            Ch1=C3,,1,uV
            Ch2=C4,,1,uV
            """);
    Files.writeString(text.resolveSibling("a.eeg"), "C3 1 2 3\nC4 4 5 6\n");
    all.add(of(text));
    Path tiff = Bids.place(folder, "tiff/a.tif");
    ImagePlus image = IJ.createImage("a", 8, 8, 3, 16);
    image.getCalibration().setUnit("mm");
    new FileSaver(image).saveAsTiffStack(tiff.toString());
    all.add(of(tiff));
    return all;
  }

  private static byte[] neuroscanAverage() {
    ByteBuffer bytes =
        ByteBuffer.allocate(900 + 2 * (75 + 5 + 4 * 20)).order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put("Version 3.0".getBytes(StandardCharsets.US_ASCII))
        .putShort(368, (short) 20)
        .putShort(370, (short) 2)
        .putShort(376, (short) 100);
    return bytes
        .put(900, (byte) 'A')
        .putFloat(971, 1)
        .put(975, (byte) 'B')
        .putFloat(1046, 1)
        .array();
  }

  /** What the peers can write. */
  static List<Specimen> byPeers(Path folder) throws IOException {
    Peer.run(BY_PEERS, folder);
    try (Stream<Path> folders = Files.list(folder)) {
      return folders.sorted().map(own -> of(own.resolve(own.getFileName()))).toList();
    }
  }

  /** Copies of what other programs have written. */
  static List<Specimen> real(Path folder) throws IOException {
    return copies(folder, PUBLIC);
  }

  /** Copies of public files; each entry lists an input and the files that belong to it. */
  static List<Specimen> copies(Path folder, List<String> entries) throws IOException {
    List<Specimen> all = new ArrayList<>();
    for (String names : entries) {
      List<Path> files = new ArrayList<>();
      for (String name : Text.split(names, " ")) {
        files.add(
            Files.write(
                Bids.place(folder, all.size() + "/" + name),
                Files.readAllBytes(Needs.data("formats/" + name))));
      }
      all.add(new Specimen(files.get(0), files));
    }
    return all;
  }

  /** Copies of result folders. */
  static List<Specimen> results(Path folder) throws IOException {
    List<Specimen> all = new ArrayList<>();
    for (String name :
        List.of(
            "epochs",
            "transform",
            "head",
            "field",
            "activation",
            "prior",
            "linear",
            "bayes",
            "decoder")) {
      Path copy = Released.copy(Released.result(name), folder.resolve(name));
      all.add(of(copy, copy));
    }
    return all;
  }

  /** All kinds, each to be made when its test runs. */
  static Stream<Named<Maker>> makers() {
    return Stream.of(
        Named.of("written", Specimen::written),
        Named.of("by peers", Specimen::byPeers),
        Named.of("real", Specimen::real),
        Named.of("EEG systems", EegSpecimens::in),
        Named.of("MEG systems", MegSpecimens::in),
        Named.of("forward solutions", ForwardSpecimens::in),
        Named.of("results", Specimen::results));
  }

  /** Makes specimens in a folder. */
  @FunctionalInterface
  interface Maker {
    List<Specimen> in(Path folder) throws IOException;
  }

  /** Describes the input and reads samples at both its ends, as commands do. */
  void open() {
    Definition.of("describe").create(Map.of("input", List.of(input.toString()))).run(new Host() {});
    if (Manifest.existsIn(input)) {
      Results.read(input, new Reading(KeptFilter.class, Map.of(), Monitor.SILENT));
    }
    Contents contents = Fixtures.read(input);
    for (Recording recording : contents.all(Recording.class)) {
      int count = Math.min(recording.samples().length(), 50);
      recording.samples().read(0, count);
      recording.samples().read(recording.samples().length() - count, count);
    }
    for (Epochs epochs : contents.all(Epochs.class)) {
      epochs.trials().get(epochs.trials().size() - 1).data();
    }
  }

  /** Opens it; empty if that works, and otherwise the message, which must be a proper one. */
  Optional<String> refusal(String damage) {
    long start = System.nanoTime();
    try {
      // Only a guard against a hang; the times are printed, not judged.
      Assertions.assertTimeoutPreemptively(Duration.ofSeconds(60), this::open, damage);
      return Optional.empty();
    } catch (InputException e) {
      assertThat(e.getMessage())
          .as(damage)
          .containsAnyOf(
              Stream.concat(Stream.of(input), files.stream())
                  .map(file -> String.valueOf(file.getFileName()))
                  .toArray(String[]::new))
          .doesNotContain("Exception");
      return Optional.of(e.getMessage());
    } catch (RuntimeException e) {
      throw new AssertionError(damage + ": " + e, e);
    } finally {
      if (System.nanoTime() - start > 1e9) {
        System.out.println(
            damage + " took " + Text.number((System.nanoTime() - start) / 1e9, 2) + " s");
      }
    }
  }
}
