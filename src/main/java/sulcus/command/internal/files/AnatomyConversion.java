package sulcus.command.internal.files;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.anatomy.SurfaceHead;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Surface;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.mgh.Mgh;
import sulcus.io.nifti.Nifti;
import sulcus.io.nifti.Statistic;
import sulcus.io.result.Manifest;
import sulcus.io.surface.Parcellation;
import sulcus.io.surface.SurfaceFiles;
import sulcus.signal.Montage;

/**
 * Saves a volume, a surface, a parcellation, a head's conductor or a transform for {@code convert}.
 */
record AnatomyConversion(Job job, Path source, Contents contents) {
  static boolean namesVolume(String name) {
    return name.matches("(?s).*\\.(nii|nii\\.gz|mgz|mgh)");
  }

  /** Whether only anatomy can go to a file of this name. */
  static boolean isNamedBy(String name) {
    return namesVolume(name)
        || SurfaceFiles.extensions().stream().anyMatch(name::endsWith)
        || name.matches("(?s).*[-_](bem|trans)\\.fif(\\.gz)?");
  }

  /** Whether the input is anatomy, whatever the output's name. */
  boolean applies() {
    return contents.sensors().isEmpty()
        && contents.first(Montage.class).isEmpty()
        && Stream.of(
                Volume.class, Surface.class, Parcellation.class, SurfaceHead.class, Transform.class)
            .anyMatch(type -> contents.first(type).isPresent());
  }

  void write(Path file) {
    String name = Text.lower(file.toString());
    boolean fif = name.matches("(?s).*\\.fif(\\.gz)?");
    if (namesVolume(name)) {
      volume(file, need(Volume.class, "volume", file));
    } else if (fif
        && (name.matches("(?s).*trans\\.fif(\\.gz)?")
            || (contents.first(SurfaceHead.class).isEmpty()
                && contents.first(Transform.class).isPresent()))) {
      FifAnatomy.write(file, need(Transform.class, "transform", file));
    } else if (fif) {
      FifAnatomy.write(file, need(SurfaceHead.class, "head model of surfaces", file));
    } else if (SurfaceFiles.writes(file) && contents.first(Parcellation.class).isEmpty()) {
      surface(file);
    } else {
      Parcellation regions = need(Parcellation.class, "parcellation", file);
      SurfaceFiles.write(file, regions);
    }
  }

  private <T> T need(Class<T> type, String what, Path file) {
    return contents.first(type).orElseThrow(() -> lacks(what, file));
  }

  private InputException lacks(String what, Path file) {
    return InputException.in(
        source,
        "it holds no "
            + what
            + " that could go to "
            + file.getFileName()
            + ". End --output in .nii, .nii.gz or .mgz for a volume, .gii or .surf for a surface,"
            + " .label.gii or .tsv for a parcellation, -bem.fif for a head, or -trans.fif for a"
            + " transform.");
  }

  private void volume(Path file, Volume volume) {
    if (volume.space() == Volume.Space.UNKNOWN) {
      job.warn(
          source.getFileName()
              + " does not say which way its axes point, so neither does "
              + file.getFileName()
              + ". If you know, add --read axes=LAS or the like.");
    }
    if (Text.lower(file.toString()).matches("(?s).*\\.mg[zh]")) {
      if (volume.space() == Volume.Space.MNI || contents.first(Statistic.class).isPresent()) {
        job.warn(
            file.getFileName()
                + " cannot say that a map is in MNI space or is a statistic. NIfTI can.");
      }
      Mgh.write(file, volume);
    } else {
      Nifti.write(file, volume, contents.first(Statistic.class).orElse(null));
    }
  }

  /** Several surfaces go to files that have each one's name before the ending. */
  private void surface(Path file) {
    Map<String, Surface> surfaces = new LinkedHashMap<>();
    contents
        .all(Surface.class)
        .forEach(surface -> surfaces.put(String.valueOf(surfaces.size() + 1), surface));
    contents
        .first(SurfaceHead.class)
        .ifPresent(
            head -> {
              // A BEM file is in the surface frame, and only a result knows the offset to the
              // world.
              boolean floating = contents.first(Manifest.class).isEmpty();
              for (int k = 0; k < head.surfaces().size(); k++) {
                surfaces.put(
                    List.of("inner-skull", "outer-skull", "scalp").get(k),
                    new Surface(head.surfaces().get(k), head.surfaceOffset(), floating));
              }
              Optional.ofNullable(head.cortex())
                  .ifPresent(
                      cortex ->
                          surfaces.put(
                              "cortex",
                              new Surface(cortex.mesh(), head.surfaceOffset(), floating)));
            });
    if (surfaces.isEmpty()) {
      throw lacks("surface", file);
    }
    if (surfaces.values().stream().anyMatch(Surface::floating)
        && Text.lower(file.toString()).endsWith(".gii")) {
      job.warn(
          source.getFileName()
              + " is in FreeSurfer's surface frame and lacks the offset to its scan, so "
              + file.getFileName()
              + " may lie some centimetres from that scan. End --output in .surf to keep the"
              + " frame.");
    }
    String name = String.valueOf(file.getFileName());
    int ending =
        Text.lower(name).endsWith(".surf.gii")
            ? name.length() - ".surf.gii".length()
            : name.lastIndexOf('.');
    List<String> parts = List.copyOf(surfaces.keySet());
    surfaces.forEach(
        (part, surface) -> {
          String own =
              part.equals(parts.get(parts.size() - 1))
                  ? name
                  : name.substring(0, ending) + "-" + part + name.substring(ending);
          SurfaceFiles.write(file.resolveSibling(own), surface);
          if (parts.size() > 1) {
            job.note(own + " holds the surface " + part + ".");
          }
        });
  }
}
