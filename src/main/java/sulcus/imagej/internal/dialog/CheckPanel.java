package sulcus.imagej.internal.dialog;

import ij.IJ;
import ij.ImagePlus;
import ij.process.ColorProcessor;
import java.awt.BorderLayout;
import java.awt.Button;
import java.awt.Choice;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Graphics;
import java.awt.Panel;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.imageio.ImageIO;
import sulcus.core.InputException;
import sulcus.imagej.internal.viewer.Viewer;

/** The check pictures of some results, inside a page. A button opens one at its full size. */
final class CheckPanel {
  private static final Dimension ROOM = new Dimension(900, 380);

  private final List<Path> files;
  private final List<BufferedImage> pictures = new ArrayList<>();
  private int shown;

  private CheckPanel(List<Path> files) {
    this.files = files;
    files.forEach(file -> pictures.add(read(file)));
  }

  /** Empty if the results have no pictures. */
  static Optional<Panel> of(List<Path> results) {
    List<Path> files =
        results.stream()
            .flatMap(
                result ->
                    InputKinds.manifest(result).stream()
                        .flatMap(manifest -> manifest.files().stream())
                        .filter(name -> name.endsWith(".png") && !name.contains("/"))
                        .map(result::resolve))
            .filter(Files::isRegularFile)
            .toList();
    return files.isEmpty() ? Optional.empty() : Optional.of(new CheckPanel(files).panel());
  }

  /** Scaled by averaging, which keeps thin lines. */
  private static BufferedImage read(Path file) {
    try {
      BufferedImage whole = ImageIO.read(file.toFile());
      if (whole == null) {
        throw new IOException("it is no picture");
      }
      double scale =
          Math.min(
              1,
              Math.min(ROOM.getWidth() / whole.getWidth(), ROOM.getHeight() / whole.getHeight()));
      return new ColorProcessor(whole)
          .resize(
              Math.max(1, (int) (whole.getWidth() * scale)),
              Math.max(1, (int) (whole.getHeight() * scale)),
              true)
          .getBufferedImage();
    } catch (IOException e) {
      IJ.log(InputException.io("read", file, e).getMessage());
      return new BufferedImage(1, 1, BufferedImage.TYPE_INT_ARGB);
    }
  }

  private Panel panel() {
    Component picture =
        new java.awt.Canvas() {
          @Override
          public void paint(Graphics graphics) {
            BufferedImage image = pictures.get(shown);
            graphics.drawImage(image, (getWidth() - image.getWidth()) / 2, 0, null);
          }
        };
    picture.setName("picture");
    picture.setFocusable(false);
    picture.setPreferredSize(
        new Dimension(
            pictures.stream().mapToInt(BufferedImage::getWidth).max().orElseThrow(),
            pictures.stream().mapToInt(BufferedImage::getHeight).max().orElseThrow()));
    Panel bar = new Panel(new FlowLayout(FlowLayout.CENTER, 4, 2));
    if (files.size() > 1) {
      Choice choice = new Choice();
      files.forEach(file -> choice.add(title(file)));
      choice.addItemListener(
          event -> {
            shown = choice.getSelectedIndex();
            picture.repaint();
          });
      bar.add(choice);
    }
    Button enlarge = new Button("Full size");
    enlarge.addActionListener(
        event -> {
          String file = files.get(shown).toString();
          Viewer.daemon("Sulcus picture", () -> new ImagePlus(file).show()).start();
        });
    bar.add(enlarge);
    Panel panel = new Panel(new BorderLayout());
    panel.add(picture, BorderLayout.CENTER);
    panel.add(bar, BorderLayout.SOUTH);
    return panel;
  }

  private static String title(Path file) {
    return file.resolveSibling("").getFileName() + ": " + file.getFileName();
  }
}
