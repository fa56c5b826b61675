package sulcus.command.internal.browse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A line of a study's tree. */
public final class Node {
  /** What a line stands for. */
  public enum Role {
    STUDY,
    RECORDING,
    TEMPLATE,
    RESULT,
    PERSON,
    GROUP,
    UNREADABLE
  }

  private final Role role;
  private final List<Path> paths;
  private final @Nullable Stored result;
  private final List<Node> children = new ArrayList<>();
  private @Nullable Node parent;
  private String name;

  Node(Role role, String name, List<Path> paths, @Nullable Stored result) {
    this.role = role;
    this.name = name;
    this.paths = paths;
    this.result = result;
  }

  public Role role() {
    return role;
  }

  public String name() {
    return name;
  }

  /** Its folder, or a recording's runs; none for a template. */
  public List<Path> paths() {
    return paths;
  }

  public Optional<Stored> result() {
    return Optional.ofNullable(result);
  }

  public List<Node> children() {
    return children;
  }

  public Optional<Node> parent() {
    return Optional.ofNullable(parent);
  }

  /** It and all below it, from the top down. */
  public Stream<Node> all() {
    return Stream.concat(Stream.of(this), children.stream().flatMap(Node::all));
  }

  /** The person whose it is, or else the study. */
  public Node owner() {
    return role == Role.PERSON || role == Role.GROUP || parent == null ? this : parent.owner();
  }

  /** What stays the same when the study is read again. */
  public String key() {
    return role == Role.RESULT || parent == null
        ? paths.toString()
        : parent.key() + role + paths + (role == Role.TEMPLATE ? name : "");
  }

  boolean isWithin(Node other) {
    return equals(other) || (parent != null && parent.isWithin(other));
  }

  Node add(Node child) {
    child.parent = this;
    children.add(child);
    return child;
  }

  void qualify(String difference) {
    name += " [" + difference + "]";
  }

  @Override
  public String toString() {
    return name;
  }
}
