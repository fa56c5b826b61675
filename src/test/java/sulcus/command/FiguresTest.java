package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import ij.ImageStack;
import ij.plugin.AVI_Reader;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import sulcus.io.result.EstimateFiles;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Released;
import sulcus.testing.Studies;

/** What {@code view} writes for a paper or a talk. */
class FiguresTest {
  private static final String TITLE = "<b> & \"µ\" ≤ 5";

  @TempDir Path folder;

  /** A real rhythm that falls over the left hand area. */
  private static Path rhythm() {
    return Studies.result(
        "fist-map",
        () ->
            List.of(
                "linear-inverse",
                "--data",
                Studies.fistTrials("S007"),
                "--lead-field",
                Studies.fistLeadField(),
                "--condition",
                "T2",
                "--versus",
                "T0",
                "--measure",
                "log-power",
                "--time",
                "0.5,4"));
  }

  private Path view(Path estimate, String name, Object... options) {
    Outcome.succeed(
        "view", "--estimate", estimate, List.of(options), "--output", folder.resolve(name));
    return folder.resolve(name);
  }

  private static List<String> texts(Path svg) throws Exception {
    Document document =
        DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(svg.toFile());
    NodeList texts = document.getElementsByTagName("text");
    return IntStream.range(0, texts.getLength())
        .mapToObj(k -> texts.item(k).getTextContent())
        .toList();
  }

  /**
   * How many pixels of the upper part pass a test of their red and blue, in the left and in the
   * right half.
   */
  private static int[] count(BufferedImage picture, BiPredicate<Integer, Integer> test) {
    int[] counts = new int[2];
    for (int y = 0; y < 0.8 * picture.getHeight(); y++) {
      for (int x = 0; x < picture.getWidth(); x++) {
        Color colour = new Color(picture.getRGB(x, y));
        counts[2 * x / picture.getWidth()] += test.test(colour.getRed(), colour.getBlue()) ? 1 : 0;
      }
    }
    return counts;
  }

  private int[] blue(String name, Object... options) throws IOException {
    return count(
        ImageIO.read(view(rhythm(), name, "--scalp=false", List.of(options)).toFile()),
        (red, blue) -> blue > red + 30);
  }

  @Test
  void picturesHaveTheirStatedWidthAndResolution() {
    Path png = view(rhythm(), "a.png", "--views", "top", "--width", 85, "--dpi", 600);
    Path tiff = view(rhythm(), "a.tif", "--views", "top", "--width", 85, "--dpi", 600);
    JsonObject read =
        Peer.run(
            """
            from PIL import Image
            png, tiff = map(Image.open, args)
            answer(sizes=[png.width, *png.info['dpi'], tiff.width, *map(float, tiff.info['dpi'])], same=bool((np.array(png) == np.array(tiff)).all()))
            """,
            png,
            tiff);
    assertThat(Peer.numbers(read.get("sizes")))
        .containsExactly(new double[] {2008, 600, 600, 2008, 600, 600}, within(0.01));
    assertThat(read.get("same").getAsBoolean()).isTrue();
  }

  @Test
  void vectorsHaveRealTextAndThePicturesSides() throws Exception {
    assertThat(texts(view(rhythm(), "a.svg", "--views", "top", "--dpi", 72)))
        .contains("T2 over T0, 8–30 Hz, 0.5 to 4 s", "L", "R", "dB");
    assertThat(texts(view(rhythm(), "b.svg", "--views", "top", "--dpi", 72, "--title", TITLE)))
        .contains(TITLE);
    try (PDDocument pdf =
        Loader.loadPDF(
            view(
                    rhythm(),
                    "a.pdf",
                    "--views",
                    "top",
                    "--scalp=false",
                    "--above",
                    2.5,
                    "--width",
                    90,
                    "--title",
                    TITLE)
                .toFile())) {
      assertThat(new PDFTextStripper().getText(pdf)).contains(TITLE, "From above");
      assertThat(pdf.getPage(0).getMediaBox().getWidth() / 72 * 25.4).isCloseTo(90, within(0.01));
      int[] sides = count(new PDFRenderer(pdf).renderImage(0), (red, blue) -> blue > red + 30);
      assertThat(sides[0]).isGreaterThan(100 + 3 * sides[1]);
    }
  }

