package sulcus.imagej.internal.browser;

import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;

/** A result's picture at the width that there is. A click opens it at full size. */
final class CheckPicture extends JComponent {
  private static final int WIDEST = 1000;
  private static final int TALLEST = 320;

  private final Path file;
  private @Nullable BufferedImage picture;
  private String notice;

  CheckPicture(Path file) {
    this.file = file;
    notice = "Reading " + file.getFileName();
    setName(String.valueOf(file.getFileName()));
    setFont(Details.PLAIN);
    setToolTipText("Click to open it at full size");
    Details.onClick(this, () -> Actions.openPicture(file));
  }

  /** Off the event thread. */
  void load() {
    BufferedImage read = read();
    EventQueue.invokeLater(
        () -> {
          picture = read;
          notice = file.getFileName() + " cannot be read. Make the result again.";
          revalidate();
          repaint();
        });
  }

  private @Nullable BufferedImage read() {
    try {
      BufferedImage image = ImageIO.read(file.toFile());
      // Java's scaling drops thin lines when it shrinks by more than half.
      while (image != null && image.getWidth() > WIDEST) {
        BufferedImage half =
            new BufferedImage(
                image.getWidth() / 2,
                Math.max(1, image.getHeight() / 2),
                BufferedImage.TYPE_INT_RGB);
        draw(half.createGraphics(), image, half.getWidth(), half.getHeight());
        image = half;
      }
      return image;
    } catch (IOException | IllegalArgumentException | OutOfMemoryError e) {
      return null;
    }
  }

  private static void draw(Graphics2D graphics, BufferedImage image, int width, int height) {
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    graphics.drawImage(image, 0, 0, width, height, null);
    graphics.dispose();
  }

  @Override
  public Dimension getPreferredSize() {
    if (picture == null) {
      return new Dimension(getWidth(), 20);
    }
    // A very long picture would be too narrow to read if it had to fit.
    int fitting = Math.max(TALLEST, TALLEST * picture.getWidth() / picture.getHeight());
    int width =
        Math.min(Math.min(getWidth(), picture.getWidth()), Math.max(fitting, getWidth() * 3 / 5));
    return new Dimension(width, (int) ((long) width * picture.getHeight() / picture.getWidth()));
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    if (picture == null) {
      graphics.drawString(notice, 0, 14);
    } else {
      draw((Graphics2D) graphics.create(), picture, getPreferredSize().width, getHeight());
    }
  }
}
