package sulcus.io.egi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.w3c.dom.Element;
import org.xml.sax.SAXException;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Text;
import sulcus.io.internal.Xml;

/** An element of one of Net Station's XML files. */
record Node(Path file, Element element) {
  static Node read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw InputException.in(file, "this part of the recording is missing. Copy it all again.");
    }
    Limit.TEXT_BYTES.require(Files.size(file));
    try {
      return new Node(file, Xml.parse(Files.readAllBytes(file)));
    } catch (SAXException e) {
      throw new InputException(
          file + ": its XML is damaged or was cut short. Copy or export it again.", e);
    }
  }

  /** The elements at the end of a path of names. */
  List<Node> all(String... path) {
    List<Node> found = List.of(this);
    for (String name : path) {
      found = found.stream().flatMap(node -> node.children(name).stream()).toList();
    }
    return found;
  }

  private List<Node> children(String name) {
    List<Node> children = new ArrayList<>();
    for (var child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
      if (child instanceof Element inner
          && inner.getTagName().substring(inner.getTagName().indexOf(':') + 1).equals(name)) {
        children.add(new Node(file, inner));
      }
    }
    return children;
  }

  String content() {
    return element.getTextContent().strip();
  }

  /** A child's content, or "". */
  String text(String name) {
    return children(name).stream().findFirst().map(Node::content).orElse("");
  }

  String attribute(String name) {
    return element.getAttribute(name);
  }

  double number(String name) {
    return parse(name, text(name));
  }

  double parse(String name, String text) {
    return Text.parse(text).orElseThrow(() -> fault(name, text, "a number"));
  }

  OffsetDateTime time(String name) {
    try {
      return OffsetDateTime.parse(text(name).replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"));
    } catch (DateTimeParseException e) {
      throw fault(name, text(name), "a date and time");
    }
  }

  /** The value that an event or a segment lists under a code, or "". */
  String key(String code) {
    return all("keys", "key").stream()
        .filter(key -> key.text("keyCode").equals(code))
        .map(key -> key.text("data"))
        .findFirst()
        .orElse("");
  }

  /** The channels that a {@code channels} element calls bad, counted from 0. */
  IntStream badChannels() {
    return attribute("exclusion").equals("badChannels")
        ? Text.split(content(), "[\\s,]+").stream().mapToInt(n -> (int) parse("channels", n) - 1)
        : IntStream.empty();
  }

  private InputException fault(String name, String text, String expected) {
    return InputException.in(
        file, name + " has \"" + text + "\" where " + expected + " belongs. Export it again.");
  }
}
