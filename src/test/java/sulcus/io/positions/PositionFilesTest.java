package sulcus.io.positions;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.table.ElectrodeTable;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class PositionFilesTest {
  /** Gives each file's electrodes as MNE-Python reads them, unscaled. */
  private static final String READ =
      """
      from mne.channels import *
      def read(f):
          special = {'bvct': read_dig_captrak, 'hpts': read_dig_hpts, 'fif': read_dig_fif}.get(f.rsplit('.')[-1])
          m = special(f) if special else read_custom_montage(f, head_size=0.095 if f.endswith('locs') else None)
          p = m.get_positions()
          return dict(names=list(p['ch_pos']), places=np.ravel(list(p['ch_pos'].values())), nasion=p['nasion'])
      """;

  @TempDir Path folder;
  private final Messages messages = new Messages();

  private Montage read(Path file) {
    return Formats.read(file, Reading.anything(messages)).first(Montage.class).orElseThrow();
  }

  private Montage inHead(Path file) {
    return MontageAlignment.toHead(read(file), file.toString(), messages);
  }

  private Path save(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("~", "\n"));
  }

  private static Vec3 at(Montage montage, String name) {
    return montage.positions().get(montage.names().indexOf(name));
  }

  /** MNE-Python leaves some formats in the file's unit, which is a power of ten of mm. */
  private void assertAsMne(String file, JsonElement answer) {
    Montage montage = read(Path.of(file));
    // Its reader of digitised points in FIF numbers the electrodes, whatever their names.
    if (!file.endsWith(".fif")) {
      assertThat(montage.names())
          .as(file)
          .isEqualTo(Peer.texts(answer.getAsJsonObject().get("names")));
    }
    Matrix theirs =
        Matrix.wrap(montage.size(), 3, Peer.numbers(answer.getAsJsonObject().get("places")));
    Matrix ours = montage.positions().toMatrix();
    double scale =
        file.endsWith(".csd")
            ? MontageBuilder.NOMINAL_RADIUS
            : file.endsWith(".sfp") || file.endsWith("sv")
                ? Math.pow(10, Math.rint(Math.log10(ours.norm() / theirs.norm())))
                : 1000;
    Fixtures.assertClose(ours, theirs.times(scale), 1e-6);
    assertThat(montage.landmarks().isPresent())
        .as(file)
        .isEqualTo(!answer.getAsJsonObject().get("nasion").isJsonNull());
  }

  @Test
  void realFilesGiveMnesPositionsWithLeftOnTheLeft() {
    JsonObject mne =
        Peer.run(
            READ
                + """
                import glob, os
                own = glob.glob(os.path.dirname(mne.__file__) + '/channels/data/montages/*')
                answer(**{f: read(f) for f in args + own if not f.endswith('.txt')})
                """,
            Needs.data("sensors/standard_1005.elc"),
            Needs.data("sensors/captrak_coords.bvct"),
            Needs.data("sensors/test_chans.locs"));
    assertThat(mne.size()).isGreaterThan(15);
    mne.entrySet().forEach(entry -> assertAsMne(entry.getKey(), entry.getValue()));
    for (String name :
        List.of("standard_1005.elc", "captrak_coords.bvct", "test_chans.locs", "biosemi.hpts")) {
      Montage head = inHead(Needs.data("sensors/" + name));
      assertThat(at(head, "C3").x()).as(name).isLessThan(-40);
      assertThat(at(head, "Fz").y()).as(name).isGreaterThan(40);
    }
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void whatIsWrittenReadsBackHereAndInMne() {
    Montage head = inHead(Needs.data("sensors/captrak_coords.bvct"));
    Vec3 centre = Sphere.fit(head.positions()).orElseThrow().centre();
    List<Path> files =
        PositionFiles.extensions().stream().map(ending -> folder.resolve("cap" + ending)).toList();
    for (Path file : files) {
      PositionFiles.write(file, head, Monitor.SILENT);
      Montage back = inHead(file);
      assertThat(back.names()).as("%s", file).isEqualTo(head.names());
      Points expected =
          file.endsWith("cap.locs")
              ? head.positions()
                  .map(p -> p.minus(centre).unit().times(MontageBuilder.NOMINAL_RADIUS))
              : head.positions();
      Fixtures.assertClose(back.positions().toMatrix(), expected.toMatrix(), 1e-5);
    }
    JsonObject mne =
        Peer.run(
            READ + "answer(**{f: read(f) for f in args})",
            files.stream()
                .filter(file -> file.toString().matches(".*\\.(elc|sfp|hpts|locs|bvct|fif)"))
                .toArray());
    assertThat(mne.size()).isEqualTo(6);
    mne.entrySet().forEach(entry -> assertAsMne(entry.getKey(), entry.getValue()));
    assertThat(messages.warnings()).isEmpty();
  }

  /** Electrode A lies on the left, 3 is in front and C on top, all 95 mm from the origin. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.elp|3~EEG A -90 0 95~EEG 3 90 90 95~EEG C 0 0 95~POL EKG 0 0 0",
        "b.elp|A -90 0~3 -90 -90~C 0 0",
        "c.elp|3 2~%N Name~0 3~%F 0.1 0 0~%F 0 0.08 0~%F 0 -0.08 0~%S 400~%N A~0 0.095 0~%S 400~%N"
            + " 3~0.095 0 0~%S 1C00~%N C~0 0 0.095",
        "a.loc|1 -90 0,5 A...~2 0 0.5 3~3 0 0 C~4 EKG",
        "a.ced|Number\tlabels\ttheta\tradius\tX\tY\tZ\t~1\tA\t-90\t0.5\t0\t1\t0\t~2\t3\t0\t0.5\t1"
            + "\t0\t0\t~3\tC\t0\t0\t0\t0\t1\t~4\tEKG\t \t \t \t \t \t",
        "b.ced|Number\tlabels\ttheta\tradius~1\tA\t-90\t0.5~2\t3\t0\t0.5~3\tC\t0\t0",
        "a.elc|NumberPositions= 3~UnitPosition cm~Positions~A : -9.5 0 0~3: 0 9.5 0~C :\t0 0"
            + " 9.5~Labels~A\t3\tC~NumberHeadShapePoints= 1~UnitHeadShapePoints"
            + " mm~HeadShapePoints~0 -95 0",
        "a.sfp|FidNz 10 0 0~FidT9 0 8 0~FidT10 0 -8 0~A 0 9.5 0~3 9.5 0 0~C 0 0 9.5~headshape -9 0"
            + " 1~headshape -9 1 1",
        "a.hpts|cardinal 2 0 -100 0~cardinal 1 80 0 0~cardinal 3 -80 0 0~eeg A 95 0 0~eeg 3 0 -95"
            + " 0~eeg C 0 0 95~hpi 1 9 9 90",
        "a.bvef|<Electrodes><Electrode><Name>A</Name><Theta>-90</Theta><Phi>0</Phi><Radius>1</Radius></Electrode><Electrode><Name>3</Name><Theta>90</Theta><Phi>90</Phi><Radius>1</Radius></Electrode><Electrode><Name>C</Name><Theta>0</Theta><Phi>0</Phi><Radius>1</Radius></Electrode></Electrodes>"
      })
  void eachFormatsAxesAreApplied(String name, String text) throws IOException {
    assertLeftFrontTop(inHead(save(name, text)));
  }

  private static void assertLeftFrontTop(Montage head) {
    assertThat(head.names()).containsExactly("A", "3", "C");
    Fixtures.assertClose(
        head.positions().toMatrix(), Matrix.diagonalOf(new double[] {-95, 95, 95}), 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CapTrak|HEAD|A -.095 0 0~3 0 .095 0|",
        "CTF|HEAD|A 0 .095 0~3 .095 0 0|",
        "EEGLAB|HEAD|A 0 .095 0~3 .095 0 0|",
        "MNI152Lin|MRI|A -.095 0 0~3 0 .095 0|",
        "Other|UNKNOWN|A .095 0 0~3 0 -.095 0|'NAS': [0, -10, 0], 'LPA': [8, 0, 0], 'RPA': [-8, 0,"
            + " 0], 'INI': [0, 9, 0]"
      },
      quoteCharacter = '`')
  void aBidsSidecarGivesAxesUnitsAndLandmarks(
      String system, Frame frame, String rows, @Nullable String marks) throws IOException {
    Path table =
        save(
            "sub-1_run-1_electrodes.tsv",
            ("name x y z~" + rows + "~C 0 0 .095~EKG n/a n/a n/a").replace(' ', '\t'));
    save("sub-2_coordsystem.json", "not this one");
    Path json =
        save(
            "sub-1_coordsystem.json",
            ("{'EEGCoordinateSystem': '"
                    + system
                    + "', 'EEGCoordinateUnits': 'm', 'AnatomicalLandmarkCoordinateUnits': 'cm',"
                    + " 'AnatomicalLandmarkCoordinates': {"
                    + Objects.toString(marks, "")
                    + "}}")
                .replace('\'', '"'));
    assertThat(Formats.read(table, Reading.anything(messages)).companions()).containsExactly(json);
    assertThat(read(table).positions().frame()).isEqualTo(frame);
    assertLeftFrontTop(inHead(table));
    Files.delete(json);
    assertThat(read(table)).isEqualTo(ElectrodeTable.read(Table.read(table), messages));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.elc|Positions~1 2 90~90 2 1~Labels~A|1 name",
        "a.hpts|eeg A 1 2 90~eeg B 1 x 3|line 2",
        "a.locs|1 20 85 Cz|radius 85",
        "a.hsp|1 2 3|%F",
        "a.elp|some words here|line 1",
        "a.bvct|<a><b></a>|XML",
        "b.bvct|<!DOCTYPE a [<!ENTITY e SYSTEM"
            + " \"name.txt\">]><Electrode><Name>&e;</Name><X>1</X><Y>1</Y><Z>90</Z></Electrode>|XML"
      })
  void aFaultIsNamed(String name, String text, String cause) throws IOException {
    save("name.txt", "Cz");
    Outcome.of("describe", "--input", save(name, text)).refused(1, name, cause);
  }
}
