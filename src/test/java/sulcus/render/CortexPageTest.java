package sulcus.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Point;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.testing.Blobs;

/** What the viewer draws, and where. */
class CortexPageTest {
  private static final int WIDTH = 360;
  private static final int HEIGHT = 400;
  private static final Rectangle HEAD = new Rectangle(0, 40, WIDTH, HEIGHT - 102);
  private static final Scene HAND = Blobs.scene(Blobs.at(Blobs.LEFT_HAND, 3));

  private static CortexPage page(Scene scene, Sight sight) {
    return new CortexPage(List.of(scene), sight, -1, WIDTH, HEIGHT).bare();
  }

  private static Sight sight(Scene scene, Side side, boolean inflated) {
    return Sight.of(scene, side).with(new Look(List.of(), 0, 0.25, inflated));
  }

  private static List<Point> pixels(BufferedImage image, Rectangle area, IntPredicate test) {
    return IntStream.range(0, area.width * area.height)
        .mapToObj(i -> new Point(area.x + i % area.width, area.y + i / area.width))
        .filter(p -> test.test(image.getRGB(p.x, p.y)))
        .toList();
  }

  private static List<Point> coloured(CortexPage page, Rectangle area) {
    return pixels(page.draw(1).image(), area, rgb -> (rgb >> 16 & 0xff) - (rgb >> 8 & 0xff) > 25);
  }

  @ParameterizedTest
  @CsvSource({
    "TOP,-40,-24,60,-1",
    "BACK,-22,-98,4,-1",
    "FRONT,-24,62,10,1",
    "BOTTOM,-48,-20,-32,1"
  })
  void aLeftSourceIsDrawnBesideTheLetterL(Side side, double x, double y, double z, int way) {
    Scene scene = Blobs.scene(Blobs.at(new Vec3(x, y, z), 1));
    for (boolean inflated : List.of(false, true)) {
      assertThat(coloured(page(scene, sight(scene, side, inflated)), HEAD))
          .hasSizeGreaterThan(100)
          .allMatch(p -> way * (p.x - WIDTH / 2) > -8);
    }
    // An L takes less ink than an R.
    BufferedImage image = page(scene, sight(scene, side, false)).draw(1).image();
    IntUnaryOperator ink =
        end ->
            pixels(
                    image,
                    new Rectangle(end < 0 ? 0 : WIDTH - 32, (int) HEAD.getCenterY() - 12, 32, 24),
                    rgb -> (rgb & 0xff) < 128)
                .size();
    assertThat(ink.applyAsInt(way)).isBetween(20, 3 * ink.applyAsInt(-way) / 4);
  }

  @Test
  void aLeftSourceIsSeenOnlyInTheLeftViewsWithTheNoseTheRightWay() {
    Scene frontal = Blobs.scene(Blobs.at(new Vec3(-52, 20, 12), 1));
    assertThat(coloured(page(frontal, sight(frontal, Side.LEFT, false)), HEAD))
        .hasSizeGreaterThan(100)
        .allMatch(p -> p.x < WIDTH / 2);
    assertThat(coloured(page(frontal, sight(frontal, Side.RIGHT, false)), HEAD)).isEmpty();
    assertThat(coloured(page(frontal, sight(frontal, Side.RIGHT_MEDIAL, false)), HEAD)).isEmpty();
    Scene medial = Blobs.scene(Blobs.at(new Vec3(-14, 45, 20), 1));
    assertThat(coloured(page(medial, sight(medial, Side.LEFT_MEDIAL, false)), HEAD))
        .hasSizeGreaterThan(100)
        .allMatch(p -> p.x > WIDTH / 2);
    assertThat(Sight.of(frontal).pose()).isEqualTo(Pose.of(Side.LEFT));
  }

