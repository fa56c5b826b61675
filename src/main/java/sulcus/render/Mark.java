package sulcus.render;

import java.awt.AlphaComposite;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.function.IntFunction;

/**
 * One thing on a page, kept so that it can be drawn again at any resolution or as vectors.
 * Coordinates are in points.
 */
sealed interface Mark {
  /** Draws it with so many pixels to the point. */
  void draw(Graphics2D graphics, double density);

  /** A shape that is filled, or with a width above 0 stroked. */
  record Ink(Shape shape, Color colour, double width) implements Mark {
    @Override
    public void draw(Graphics2D graphics, double density) {
      graphics.setColor(colour);
      if (width > 0) {
        graphics.setStroke(
            new BasicStroke((float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        graphics.draw(shape);
      } else {
        graphics.fill(shape);
      }
    }
  }

  /**
   * A line of text, centred vertically on its place and turned clockwise about it.
   *
   * @param before the share of its length that lies before that place
   */
  record Words(
      String text,
      double x,
      double y,
      double radians,
      double before,
      int size,
      boolean bold,
      Color colour)
      implements Mark {
    Font font() {
      return new Font(Font.SANS_SERIF, bold ? Font.BOLD : Font.PLAIN, size);
    }

    /** How far its baseline lies below its place. */
    double drop() {
      return 0.36 * size;
    }

    @Override
    public void draw(Graphics2D graphics, double density) {
      graphics.setFont(font());
      graphics.setColor(colour);
      AffineTransform upright = graphics.getTransform();
      graphics.rotate(radians, x, y);
      graphics.drawString(
          text,
          (float)
              (x - before * graphics.getFontMetrics().getStringBounds(text, graphics).getWidth()),
          (float) (y + drop()));
      graphics.setTransform(upright);
    }
  }

  /** A picture that fills a box; {@code pixels} makes it for a wanted width, or has only one. */
  record Picture(Rectangle2D box, float opacity, IntFunction<BufferedImage> pixels)
      implements Mark {
    BufferedImage at(double density) {
      return pixels.apply(Math.max(1, (int) Math.round(box.getWidth() * density)));
    }

    @Override
    public void draw(Graphics2D graphics, double density) {
      BufferedImage picture = at(density);
      Graphics2D own = (Graphics2D) graphics.create();
      own.setComposite(AlphaComposite.SrcOver.derive(opacity));
      own.drawImage(
          picture,
          new AffineTransform(
              box.getWidth() / picture.getWidth(),
              0,
              0,
              box.getHeight() / picture.getHeight(),
              box.getX(),
              box.getY()),
          null);
      own.dispose();
    }
  }

  /** Another page's marks, with its corner at a place. */
  record Inset(List<Mark> marks, double x, double y) implements Mark {
    @Override
    public void draw(Graphics2D graphics, double density) {
      Graphics2D own = (Graphics2D) graphics.create();
      own.translate(x, y);
      marks.forEach(mark -> mark.draw(own, density));
      own.dispose();
    }
  }
}
