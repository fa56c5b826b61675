package sulcus.io.result;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.Template;
import sulcus.anatomy.segment.Segmentation;
import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Volume;
import sulcus.io.nifti.Nifti;

/** The heads for people with no MRI: head-model results that are packed into the jar. */
public final class TemplateHead {
  /** What stands for Colin27 in an option. */
  public static final String NAME = "template";

  /** And for FreeSurfer's average of many heads. */
  public static final String FSAVERAGE = "fsaverage";

  private static final double SCAN_SPACING_MM = 2;
  private static final Map<String, Path> UNPACKED = new HashMap<>();

  private TemplateHead() {}

  /** Whether an option's text stands for one of them. */
  public static boolean isName(String text) {
    return text.equalsIgnoreCase(NAME) || text.equalsIgnoreCase(FSAVERAGE);
  }

  /** Colin27's folder, which lasts until Java ends. */
  public static Path folder() {
    return folder(NAME);
  }

  /** The same for either name. */
  public static synchronized Path folder(String name) {
    String head = Text.lower(name);
    Path unpacked = UNPACKED.get(head);
    if (unpacked == null || !Manifest.existsIn(unpacked)) {
      try {
        Path parent = Files.createTempDirectory("sulcus");
        parent.toFile().deleteOnExit();
        Path folder = Files.createDirectory(parent.resolve(head));
        folder.toFile().deleteOnExit();
        unpack(folder, Manifest.FILE);
        for (String file : Manifest.read(folder).files()) {
          unpack(folder, file);
        }
        unpacked = folder;
        UNPACKED.put(head, folder);
      } catch (IOException e) {
        throw InputException.io(
            "unpack the template into", Path.of(System.getProperty("java.io.tmpdir")), e);
      }
    }
    return unpacked;
  }

  /** Whether a folder is one of theirs, which never changes. */
  static synchronized boolean owns(Path folder) {
    return UNPACKED.containsValue(folder);
  }

  private static void unpack(Path folder, String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(
            TemplateHead.class.getResourceAsStream("/sulcus/" + folder.getFileName() + "/" + name),
            name)) {
      folder.resolve(name).toFile().deleteOnExit();
      Files.copy(in, folder.resolve(name));
    }
  }

  /** Whether a result is a template, which may be scaled to a person's size. */
  public static boolean is(Manifest manifest) {
    return manifest.command().equals(NAME);
  }

  /** Writes the files to be packed, from a head in MNI space and its scan. */
  public static void write(Path folder, SurfaceHead head, Segmentation scan) {
    Template.writeReference(scan.corrected(), scan.labels(), folder);
    write(folder, head, scan.corrected());
  }

  /** The same without the brain that scans are registered to. */
  public static void write(Path folder, SurfaceHead head, Volume scan) {
    Map<String, Object> results = HeadFiles.write(folder, head);
    Points corners = scan.grid().corners();
    Volume coarse =
        scan.resampled(Grid.covering(corners.get(0), corners.get(7), SCAN_SPACING_MM), false);
    // Few grey levels pack well, and are enough to show a map over.
    float[] values = coarse.values();
    double white =
        Statistics.quantile(
            IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray(), 0.99);
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) Math.rint(63 * Math.max(0, Math.min(1, values[i] / white)));
    }
    Nifti.write(folder.resolve(Results.CORRECTED), coarse);
    Manifest.of(
            HeadFiles.KIND,
            NAME,
            Map.of(),
            List.of(),
            List.of(),
            results,
            Stream.concat(HeadFiles.SURFACES.stream(), Stream.of(Results.CORRECTED))
                .filter(name -> Files.exists(folder.resolve(name)))
                .toList())
        .write(folder);
  }
}
