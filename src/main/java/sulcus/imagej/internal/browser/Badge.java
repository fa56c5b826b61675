package sulcus.imagej.internal.browser;

import java.awt.Color;
import java.awt.Component;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import javax.swing.Icon;
import sulcus.command.internal.browse.Node;
import sulcus.command.internal.browse.Stored;

/** A line's icon: a letter for its kind, and a triangle if it has warnings. */
record Badge(Node node, boolean warned) implements Icon {
  private static final int SIZE = 15;
  private static final Font LETTER = new Font(Font.SANS_SERIF, Font.BOLD, 10);

  private record Look(String letter, int rgb) {}

  private Look look() {
    return switch (node.result().map(Stored::kind).orElse(node.role().name())) {
      case "STUDY" -> new Look("S", 0x444444);
      case "PERSON" -> new Look("P", 0x444444);
      case "GROUP" -> new Look("G", 0x444444);
      case "RECORDING", "recording" -> new Look("R", 0x2166ac);
      case "events" -> new Look("E", 0x2166ac);
      case "epochs" -> new Look("T", 0x2166ac);
      case "TEMPLATE", "head-model", "labels", "transform" -> new Look("H", 0x1b7837);
      case "lead-field" -> new Look("L", 0x1b7837);
      case "estimate", "dipoles" -> new Look("M", 0x762a83);
      case "activation", "prior" -> new Look("F", 0x01665e);
      case "spectrum", "time-frequency", "connectivity" -> new Look("Hz", 0x762a83);
      case "UNREADABLE" -> new Look("?", 0xb3261e);
      default -> new Look("•", 0x808080);
    };
  }

  @Override
  public void paintIcon(Component component, Graphics graphics, int x, int y) {
    Graphics2D pen = (Graphics2D) graphics.create(x, y, getIconWidth(), SIZE);
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setFont(LETTER);
    Look look = look();
    pen.setColor(new Color(look.rgb));
    pen.fillRoundRect(0, 0, SIZE + 1, SIZE, 5, 5);
    pen.setColor(Color.WHITE);
    centred(pen, look.letter, 0, 11);
    if (warned) {
      int left = SIZE + 3;
      pen.setColor(new Color(0xf5b400));
      pen.fillPolygon(
          new int[] {left, left + SIZE / 2 + 1, left + SIZE + 1}, new int[] {SIZE, 0, SIZE}, 3);
      pen.setColor(Color.BLACK);
      centred(pen, "!", left, 13);
    }
    pen.dispose();
  }

  private static void centred(Graphics2D pen, String text, int left, int baseline) {
    pen.drawString(text, left + (SIZE + 1 - pen.getFontMetrics().stringWidth(text)) / 2f, baseline);
  }

  @Override
  public int getIconWidth() {
    return warned ? 2 * SIZE + 4 : SIZE + 1;
  }

  @Override
  public int getIconHeight() {
    return SIZE;
  }
}
