package sulcus.testing;

import ij.IJ;
import ij.ImageJ;
import ij.WindowManager;
import ij.gui.GenericDialog;
import java.awt.AWTException;
import java.awt.Button;
import java.awt.Choice;
import java.awt.Component;
import java.awt.Container;
import java.awt.Frame;
import java.awt.Label;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.ScrollPane;
import java.awt.TextField;
import java.awt.Toolkit;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.swing.JTextArea;
import javax.swing.SwingUtilities;

/**
 * A person at ImageJ, for the drivers that {@link RealImageJ#drive} runs. It knows no class of the
 * plugin.
 */
public final class Desktop {
  private final Robot robot = new Robot();

  /** What a driver does. */
  @FunctionalInterface
  public interface Script {
    void run(Desktop desktop) throws Exception;
  }

  private Desktop() throws AWTException {
    robot.setAutoDelay(40);
  }

  /** Starts ImageJ, runs the script, and ends the process with its outcome. */
  public static void start(Script script) {
    try {
      new ImageJ(ImageJ.EMBEDDED);
      script.run(new Desktop());
      System.exit(0);
    } catch (Exception | AssertionError e) {
      e.printStackTrace();
      System.err.println(messages());
      System.exit(1);
    }
  }

  public Robot robot() {
    return robot;
  }

  /** Waits, for two minutes at most, until there is a value. */
  public <T> T await(String what, Supplier<T> value) {
    for (int waited = 0; waited < 2400; waited++) {
      T found = value.get();
      if (found != null) {
        return found;
      }
      robot.delay(50);
    }
    throw new AssertionError("Waited in vain for " + what);
  }

  /** Waits for a message, in ImageJ's log or in the Study Browser. */
  public void awaitLog(String part) {
    await(part, () -> messages().contains(part) ? part : null);
  }

  public static String messages() {
    return Objects.toString(IJ.getLog(), "")
        + Arrays.stream(Frame.getFrames())
            .flatMap(Desktop::inside)
            .filter(part -> "messages".equals(part.getName()))
            .map(part -> ((JTextArea) part).getText())
            .collect(Collectors.joining("\n"));
  }

  /** Waits for a window of a type to show. */
  public <T extends Window> T window(Class<T> type) {
    T window =
        await(
            type.getSimpleName(),
            () ->
                Arrays.stream(Window.getWindows())
                    .filter(w -> type.isInstance(w) && w.isShowing())
                    .map(type::cast)
                    .reduce((a, b) -> b)
                    .orElse(null));
    robot.delay(400);
    return window;
  }

  /** Picks a menu command and waits for its dialog. */
  public GenericDialog dialog(String label) {
    IJ.doCommand(label);
    return window(GenericDialog.class);
  }

  /** A command dialog's text field, by its option's macro key. */
  public static TextField field(Container dialog, String key) {
    return (TextField) named(dialog, key);
  }

  public static Component named(Container window, String name) {
    return inside(window)
        .filter(component -> name.equals(component.getName()))
        .findFirst()
        .orElseThrow();
  }

  /** Waits for a part that appears once the dialog has read its data. */
  public Component awaitNamed(Container dialog, String name) {
    return await(
        name,
        () ->
            inside(dialog)
                .filter(part -> name.equals(part.getName()) && part.getWidth() > 0)
                .findFirst()
                .orElse(null));
  }

  /** Waits until the line under a dialog's data says this. */
  public void awaitSummary(Container dialog, String part) {
    await(part, () -> ((Label) named(dialog, "summary")).getText().contains(part) ? part : null);
  }

  /** Takes a name from the list beside a field. */
  public void pick(Container dialog, String key, String name) {
    Choice list = (Choice) named(dialog, key + " list");
    choose(
        list,
        await(
            name,
            () ->
                IntStream.range(0, list.getItemCount())
                    .filter(i -> list.getItem(i).startsWith(name))
                    .boxed()
                    .findFirst()
                    .orElse(null)));
    await(name + " in " + key, () -> field(dialog, key).getText().contains(name) ? name : null);
  }

