package sulcus.render;

import java.awt.Color;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;

/** Writes a page as PDF, with its text in an embedded font. */
final class Pdf {
  private static final double POINTS_PER_MM = 72 / 25.4;

  /** How far a flattened curve may stray, in points. */
  private static final double FLATNESS = 0.02;

  /** The font has no bold face, so bold text gets a rim of this share of its size. */
  private static final float RIM = 0.035f;

  private final PDDocument document;
  private final PDPageContentStream content;
  private final PDFont font;
  private final double density;

  private Pdf(PDDocument document, PDPageContentStream content, double density) throws IOException {
    this.document = document;
    this.content = content;
    this.density = density;
    try (InputStream face =
        Objects.requireNonNull(
            PDDocument.class.getResourceAsStream(
                "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf"))) {
      font = PDType0Font.load(document, face);
    }
  }

  static void write(Canvas page, double widthMm, double density, OutputStream out)
      throws IOException {
    float scale = (float) (widthMm * POINTS_PER_MM / page.width());
    try (PDDocument document = new PDDocument()) {
      PDPage sheet = new PDPage(new PDRectangle(scale * page.width(), scale * page.height()));
      document.addPage(sheet);
      try (PDPageContentStream content = new PDPageContentStream(document, sheet)) {
        content.transform(new Matrix(scale, 0, 0, -scale, 0, scale * page.height()));
        content.setLineCapStyle(1);
        content.setLineJoinStyle(1);
        new Pdf(document, content, density).add(new Mark.Inset(page.marks(), 0, 0));
      }
      document.save(out);
    }
  }

  private void add(Mark mark) throws IOException {
    content.saveGraphicsState();
    if (mark instanceof Mark.Ink ink) {
      ink(ink);
    } else if (mark instanceof Mark.Words words) {
      words(words);
    } else if (mark instanceof Mark.Picture picture) {
      Rectangle2D box = picture.box();
      opacity(picture.opacity());
      content.drawImage(
          LosslessFactory.createFromImage(document, picture.at(density)),
          new Matrix(
              (float) box.getWidth(),
              0,
              0,
              (float) -box.getHeight(),
              (float) box.getX(),
              (float) box.getMaxY()));
    } else if (mark instanceof Mark.Inset inset) {
      content.transform(Matrix.getTranslateInstance((float) inset.x(), (float) inset.y()));
      for (Mark inner : inset.marks()) {
        add(inner);
      }
    }
    content.restoreGraphicsState();
  }

  private void opacity(float share) throws IOException {
    if (share < 1) {
      PDExtendedGraphicsState state = new PDExtendedGraphicsState();
      state.setStrokingAlphaConstant(share);
      state.setNonStrokingAlphaConstant(share);
      content.setGraphicsStateParameters(state);
    }
  }

  private void pen(Color colour, double width) throws IOException {
    content.setStrokingColor(colour);
    content.setNonStrokingColor(colour);
    content.setLineWidth((float) width);
    opacity(colour.getAlpha() / 255f);
  }

  private void ink(Mark.Ink ink) throws IOException {
    pen(ink.colour(), ink.width());
    float[] point = new float[6];
    for (PathIterator steps = ink.shape().getPathIterator(null, FLATNESS);
        !steps.isDone();
        steps.next()) {
      switch (steps.currentSegment(point)) {
        case PathIterator.SEG_MOVETO -> content.moveTo(point[0], point[1]);
        case PathIterator.SEG_LINETO -> content.lineTo(point[0], point[1]);
        default -> content.closePath();
      }
    }
    if (ink.width() > 0) {
      content.stroke();
    } else {
      content.fill();
    }
  }

  private void words(Mark.Words words) throws IOException {
    AffineTransform place = AffineTransform.getTranslateInstance(words.x(), words.y());
    place.rotate(words.radians());
    float length;
    try {
      length = font.getStringWidth(words.text()) / 1000 * words.size();
    } catch (IllegalArgumentException lacking) {
      // Letters that the font lacks are drawn as shapes, from the system's fonts.
      Shape outline =
          words
              .font()
              .createGlyphVector(new FontRenderContext(null, true, true), words.text())
              .getOutline();
      place.translate(-words.before() * outline.getBounds2D().getWidth(), words.drop());
      ink(new Mark.Ink(place.createTransformedShape(outline), words.colour(), 0));
      return;
    }
    place.translate(-words.before() * length, words.drop());
    place.scale(1, -1);
    pen(words.colour(), RIM * words.size());
    content.beginText();
    content.setFont(font, words.size());
    content.setRenderingMode(words.bold() ? RenderingMode.FILL_STROKE : RenderingMode.FILL);
    content.setTextMatrix(new Matrix(place));
    content.showText(words.text());
    content.endText();
  }
}
