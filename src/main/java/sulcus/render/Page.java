package sulcus.render;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import sulcus.core.InputException;
import sulcus.geometry.Mesh;
import sulcus.inverse.SourceEstimate;

/** One self-contained HTML page. Whatever text it is given stays text. */
public final class Page {
  private static final int WIDEST_PICTURE = 1400;

  private final String title;
  private final StringBuilder body = new StringBuilder();

  public Page(String title) {
    this.title = title;
    element("h1", title);
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private Page element(String tag, String text) {
    return markup("<" + tag + ">" + escaped(text) + "</" + tag.split(" ", -1)[0] + ">");
  }

  private Page markup(String html) {
    body.append(html).append('\n');
    return this;
  }

  public void heading(String text) {
    element("h2", text);
  }

  public void paragraph(String text) {
    element("p", text);
  }

  public void remark(String text) {
    element("p class=\"remark\"", text);
  }

  public void code(String text) {
    element("pre", text);
  }

  public void link(String text, String address) {
    markup("<p><a href=\"" + escaped(address) + "\">" + escaped(text) + "</a></p>");
  }

  public void list(Collection<String> items) {
    list("<ul>", items);
  }

  public void warnings(Collection<String> items) {
    list("<ul class=\"warnings\">", items);
  }

  private void list(String opening, Collection<String> items) {
    if (!items.isEmpty()) {
      markup(opening);
      items.forEach(item -> element("li", item));
      markup("</ul>");
    }
  }

  /** Names and values, folded away under a caption. */
  public void table(String caption, Map<String, String> rows) {
    if (!rows.isEmpty()) {
      markup("<details>").element("summary", caption).markup("<table>");
      rows.forEach(
          (name, value) -> markup("<tr>").element("th", name).element("td", value).markup("</tr>"));
      markup("</table></details>");
    }
  }

  public void picture(String caption, BufferedImage picture) {
    double scale = Math.min(1, (double) WIDEST_PICTURE / picture.getWidth());
    Canvas smaller = new Canvas(picture.getWidth(), picture.getHeight(), scale);
    smaller.graphics().drawImage(picture, 0, 0, null);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      Png.write(smaller.image(), 0, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    markup(
            "<figure><img width=\""
                + picture.getWidth() / Canvas.SCALE
                + "\" alt=\""
                + escaped(caption)
                + "\" src=\"data:image/png;base64,"
                + Base64.getEncoder().encodeToString(bytes.toByteArray())
                + "\">")
        .element("figcaption", caption)
        .markup("</figure>");
  }

  /** An estimate on a cortex that can be turned; a page holds one. */
  public void cortex(SourceEstimate estimate, Mesh surface) {
    TurnableCortex cortex = new TurnableCortex(estimate, surface);
    markup(
        "<canvas id=\"cortex\" width=\"720\" height=\"520\"></canvas><p class=\"controls\"><input"
            + " id=\"time\" type=\"range\" aria-label=\"Time\" min=\"0\" max=\""
            + (cortex.times() - 1)
            + "\" value=\""
            + cortex.start()
            + "\"><span id=\"when\"></span><label><input id=\"inflated\" type=\"checkbox\">"
            + " Inflated</label></p>");
    picture("Drag the cortex to turn it.", cortex.legend().image());
    markup(
        "<script id=\"cortex-data\" type=\"application/json\">"
            + cortex.json()
            + "</script><script>"
            + resource("cortex.js")
            + "</script>");
  }

  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(Page.class.getResourceAsStream("/sulcus/report/" + name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A cell of a grid; with an address it is a link. */
  public record Cell(String text, String address) {}

  public void grid(List<String> header, List<List<Cell>> rows) {
    markup("<table><tr>");
    header.forEach(title -> element("th", title));
    for (List<Cell> row : rows) {
      markup("</tr><tr>");
      for (Cell cell : row) {
        markup(
            "<td>"
                + (cell.address.isEmpty()
                    ? escaped(cell.text)
                    : "<a href=\"" + escaped(cell.address) + "\">" + escaped(cell.text) + "</a>")
                + "</td>");
      }
    }
    markup("</tr></table>");
  }

  public void save(Path file) {
    try {
      Files.writeString(file, html());
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  public String html() {
    return "<!DOCTYPE html>\n"
        + "<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\""
        + " content=\"width=device-width\"><meta http-equiv=\"Content-Security-Policy\""
        + " content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline';"
        + " script-src 'unsafe-inline'\"><link rel=\"icon\" href=\"data:,\"><title>"
        + escaped(title)
        + "</title><style>"
        + resource("page.css")
        + "</style></head><body>\n"
        + body
        + "</body></html>\n";
  }
}
