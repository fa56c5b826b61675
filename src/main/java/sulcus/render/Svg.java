package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import sulcus.core.Text;

/** Writes a page as SVG, in which text stays text and surfaces are embedded pictures. */
final class Svg {
  private final XMLStreamWriter xml;
  private final double density;

  private Svg(XMLStreamWriter xml, double density) {
    this.xml = xml;
    this.density = density;
  }

  static void write(Canvas page, double widthMm, double density, OutputStream out)
      throws IOException {
    try {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8");
      Svg svg = new Svg(xml, density);
      xml.writeStartDocument("UTF-8", "1.0");
      svg.open(
          "svg",
          "xmlns",
          "http://www.w3.org/2000/svg",
          "xmlns:xlink",
          "http://www.w3.org/1999/xlink",
          "width",
          number(widthMm) + "mm",
          "height",
          number(widthMm * page.height() / page.width()) + "mm",
          "viewBox",
          "0 0 " + page.width() + " " + page.height(),
          "font-family",
          "Helvetica, Arial, sans-serif",
          "stroke-linecap",
          "round",
          "stroke-linejoin",
          "round");
      svg.add(new Mark.Ink(new Rectangle(page.width(), page.height()), Color.WHITE, 0));
      svg.add(new Mark.Inset(page.marks(), 0, 0));
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static String number(double value) {
    return Text.number(Math.rint(value * 100) / 100, 9);
  }

  private static String colour(Color colour) {
    return String.format(Locale.ROOT, "#%06x", colour.getRGB() & 0xffffff);
  }

  private void open(String element, String... attributes) throws XMLStreamException {
    xml.writeCharacters(element.equals("svg") ? "" : "\n");
    xml.writeStartElement(element);
    for (int k = 0; k < attributes.length; k += 2) {
      xml.writeAttribute(attributes[k], attributes[k + 1]);
    }
  }

  private void add(Mark mark) throws XMLStreamException, IOException {
    if (mark instanceof Mark.Ink ink) {
      boolean line = ink.width() > 0;
      open(
          "path",
          "d",
          path(ink.shape()),
          "fill",
          line ? "none" : colour(ink.colour()),
          "stroke",
          line ? colour(ink.colour()) : "none",
          "stroke-width",
          number(ink.width()),
          "opacity",
          number(ink.colour().getAlpha() / 255.0));
    } else if (mark instanceof Mark.Words words) {
      open(
          "text",
          "x",
          number(words.x()),
          "y",
          number(words.y() + words.drop()),
          "font-size",
          number(words.size()),
          "font-weight",
          words.bold() ? "bold" : "normal",
          "fill",
          colour(words.colour()),
          "text-anchor",
          words.before() == 0 ? "start" : words.before() == 1 ? "end" : "middle",
          "transform",
          "rotate("
              + number(Math.toDegrees(words.radians()))
              + " "
              + number(words.x())
              + " "
              + number(words.y())
              + ")");
      xml.writeCharacters(words.text().replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF]", " "));
    } else if (mark instanceof Mark.Picture picture) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
        ImageIO.write(picture.at(density), "png", stream);
      }
      Rectangle2D box = picture.box();
      open(
          "image",
          "x",
          number(box.getX()),
          "y",
          number(box.getY()),
          "width",
          number(box.getWidth()),
          "height",
          number(box.getHeight()),
          "opacity",
          number(picture.opacity()),
          "preserveAspectRatio",
          "none",
          "xlink:href",
          "data:image/png;base64," + Base64.getEncoder().encodeToString(bytes.toByteArray()));
    } else if (mark instanceof Mark.Inset inset) {
      open("g", "transform", "translate(" + number(inset.x()) + " " + number(inset.y()) + ")");
      for (Mark inner : inset.marks()) {
        add(inner);
      }
    }
    xml.writeEndElement();
  }

  private static String path(Shape shape) {
    StringBuilder path = new StringBuilder();
    double[] points = new double[6];
    for (PathIterator steps = shape.getPathIterator(null); !steps.isDone(); steps.next()) {
      int kind = steps.currentSegment(points);
      path.append("MLQCZ".charAt(kind));
      for (int k = 0; k < 2 * (kind == PathIterator.SEG_CLOSE ? 0 : Math.max(1, kind)); k++) {
        path.append(number(points[k])).append(' ');
      }
    }
    return path.toString();
  }
}
