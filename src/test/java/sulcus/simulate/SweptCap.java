package sulcus.simulate;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.ChannelType;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.testing.Caps;
import sulcus.testing.Fixtures;
import sulcus.testing.Studies;

/**
 * A set of sensors on the template, with its lead fields and the other head that makes its data.
 */
record SweptCap(String name, Sensors sensors, Path file, TrueHead truth) {
  static final List<String> NAMES =
      List.of("eeg-19", "eeg-32", "eeg-64", "eeg-128", "eeg-256", "meg-axial", "meg-planar");

  private static final List<String> MORE_FOR_32 =
      List.of("AF3 AF4 FC5 FC1 FC2 FC6 CP5 CP1 CP2 CP6 PO3 PO4 Oz".split(" "));
  private static final List<String> MORE_FOR_64 =
      List.of(
          "Fpz AF7 AFz AF8 F5 F1 F2 F6 FT7 FC3 FCz FC4 FT8 C5 C1 C2 C6 TP7 CP3 CPz CP4 TP8 P9 P5 P1 P2 P6 P10 PO7 POz PO8 Iz"
              .split(" "));

  static SweptCap of(String name, Path folder) {
    SurfaceHead head = (SurfaceHead) HeadFiles.read(TemplateHead.folder());
    Sensors sensors =
        switch (name) {
          case "eeg-19" -> Fixtures.electrodes(Fixtures.TEN_TWENTY);
          case "eeg-32" ->
              Fixtures.electrodes(
                  Stream.of(Fixtures.TEN_TWENTY, MORE_FOR_32).flatMap(List::stream).toList());
          case "eeg-64" ->
              Fixtures.electrodes(
                  Stream.of(Fixtures.TEN_TWENTY, MORE_FOR_32, MORE_FOR_64)
                      .flatMap(List::stream)
                      .toList());
          case "eeg-128" -> Caps.net(128);
          case "eeg-256" -> Caps.net(256);
          case "meg-axial" -> Helmet.AXIAL.around(head);
          default -> Helmet.PLANAR.around(head);
        };
    Path file = folder.resolve(name + "-ave.fif");
    FifWriter.write(
        file,
        List.of(
            new Evoked(
                "none",
                sensors,
                new TimeAxis(0, 100, 1),
                Matrix.zeros(sensors.size(), 1),
                1,
                Band.ALL)));
    Path result = leadField(name, file, "normal", "vertices");
    Sensors placed = Sensors.of(LeadFieldFiles.read(result).channels());
    int[] electrodes = placed.good(ChannelType.EEG);
    Montage montage =
        new Montage(
            placed.names(electrodes),
            new Points(
                head.frame(),
                Arrays.stream(electrodes).mapToObj(c -> placed.get(c).position()).toList()),
            List.of());
    Transform toModel =
        HeadFiles.transform(
                Manifest.read(result).results(), LeadFieldFiles.TO_MODEL, Frame.HEAD, head.frame())
            .orElseThrow();
    return new SweptCap(
        name,
        sensors,
        file,
        new TrueHead(
            head, sensors, sensors.indices(c -> true), montage, toModel, 1, Monitor.SILENT));
  }

  boolean isEeg() {
    return name.startsWith("eeg");
  }

  Path leadField(String orientation, String placement) {
    return leadField(name, file, orientation, placement);
  }

  Path volume() {
    return Studies.result(
        "sweep-" + name + "-volume",
        () ->
            List.of("lead-field", "--head", "template", "--sensors", file, "--sources", "volume"));
  }

  private static Path leadField(String name, Path file, String orientation, String placement) {
    return Studies.result(
        String.join("-", "sweep", name, orientation, placement),
        () ->
            List.of(
                "lead-field",
                "--head",
                "template",
                "--sensors",
                file,
                "--orientation",
                orientation,
                "--placement",
                placement));
  }
}
