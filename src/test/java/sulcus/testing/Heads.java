package sulcus.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import sulcus.anatomy.segment.Segmentation;
import sulcus.anatomy.segment.Segmenter;
import sulcus.geometry.Volume;

/**
 * Real scans and their segmentations, each made once for all tests. Their voxels must not be
 * changed.
 */
public final class Heads {
  private static final Map<String, Volume> SCANS = new ConcurrentHashMap<>();
  private static final Map<String, Segmented> SEGMENTED = new ConcurrentHashMap<>();

  /** A segmentation, with what was said while it was made. */
  public record Segmented(Segmentation segmentation, Messages messages) {}

  private Heads() {}

  /** A file of Debian's mricron-data, such as ch2, ch2bet or aal. */
  public static Path mricronFile(String name) {
    Path file = Path.of("/usr/share/mricron/templates", name + ".nii.gz");
    Needs.that(Files.exists(file), "Debian's mricron-data is not installed");
    return file;
  }

  public static Volume mricron(String name) {
    return read(mricronFile(name));
  }

  public static Volume colin() {
    return mricron("ch2");
  }

  /** The T1 of MNE's sample subject, stripped of its skull. */
  public static Volume sampleBrain() {
    return read(Needs.data("meg-eeg-sample/brain.mgz"));
  }

  public static Segmented colinSegmented() {
    return segmented("colin", colin());
  }

  public static Segmented sampleBrainSegmented() {
    return segmented("sample", sampleBrain());
  }

  private static Volume read(Path file) {
    return SCANS.computeIfAbsent(
        file.toString(), key -> Fixtures.read(file).first(Volume.class).orElseThrow());
  }

  private static Segmented segmented(String name, Volume scan) {
    return SEGMENTED.computeIfAbsent(
        name,
        key -> {
          Messages messages = new Messages();
          return new Segmented(Segmenter.segment(scan, messages), messages);
        });
  }
}
