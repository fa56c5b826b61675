package sulcus.io.fif;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.io.BinaryFile;

/** A node of a FIF file's tree. */
record Block(Path path, int kind, List<Tag> tags, List<Block> children) {
  private static final int HEADER_BYTES = 16;

  /** Walks the file's tags; the directory at its end is not needed. */
  static Block root(BinaryFile file) {
    Path path = file.path();
    if (file.size() < HEADER_BYTES || file.read(0, 4).getInt() != Fiff.FILE_ID) {
      throw InputException.in(
          path,
          "this is not a FIF file: it does not start as one. Check the file's ending, or export it"
              + " again.");
    }
    Deque<Block> open =
        new ArrayDeque<>(List.of(new Block(path, 0, new ArrayList<>(), new ArrayList<>())));
    Set<Long> jumps = new HashSet<>();
    for (long position = 0; position >= 0 && position < file.size(); ) {
      ByteBuffer header = file.read(position, HEADER_BYTES);
      Tag tag =
          new Tag(file, header.getInt(), header.getInt(), position + HEADER_BYTES, header.getInt());
      int next = header.getInt();
      file.require(tag.offset(), tag.size());
      if (tag.kind() == Fiff.BLOCK_START) {
        Block block = new Block(path, tag.integer(), new ArrayList<>(), new ArrayList<>());
        open.element().children.add(block);
        open.push(block);
      } else if (tag.kind() == Fiff.BLOCK_END && open.size() > 1) {
        open.pop();
      } else if (tag.kind() != 0) {
        open.element().tags.add(tag);
      }
      Limit.NESTING.require(open.size());
      if (tag.kind() == 0 || (next > 0 && !jumps.add(position))) {
        throw InputException.in(
            path, "its tags do not form a tree. The file is damaged; copy it again.");
      }
      position = next == 0 ? tag.offset() + tag.size() : next;
    }
    if (open.size() > 1) {
      throw InputException.in(
          path, "the file ends in the middle of a block. It was cut short; copy it again.");
    }
    return open.element();
  }

  /** The blocks of a kind, at any depth below this one. */
  List<Block> find(int blockKind) {
    return children.stream()
        .flatMap(
            child -> child.kind == blockKind ? Stream.of(child) : child.find(blockKind).stream())
        .toList();
  }

  Optional<Block> first(int blockKind) {
    return find(blockKind).stream().findFirst();
  }

  List<Tag> all(int tagKind) {
    return tags.stream().filter(tag -> tag.kind() == tagKind).toList();
  }

  Optional<Tag> tag(int tagKind) {
    return all(tagKind).stream().findFirst();
  }

  Tag require(int tagKind) {
    return tag(tagKind)
        .orElseThrow(
            () ->
                InputException.in(
                    path,
                    "block "
                        + kind
                        + " lacks tag "
                        + tagKind
                        + ", which it needs. Export the file again."));
  }
}
