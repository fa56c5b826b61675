package sulcus.io.surface;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.Surface;

/**
 * Reads a FreeSurfer subject: its {@link SubjectFolder}, both white surfaces as one, and its scan.
 */
@Plugin(type = FormatReader.class, priority = 100)
public final class SubjectReader implements FormatReader {
  @Override
  public String formatName() {
    return "FreeSurfer subject";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean readsFolder(Path folder) {
    SubjectFolder subject = new SubjectFolder(folder);
    return !subject.hemispheres().isEmpty() || subject.scan().isPresent();
  }

  @Override
  public Contents read(Path folder, Reading reading) {
    SubjectFolder subject = new SubjectFolder(folder);
    List<Object> items = new ArrayList<>(List.of(subject));
    Optional<Volume> scan =
        subject.scan().flatMap(file -> Formats.read(file, reading).first(Volume.class));
    scan.ifPresent(items::add);
    subject.hemispheres().stream()
        .flatMap(file -> Formats.read(file, reading).all(Surface.class).stream())
        .map(
            half ->
                half.floating()
                    ? Surface.inSurfaceFrame(half.mesh(), scan.map(Volume::surfaceOffset))
                    : half)
        .reduce(
            (left, right) ->
                new Surface(
                    left.mesh().joined(right.mesh()), left.surfaceOffset(), left.floating()))
        .ifPresent(items::add);
    return new Contents(
        items, Stream.concat(subject.scan().stream(), subject.hemispheres().stream()).toList());
  }
}