  @Test
  void theNearSideFollowsTheHand() {
    // Drawing the back of the head to the right brings its left side into view; drawing it down,
    // its top.
    Pose back = Pose.of(Side.BACK);
    assertThat(back.turned(Math.PI / 2, 0).right().distance(Pose.of(Side.LEFT).right()))
        .isLessThan(1e-12);
    assertThat(back.turned(0, Math.PI / 2).up().distance(Pose.of(Side.TOP).up())).isLessThan(1e-12);
    Sight sight = sight(HAND, Side.TOP, false);
    CortexPage zoomed = page(HAND, sight.with(sight.pose().zoomed(1.3), sight.time()));
    Point before = coloured(zoomed, HEAD).get(0);
    assertThat(
            coloured(zoomed.with(zoomed.sight().with(zoomed.shifted(30, 20), sight.time())), HEAD)
                .get(0))
        .isEqualTo(new Point(before.x + 30, before.y + 20));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClickOnTheBlobPicksASourceInIt(boolean inflated) {
    Sight sight = sight(HAND, Side.TOP, inflated);
    CortexPage page = page(HAND, sight.with(sight.pose().turned(0.5, -0.3), sight.time()));
    List<Point> blob = coloured(page, HEAD);
    for (int i = 0; i < blob.size(); i += blob.size() / 8) {
      // The blob falls to the threshold at 19 mm, and vertices are up to about 8 mm apart.
      assertThat(
              page.hit(blob.get(i).x, blob.get(i).y)
                  .orElseThrow()
                  .place()
                  .orElseThrow()
                  .distance(Blobs.LEFT_HAND))
          .isLessThan(24);
    }
    assertThat(page.hit(2, 60).orElseThrow().place()).isEmpty();
  }

  @Test
  void aPatchOfTrianglesIsColouredUpToItsEdgeAndNoFurther() {
    SourceSpace sources = SourceSpace.on(Blobs.cortex().mesh(), SourceSpace.Placement.TRIANGLES);
    Predicate<Vec3> inPatch = place -> place.distance(Blobs.LEFT_HAND) < 15;
    Scene patch =
        Blobs.scene(
            new SourceEstimate(
                sources,
                new double[] {0},
                Matrix.of(
                    sources.size(), 1, (s, t) -> inPatch.test(sources.positions().get(s)) ? -1 : 0),
                "Current",
                "A·m",
                ""));
    CortexPage page = page(patch, sight(patch, Side.TOP, false));
    Rectangle line = new Rectangle(60, 205, 110, 1);
    List<Point> blue = pixels(page.draw(1).image(), line, rgb -> (rgb & 0xff) > (rgb >> 16 & 0xff));
    assertThat(blue)
        .hasSizeGreaterThan(10)
        .isEqualTo(
            pixels(page.draw(1).image(), line, rgb -> true).stream()
                .filter(p -> page.hit(p.x, p.y).orElseThrow().place().filter(inPatch).isPresent())
                .toList());
  }

  @Test
  void mapsSideBySideShareTheTimeAndOnRequestTheScale() {
    SourceEstimate strong = HAND.map().estimate();
    Scene weak =
        Blobs.scene(
            new SourceEstimate(
                strong.sources(),
                strong.times(),
                strong.values().times(0.2),
                strong.quantity(),
                strong.unit(),
                ""));
    Sight usual = Sight.of(HAND, Side.TOP);
    BiFunction<Sight.Scaling, Double, List<Integer>> areas =
        (scaling, time) -> {
          CortexPage page =
              new CortexPage(
                      List.of(HAND, weak),
                      new Sight(
                          usual.pose(),
                          time,
                          usual.parts(),
                          new Sight.Colours(scaling, 0, 1, 0.25),
                          usual.picked()),
                      -1,
                      2 * WIDTH,
                      HEIGHT)
                  .bare();
          return List.of(
              coloured(page, HEAD).size(),
              coloured(page, new Rectangle(WIDTH, HEAD.y, WIDTH, HEAD.height)).size());
        };
    int whole = coloured(page(HAND, usual), HEAD).size();
    assertThat(areas.apply(Sight.Scaling.MAP, 0.02)).containsExactly(whole, whole);
    assertThat(areas.apply(Sight.Scaling.MAP, 0.0)).allMatch(area -> area < whole / 2);
    assertThat(areas.apply(Sight.Scaling.INSTANT, 0.0)).containsExactly(whole, whole);
    assertThat(areas.apply(Sight.Scaling.SHARED, 0.02)).containsExactly(whole, 0);
  }

  @Test
  void aLeftDipoleThatPointsForwardIsDrawnSo() {
    Scene scene =
        new Scene(
            "",
            "",
            "",
            HAND.backdrop(),
            null,
            null,
            List.of(new Scene.Dipole(1, 0, new Vec3(-40, -18, 30), Vec3.Y.times(2e-8))));
    List<Point> marks = coloured(page(scene, Sight.of(scene, Side.TOP)), HEAD);
    assertThat(marks).allMatch(p -> p.x < WIDTH / 2 - 40);
    assertThat(marks.get(0).y).isLessThan((int) HEAD.getCenterY() - 25);
    assertThat(marks.get(marks.size() - 1).y).isLessThan((int) HEAD.getCenterY() + 12);
  }

  @Test
  void theSlicesPassThroughThePlaceWithLeftOnTheLeft() {
    Grid grid = Grid.covering(new Vec3(-80, -110, -60), new Vec3(80, 80, 90), 4);
    float[] values = new float[grid.size()];
    IntStream.range(0, values.length)
        .forEach(i -> values[i] = grid.position(i).distance(Blobs.LEFT_HAND) < 14 ? 1 : 0);
    Canvas canvas = new Canvas(300, 300, 1);
    ScanSlices.of(Volume.of(grid, values), Blobs.cortex().mesh().vertices())
        .draw(canvas, 0, 0, 300, Blobs.LEFT_HAND);
    IntPredicate ball = rgb -> (rgb >> 16 & 0xff) > 150;
    for (int top : new int[] {0, 152}) {
      assertThat(pixels(canvas.image(), new Rectangle(0, top + 16, 148, 130), ball))
          .hasSizeGreaterThan(100)
          .allMatch(p -> p.x < 60);
    }
  }

  @Test
  void aCortexLooksTheSameWhicheverWayItIsWound() {
    Mesh mesh = Blobs.cortex().mesh();
    Camera camera = Side.LEFT.camera(mesh.vertices(), 200, 200);
    SurfaceRaster outwards = ShadedSurface.of(mesh).raster(camera, Side.LEFT);
    SurfaceRaster inwards = ShadedSurface.of(mesh.reversed()).raster(camera, Side.LEFT);
    assertThat(
            IntStream.range(0, 200 * 200)
                .filter(p -> outwards.triangle(p) != inwards.triangle(p))
                .count())
        .isLessThan(5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anOutlineTakesTheNearSideAndIsDrawnWhereItWasMade(boolean inflated) {
    Sight sight = sight(HAND, Side.RIGHT, inflated);
    Rectangle outline = new Rectangle(150, 150, 50, 50);
    int[] rows = page(HAND, sight).enclosed(0, outline);
    assertThat(HAND.map().estimate().sources().positions().select(rows).list())
        .hasSizeGreaterThan(30)
        .allMatch(place -> place.x() > 25);
    Scene plain = draped(HAND.map().estimate(), ScanSlices.missing(""));
    BufferedImage image =
        page(plain.with(new Scene.Outlines(List.of(), List.of(), List.of(rows))), sight)
            .draw(1)
            .image();
    List<Point> green = pixels(image, HEAD, rgb -> (rgb >> 8 & 0xff) - (rgb >> 16 & 0xff) > 25);
    outline.grow(15, 15);
    assertThat(green).hasSizeGreaterThan(1800).allMatch(outline::contains);
  }

  private static Scene draped(SourceEstimate map, ScanSlices scan) {
    Backdrop backdrop =
        new Backdrop(null, List.of(), List.of(), List.of(), scan).under(map.sources(), Drape.NONE);
    return new Scene("", "", "", backdrop, Scene.Activity.of(map), null, List.of());
  }

  @Test
  void aLeftBlobLiesOnTheLeftOfTheSlicesWhereAClickPicksIt() {
    Grid grid = Grid.covering(new Vec3(-80, -110, -60), new Vec3(80, 80, 90), 10);
    Scene scene =
        draped(
            HAND.map().estimate(),
            ScanSlices.of(
                Volume.of(grid, new float[grid.size()]), Blobs.cortex().mesh().vertices()));
    CortexPage page = new CortexPage(List.of(scene), Sight.of(scene), 0, 700, 520);
    // The coronal slice in the column.
    Rectangle slice = new Rectangle(396, 218, 145, 145);
    List<Point> blob = coloured(page, slice);
    assertThat(blob).hasSizeGreaterThan(100).allMatch(p -> p.x < slice.getCenterX());
    Point middle = blob.get(blob.size() / 2);
    assertThat(
            page.hit(middle.x, middle.y)
                .orElseThrow()
                .place()
                .orElseThrow()
                .distance(Blobs.LEFT_HAND))
        .isLessThan(24);
  }
}
