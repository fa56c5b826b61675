package sulcus.io.result;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.internal.Latest;
import sulcus.geometry.Frame;
import sulcus.io.surface.Gifti;
import sulcus.io.table.SourceTable;

/** The sources of a result: their table, their surface, and what aligns them. */
final class SourceFiles {
  static final String SURFACE = "cortex.surf.gii";
  static final String POSITIONS = "positions.tsv";

  /** The results of a study mostly lie on the same sources, which are slow to parse. */
  private static final Latest<SourceSpace> READ = new Latest<>();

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
    Supplier<SourceSpace> parsed = () -> parse(folder, frame, placement);
    return content(folder)
        .map(files -> READ.of(List.of(frame, placement, files), parsed))
        .orElseGet(parsed);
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
