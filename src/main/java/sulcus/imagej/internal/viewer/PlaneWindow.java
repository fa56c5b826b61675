package sulcus.imagej.internal.viewer;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.GUI;
import ij.gui.ImageWindow;
import java.awt.FlowLayout;
import java.awt.Label;
import java.awt.Panel;
import java.awt.Rectangle;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import sulcus.command.Host;
import sulcus.command.internal.options.Spelling;
import sulcus.command.internal.report.MapPicture;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.Dispatch;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.imagej.internal.image.PlaneStack;
import sulcus.io.Contents;
import sulcus.render.Canvas;
import sulcus.signal.TimeSpan;
import sulcus.spectral.Spectra;

/** Power over time and frequency, where a rectangle gives the map of its band and span. */
final class PlaneWindow {
  /** The map fits beside the image on a small screen. */
  private static final int WIDEST = 660;

  private static final int FRAME = 20;

  private final ImagePlus image;
  private final PlaneStack stack;
  private final Contents contents;
  private final Monitor monitor;
  private final AtomicInteger drawn = new AtomicInteger();
  private @Nullable ImagePlus map;

  private PlaneWindow(ImagePlus image, Contents contents, Monitor monitor) {
    this.image = image;
    this.contents = contents;
    this.monitor = monitor;
    stack = (PlaneStack) image.getStack();
  }

  static void open(Path result, Spectra spectra, Contents contents, Monitor monitor) {
    ImagePlus image = PlaneStack.of(Windows.freeTitle(result, ""), result, spectra);
    image.show();
    if (Windows.isInteractive() && image.getWindow() != null) {
      new PlaneWindow(image, contents, monitor.quiet()).addControls();
    }
  }

  private void addControls() {
    Panel bar = new Panel(new FlowLayout(FlowLayout.LEFT, 4, 2));
    bar.add(Viewer.plainButton("Figure", () -> run("view", true)));
    if (stack.spectra().signals().sources().isPresent()) {
      bar.add(Viewer.plainButton("Play band", () -> run("open", false)));
    }
    bar.add(new Label("Draw a rectangle for the map of its band and span."));
    image.getWindow().add(bar);
    image.getWindow().pack();
    image
        .getCanvas()
        .addMouseListener(
            new MouseAdapter() {
              @Override
              public void mouseReleased(MouseEvent event) {
                PlaneStack.selected(image)
                    .ifPresent(
                        area -> {
                          int turn = drawn.incrementAndGet();
                          Viewer.daemon("Sulcus drawing", () -> preview(area, turn)).start();
                        });
              }
            });
  }

  /** One window shows the map of the latest rectangle. */
  private synchronized void preview(Host.Area area, int turn) {
    if (turn != drawn.get()) {
      return;
    }
    try {
      BufferedImage picture = MapPicture.of(stack.result(), contents, area, monitor).image();
      Canvas half =
          new Canvas(
              picture.getWidth(),
              picture.getHeight(),
              Math.min(1.0 / Canvas.SCALE, (double) WIDEST / picture.getWidth()));
      half.graphics().drawImage(picture, 0, 0, null);
      if (map == null || map.getWindow() == null) {
        map = new ImagePlus("Map of " + image.getTitle(), half.image());
        Rectangle screen = GUI.getMaxWindowBounds(image.getWindow());
        ImageWindow.setNextLocation(
            (int) Math.max(screen.x, screen.getMaxX() - half.image().getWidth() - FRAME),
            (int)
                Math.max(
                    screen.y,
                    Math.min(
                        image.getWindow().getBounds().getMaxY(),
                        screen.getMaxY() - half.image().getHeight() - 3 * FRAME)));
        map.show();
      } else {
        map.setImage(half.image());
      }
    } catch (InputException e) {
      IJ.showStatus(Spelling.asFlags(String.valueOf(e.getMessage())));
    }
  }

  /** Runs and records a command on the rectangle. */
  private void run(String id, boolean figure) {
    Optional<Host.Area> area = PlaneStack.selected(image);
    if (area.isEmpty()) {
      IJ.error(image.getTitle(), "Draw a rectangle around the band and the span first.");
      return;
    }
    Map<String, String> options = new LinkedHashMap<>();
    options.put(figure ? "estimate" : "input", Workspace.SHARED.nameOf(stack.result()));
    options.put("band", pair(area.get().band().lowHz(), area.get().band().highHz() + 1e-6));
    TimeSpan span = area.get().span();
    options.putAll(
        !figure
            ? Map.of("as", "viewer")
            : span.from() < span.to()
                ? Map.of("average", pair(span.from(), span.to()))
                : Map.of("time", Text.number(span.from(), 6)));
    Viewer.daemon("Sulcus " + id, () -> Dispatch.runForUser(id, options)).start();
  }

  private static String pair(double first, double second) {
    return Text.number(first, 6)
        + ","
        + Text.number(
            Text.number(first, 6).equals(Text.number(second, 6)) ? second + 0.001 : second, 6);
  }
}