  @Test
  void aPoseIsItsNamedSideAndThresholdsAndColoursActAsAsked() throws IOException {
    int[] named = blue("a.png", "--views", "top", "--above", 2.5);
    assertThat(blue("b.png", "--views", "0:90", "--above", 2.5)).isEqualTo(named);
    assertThat(blue("c.png", "--views", "180:90", "--above", 2.5)[1])
        .isCloseTo(named[0], withinPercentage(10));
    assertThat(blue("d.png", "--views", "top", "--above", 10)).containsOnly(0);
    assertThat(blue("e.png", "--views", "top", "--p", 0.001)[0])
        .isPositive()
        .isLessThan(blue("f.png", "--views", "top", "--p", 0.5)[0]);
    int[] red =
        count(
            ImageIO.read(
                view(
                        rhythm(),
                        "g.png",
                        "--views",
                        "top",
                        "--scalp=false",
                        "--above",
                        2.5,
                        "--absolute",
                        "--colours",
                        "red")
                    .toFile()),
            (r, b) -> r > b + 30);
    assertThat(red[0]).isCloseTo(named[0], withinPercentage(15));
  }

  @Test
  void aMovieHasAFrameForEachSample() throws IOException {
    Path estimate = Released.result("linear");
    double[] times = EstimateFiles.read(estimate).times();
    List<Object> options =
        List.of("--views", "top", "--scalp=false", "--movie", times[0] + "," + times[2]);
    ImageStack frames =
        new AVI_Reader()
            .makeStack(view(estimate, "a.avi", options).toString(), 1, 0, false, false, false);
    assertThat(frames.size()).isEqualTo(3);
    assertThat(frames.getPixels(1)).isNotEqualTo(frames.getPixels(3));
    ImageReader gif = ImageIO.getImageReadersByFormatName("gif").next();
    try (var in = ImageIO.createImageInputStream(view(estimate, "a.gif", options).toFile())) {
      gif.setInput(in);
      assertThat(gif.getNumImages(true)).isEqualTo(3);
      assertThat(gif.read(2).getWidth()).isEqualTo(frames.getWidth());
    }
  }

  @Test
  void halfATurnShowsTheOtherSideAndSlicesHaveRealText() throws Exception {
    ImageStack frames =
        new AVI_Reader()
            .makeStack(
                view(
                        rhythm(),
                        "a.avi",
                        "--views",
                        "back",
                        "--scalp=false",
                        "--above",
                        2.5,
                        "--movie",
                        "all",
                        "--turn",
                        "--width",
                        40,
                        "--dpi",
                        100)
                    .toString(),
                1,
                0,
                false,
                false,
                false);
    int[] behind = count(frames.getProcessor(1).getBufferedImage(), (red, blue) -> blue > red + 30);
    int[] before =
        count(
            frames.getProcessor(1 + frames.size() / 2).getBufferedImage(),
            (red, blue) -> blue > red + 30);
    assertThat(behind[0]).isGreaterThan(3 * behind[1]);
    assertThat(before[1]).isGreaterThan(3 * before[0]);
    assertThat(
            texts(view(rhythm(), "a.svg", "--views", "slices", "--at", "-38,-22,56", "--dpi", 72)))
        .contains("x = -38 mm", "z = 56 mm", "A");
  }

  @Test
  void theMethodsParagraphNamesEveryOptionThatIsNotAtItsDefault() {
    Outcome.succeed(
        "epoch",
        "--data",
        Released.input("taps.edf"),
        "--delay",
        0.02,
        "--output",
        folder.resolve("trials"));
    Outcome.succeed(
        "beamformer",
        "--data",
        folder.resolve("trials"),
        "--lead-field",
        Released.result("field"),
        "--regularisation",
        0.2,
        "--scaling",
        "unit-gain",
        "--output",
        folder.resolve("map"));
    Outcome.succeed(
        "report", "--input", folder.resolve("map"), "--output", folder.resolve("page.html"));
    assertThat(folder.resolve("page.html"))
        .content()
        .contains("delay = 0.02", "regularisation = 0.2", "scaling = unit-gain")
        .doesNotContain("threads =", "rank =");
  }

  @ParameterizedTest
  @CsvSource({
    "a.jpg,--limit,0,.pdf",
    "a.gif,--limit,0,--movie",
    "a.png,--movie,all,.avi",
    "a.png,--colours,rainbow,--colours",
    "a.png,--views,1:x,--views",
    "a.png,--width,0.1,--width"
  })
  void aSlipIsNamed(String name, String flag, String value, String part) {
    Outcome.of(
            "view",
            "--estimate",
            Released.result("linear"),
            flag,
            value,
            "--output",
            folder.resolve(name))
        .refused(2, part);
  }
}
