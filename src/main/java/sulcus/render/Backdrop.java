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
  private @Nullable SourceSpace sources;
  private boolean fillsVolume;
  private @Nullable VolumeSlices slices;
  private @Nullable Borders borders;
  private Function<Vec3, Optional<String>> names = place -> Optional.empty();
  private Vec3 lastNamed = new Vec3(Double.NaN, 0, 0);
  private Optional<String> lastName = Optional.empty();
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
  public Backdrop under(SourceSpace placed, Drape drape) {
    Backdrop finer =
        new Backdrop(
            placed.surface() == null ? cortex : placed.surface(), shells, electrodes, coils, scan);
    finer.names = names;
    if (placed.surface() != null) {
      finer.shading = mesh -> ShadedSurface.of(placed, drape);
      finer.borders = new Borders(placed, drape.cortex());
    } else {
      finer.fillsVolume = VolumeSources.fillsVolume(placed);
    }
    finer.sources = finer.fillsVolume || scan.volume().isPresent() ? placed : null;
    return finer;
  }

  /** The same, where places have anatomical names. */
  public Backdrop naming(Function<Vec3, Optional<String>> newNames) {
    Backdrop named = new Backdrop(cortex, shells, electrodes, coils, scan);
    named.sources = sources;
    named.fillsVolume = fillsVolume;
    named.shading = shading;
    named.borders = borders;
    named.names = newNames;
    return named;
  }

  /** Every frame asks for the same place, and an atlas is slow to answer. */
  synchronized Optional<String> nameOf(Vec3 place) {
    if (!place.equals(lastNamed)) {
      lastName = names.apply(place);
      lastNamed = place;
    }
    return lastName;
  }

  /** Whether there is something to draw for a part. */
  public boolean has(Sight.Part part) {
    return !fillsVolume
        && switch (part) {
          case SLICES -> sources != null;
          case HEAD -> !shells.isEmpty();
          case SENSORS -> !electrodes.isEmpty() || !coils.isEmpty();
          default -> cortex != null;
        };
  }

  public ScanSlices scan() {
    return scan;
  }

  /** Whether the map stands on slices, and not on the cortex. */
  boolean isSliced(Sight sight) {
    return fillsVolume || (sources != null && sight.shows(Sight.Part.SLICES));
  }

  synchronized Optional<VolumeSlices> slices() {
    if (slices == null && sources != null) {
      slices = new VolumeSlices(sources, scan);
    }
    return Optional.ofNullable(slices);
  }

  Optional<Borders> borders() {
    return Optional.ofNullable(borders);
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
