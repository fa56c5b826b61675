package sulcus.render;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.cortex.Inflation;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/**
 * The anatomy against which activity is shown, all in one frame. Surfaces are shaded when they are
 * first drawn.
 */
public final class Backdrop {
  private final @Nullable Mesh cortex;
  private final List<Mesh> shells;
  private final List<Vec3> electrodes;
  private final List<Vec3> coils;
  private final ScanSlices scan;
  private final IdentityHashMap<Mesh, ShadedSurface> shaded = new IdentityHashMap<>();
  private @Nullable ShadedSurface inflated;
  private @Nullable VolumeSlices slices;
  private Function<Mesh, ShadedSurface> shading = ShadedSurface::of;

  /** {@code shells} are the head's surfaces, innermost first. */
  public Backdrop(
      @Nullable Mesh cortex,
      List<Mesh> shells,
      List<Vec3> electrodes,
      List<Vec3> coils,
      ScanSlices scan) {
    this.cortex = cortex;
    this.shells = List.copyOf(shells);
    this.electrodes = List.copyOf(electrodes);
    this.coils = List.copyOf(coils);
    this.scan = scan;
  }

  /**
   * The same, with a map's sources drawn on their head's fine cortex where that fits them, or on
   * its scan if they fill a volume.
   */
  public Backdrop under(SourceSpace sources, Drape drape) {
    Backdrop finer =
        new Backdrop(
            sources.surface() == null ? cortex : sources.surface(),
            shells,
            electrodes,
            coils,
            scan);
    if (sources.surface() != null) {
      finer.shading = mesh -> ShadedSurface.of(sources, drape);
    } else if (VolumeSources.fillsVolume(sources)) {
      finer.slices = new VolumeSlices(sources, scan);
    }
    return finer;
  }

  /** Whether there is something to draw for a part. */
  public boolean has(Sight.Part part) {
    return slices == null
        && switch (part) {
          case HEAD -> !shells.isEmpty();
          case SENSORS -> !electrodes.isEmpty() || !coils.isEmpty();
          default -> cortex != null;
        };
  }

  public ScanSlices scan() {
    return scan;
  }

  Optional<VolumeSlices> slices() {
    return Optional.ofNullable(slices);
  }

  List<Vec3> electrodes() {
    return electrodes;
  }

  List<Vec3> coils() {
    return coils;
  }

  synchronized List<ShadedSurface> shells() {
    return shells.stream().map(shell -> shaded.computeIfAbsent(shell, ShadedSurface::of)).toList();
  }

  synchronized Optional<ShadedSurface> cortex(boolean inflate) {
    if (cortex == null) {
      return Optional.empty();
    }
    ShadedSurface folded = shaded.computeIfAbsent(cortex, shading);
    if (!inflate) {
      return Optional.of(folded);
    }
    if (inflated == null) {
      inflated = folded.movedTo(Inflation.of(cortex));
    }
    return Optional.of(inflated);
  }

  Optional<Vec3> middle() {
    return Optional.ofNullable(cortex).map(mesh -> mesh.vertices().centroid());
  }
}
