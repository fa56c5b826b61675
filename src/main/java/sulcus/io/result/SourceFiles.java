package sulcus.io.result;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.io.surface.Gifti;
import sulcus.io.table.SourceTable;

/** The sources of a result: their table, their surface, and what aligns them. */
final class SourceFiles {
  static final String SURFACE = "cortex.surf.gii";
  static final String POSITIONS = "positions.tsv";

  /** Sources, and all that they were read from. */
  private record Known(List<Object> content, SourceSpace sources) {}

  /** The results of a study mostly lie on the same sources, which are slow to parse. */
  private static volatile SoftReference<@Nullable Known> last = new SoftReference<>(null);

  private static final long MOST_KEPT_BYTES = 1 << 24;

  private SourceFiles() {}

  static Map<String, Object> write(Path folder, SourceSpace sources) {
    Parallel.all(
        () -> SourceTable.write(folder.resolve(POSITIONS), sources),
        () -> {
          if (sources.surface() != null) {
            Gifti.write(folder.resolve(SURFACE), sources.surface());
          }
          AlignmentFiles.write(folder, "", sources.folds());
          AlignmentFiles.write(folder, sources.warp());
        });
    return new TreeMap<>(
        Map.of(
            "frame",
            Text.id(sources.positions().frame()),
            "placement",
            Text.id(sources.placement()),
            "sources",
            sources.size()));
  }

  static SourceSpace read(Path folder, Manifest manifest) {
    SourceSpace sources =
        read(
            folder,
            manifest.constant("frame", Frame.class),
            manifest.constant("placement", SourceSpace.Placement.class));
    return BuiltInAtlas.withWarp(sources, HeadFiles.frameOf(manifest));
  }

  static SourceSpace read(Path folder, Frame frame, SourceSpace.Placement placement) {
    Optional<List<Object>> content = content(folder).map(files -> List.of(frame, placement, files));
    Known known = last.get();
    if (known != null && content.equals(Optional.of(known.content))) {
      return known.sources;
    }
    SourceSpace sources = parse(folder, frame, placement);
    content.ifPresent(own -> last = new SoftReference<>(new Known(own, sources)));
    return sources;
  }

  /** The files' bytes by name; empty if they are too large, or their parser has a fault to tell. */
  private static Optional<Map<String, ByteBuffer>> content(Path folder) {
    Map<String, ByteBuffer> files = new TreeMap<>();
    List<String> names = new ArrayList<>(List.of(POSITIONS, SURFACE, Results.WARP));
    names.addAll(AlignmentFiles.names(""));
    try {
      for (String name : names) {
        Path file = folder.resolve(name);
        if (Files.exists(file)) {
          if (!Files.isRegularFile(file) || Files.size(file) > MOST_KEPT_BYTES) {
            return Optional.empty();
          }
          files.put(name, ByteBuffer.wrap(Files.readAllBytes(file)));
        }
      }
      return Optional.of(files);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static SourceSpace parse(Path folder, Frame frame, SourceSpace.Placement placement) {
    Path table = folder.resolve(POSITIONS);
    if (placement == SourceSpace.Placement.TABLE) {
      return SourceTable.read(table, frame, placement, null)
          .aligned(null, AlignmentFiles.warp(folder).orElse(null));
    }
    return Parallel.both(
        () -> SourceTable.read(table, frame, placement, null),
        () -> Gifti.mesh(folder.resolve(SURFACE), frame),
        (rows, mesh) ->
            new SourceSpace(
                rows.positions(),
                rows.normals(),
                rows.indices(),
                placement,
                mesh,
                AlignmentFiles.folds(folder, ""),
                AlignmentFiles.warp(folder).orElse(null)));
  }
}