  public void unfold(Container dialog) {
    Optional<Button> more =
        inside(dialog)
            .filter(part -> "more".equals(part.getName()))
            .map(Button.class::cast)
            .findFirst();
    // The window manager may still be placing the dialog, and the click then misses.
    for (int tries = 0; more.isPresent() && more.get().getLabel().startsWith("More"); tries++) {
      if (tries == 3) {
        throw new AssertionError(dialog + " does not unfold");
      }
      click(more.get());
      robot.waitForIdle();
    }
  }

  public static Component button(Container window, String label) {
    return inside(window)
        .filter(
            component ->
                component instanceof Button button && button.getLabel().strip().equals(label))
        .findFirst()
        .orElseThrow();
  }

  /** Waits for a frame whose title starts so. */
  public Window frame(String title) {
    Window frame =
        await(
            title,
            () ->
                Arrays.stream(Frame.getFrames())
                    .filter(f -> f.isShowing() && f.getTitle().startsWith(title))
                    .findFirst()
                    .orElse(null));
    robot.delay(1000);
    return frame;
  }

  /** Every component of a window, at any depth. */
  public static Stream<Component> inside(Container parent) {
    return Arrays.stream(parent.getComponents())
        .flatMap(
            child ->
                Stream.concat(
                    Stream.of(child),
                    child instanceof Container container ? inside(container) : Stream.empty()));
  }

  public void press(int key) {
    robot.keyPress(key);
    robot.keyRelease(key);
  }

  public void press(int modifier, int key) {
    robot.keyPress(modifier);
    press(key);
    robot.keyRelease(modifier);
  }

  /** Drags along a row of a component. */
  public void drag(Component component, int fromX, int toX, int y) {
    Point at = component.getLocationOnScreen();
    robot.mouseMove(at.x + fromX, at.y + y);
    robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
    robot.mouseMove(at.x + (fromX + toX) / 2, at.y + y);
    robot.mouseMove(at.x + toX, at.y + y);
    robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
  }

  /** Opens a drop-down list, and clicks an item. */
  public void choose(Component choice, int item) {
    click(choice);
    robot.delay(400);
    int row = choice.getFontMetrics(choice.getFont()).getHeight() + 4;
    click(choice, 15, choice.getHeight() + item * row + row / 2);
  }

  public void click(Component component) {
    click(component, component.getWidth() / 2, component.getHeight() / 2);
  }

  public void click(Component component, int x, int y) {
    click(component, x, y, InputEvent.BUTTON1_DOWN_MASK);
  }

  public void click(Component component, int x, int y, int button) {
    Point at = component.getLocationOnScreen();
    robot.mouseMove(at.x + x, at.y + y);
    robot.mousePress(button);
    robot.mouseRelease(button);
  }

  /** Clicks a dialog's OK (0) or Cancel (1), and waits for it to go. */
  public void close(GenericDialog dialog, int button) {
    click(dialog.getButtons()[button]);
    await("the dialog to close", () -> dialog.isShowing() ? null : dialog);
  }

  /** Saves a picture of a window, and checks that it fits the screen. */
  public void photograph(Window window, Path file) throws IOException {
    if (!new Rectangle(Toolkit.getDefaultToolkit().getScreenSize())
        .contains(new Rectangle(window.getSize()))) {
      throw new AssertionError(file.getFileName() + " is too large: " + window.getSize());
    }
    Rectangle whole = new Rectangle(window.getLocationOnScreen(), window.getSize());
    if (inside(window)
        .anyMatch(
            part ->
                part.isShowing()
                    && !isScrolled(part)
                    && !whole.contains(
                        new Rectangle(part.getLocationOnScreen(), part.getSize())))) {
      throw new AssertionError(file.getFileName() + " cuts off a field");
    }
    Files.createDirectories(file.getParent());
    ImageIO.write(robot.createScreenCapture(window.getBounds()), "png", file.toFile());
  }

  /** Whether a scroll bar brings it into view. */
  private static boolean isScrolled(Component part) {
    return SwingUtilities.getAncestorOfClass(ScrollPane.class, part) instanceof ScrollPane pane
        && pane.getComponent(0).getWidth() <= pane.getViewportSize().width;
  }

  public Window imageWindow(String title) {
    Window window =
        await(
            title,
            () ->
                WindowManager.getImage(title) == null
                    ? null
                    : WindowManager.getImage(title).getWindow());
    robot.delay(600);
    return window;
  }
}
