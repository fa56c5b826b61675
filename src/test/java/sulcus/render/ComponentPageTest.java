package sulcus.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.clean.Artifact;
import sulcus.signal.clean.ArtifactSearch;
import sulcus.signal.clean.Decomposition;
import sulcus.testing.Blinking;

class ComponentPageTest {
  private static final Recording RUN = Blinking.run(1);
  private static final Decomposition FOUND =
      new ArtifactSearch(RUN, Map.of(Artifact.BLINKS, new int[0]), Monitor.SILENT)
          .byIca(12, 1)
          .get(0);
  private static final ComponentPage PAGE = new ComponentPage(RUN, FOUND, Map.of(), Monitor.SILENT);

  private static BufferedImage drawn(Recording run, int width, int height, String... removed) {
    Canvas canvas = new Canvas(width, height, 1);
    PAGE.draw(canvas, width, height, new ComponentPage.View(run, 0, 1000, 1, 0, Set.of(removed)));
    return canvas.image();
  }

  private static long count(BufferedImage image, Rectangle area, Predicate<Color> test) {
    return Arrays.stream(image.getRGB(area.x, area.y, area.width, area.height, null, 0, area.width))
        .mapToObj(Color::new)
        .filter(test)
        .count();
  }

  private static boolean isRed(Color colour) {
    return colour.getRed() > colour.getBlue() + 70;
  }

  @Test
  void aBlinksMapIsRedAtTheNose() {
    Rectangle cell = PAGE.cell(0, 1280, 600);
    BufferedImage page = drawn(RUN, 1280, 600);
    int half = cell.height / 2;
    assertThat(
            count(page, new Rectangle(cell.x, cell.y, cell.width, half), ComponentPageTest::isRed))
        .isGreaterThan(300);
    assertThat(
            count(
                page,
                new Rectangle(cell.x, cell.y + half, cell.width, half),
                ComponentPageTest::isRed))
        .isZero();
  }

  @Test
  void theTracesFromBeforeShowOnlyWhereSomethingIsRemoved() {
    // Above the first trace, which only a blink reaches.
    Rectangle above = new Rectangle(690, 340, 560, 14);
    assertThat(count(drawn(RUN, 1280, 600, "eeg1"), above, ComponentPageTest::isRed))
        .isGreaterThan(20);
    assertThat(count(drawn(RUN, 1280, 600, "eeg1"), above, c -> c.getRed() < 120)).isZero();
    assertThat(count(drawn(RUN, 1280, 600), above, c -> c.getRed() < 120)).isGreaterThan(20);
  }

  @Test
  void aTinyPageAndMissingSamplesLeaveTheMapsOnThePage() {
    Recording missing = RUN.withSamples(Samples.of(Matrix.of(19, 3000, (c, t) -> Double.NaN)));
    for (int width : new int[] {200, 700}) {
      assertThat(
              count(
                  drawn(missing, width, width / 2),
                  PAGE.cell(0, width, width / 2),
                  c -> !c.equals(Color.WHITE)))
          .isPositive();
      assertThat(new Rectangle(width, width / 2).contains(PAGE.cell(11, width, width / 2)))
          .isTrue();
    }
  }

  @Test
  void theFigureOfFiftyComponentsFitsASmallScreenAtHalfItsSize() {
    Decomposition fifty =
        new Decomposition(
            FOUND.type(),
            FOUND.rows(),
            FOUND.whitener(),
            FOUND.directions(),
            Collections.nCopies(50, FOUND.components().get(0)),
            100);
    BufferedImage figure = ComponentFigure.of(fifty, RUN.sensors(), List.of()).image();
    assertThat(figure.getWidth() / 2).isLessThan(1300);
    assertThat(figure.getHeight() / 2).isLessThan(660);
  }
}
