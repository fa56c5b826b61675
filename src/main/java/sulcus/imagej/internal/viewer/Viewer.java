package sulcus.imagej.internal.viewer;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.plugin.frame.PlugInFrame;
import java.awt.BorderLayout;
import java.awt.Button;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Graphics;
import java.awt.Label;
import java.awt.Panel;
import java.awt.Rectangle;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.image.BufferedImage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.render.Canvas;

/**
 * A window around a picture that is drawn off the event thread. All its state belongs to the event
 * thread.
 */
public abstract class Viewer extends PlugInFrame {
  final Panel toolbar = new Panel(new FlowLayout(FlowLayout.LEFT, 4, 3));
  final Panel body = new Panel(new BorderLayout());
  final Label hint = new Label();
  final Component picture = new Picture();

  private final ExecutorService painter =
      Executors.newSingleThreadExecutor(task -> daemon("Sulcus drawing", task));
  private final AtomicReference<@Nullable Runnable> wanted = new AtomicReference<>();
  private @Nullable BufferedImage shown;

  Viewer(String title) {
    super(uniqueTitle(title));
  }

  private static String uniqueTitle(String title) {
    String unique = title;
    for (int n = 2; WindowManager.getWindow(unique) != null; n++) {
      unique = title + " (" + n + ")";
    }
    return unique;
  }

  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** What draws the present state on a page of so many points. It runs on another thread. */
  abstract Consumer<Canvas> drawing(int width, int height);

  abstract void keyPressed(KeyEvent event);

  final void open(int width, int height, MouseAdapter mouse) {
    button("Snapshot", this::snapshot);
    picture.setName("picture");
    picture.setPreferredSize(new Dimension(width, height));
    picture.addMouseListener(mouse);
    picture.addMouseMotionListener(mouse);
    picture.addMouseWheelListener(mouse);
    picture.addKeyListener(
        new KeyAdapter() {
          @Override
          public void keyPressed(KeyEvent event) {
            if (event.getKeyCode() == KeyEvent.VK_ESCAPE) {
              IJ.setKeyDown(KeyEvent.VK_ESCAPE);
            } else if (event.getKeyCode() == KeyEvent.VK_W
                && (event.isControlDown() || event.isMetaDown())) {
              close();
            } else {
              Viewer.this.keyPressed(event);
            }
          }
        });
    picture.addComponentListener(
        new ComponentAdapter() {
          @Override
          public void componentResized(ComponentEvent event) {
            redraw();
          }
        });
    body.add(picture, BorderLayout.CENTER);
    add(toolbar, BorderLayout.NORTH);
    add(body, BorderLayout.CENTER);
    add(hint, BorderLayout.SOUTH);
    pack();
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    setSize(Math.min(getWidth(), screen.width), Math.min(getHeight(), screen.height));
    GUI.centerOnImageJScreen(this);
    WindowManager.addWindow(this);
    setVisible(true);
    picture.requestFocusInWindow();
    redraw();
  }

  final Button button(String label, Runnable action) {
    Button button = plainButton(label, action);
    toolbar.add(button);
    return button;
  }

  /** A button that leaves the keys to the picture. */
  static Button plainButton(String label, Runnable action) {
    Button button = new Button(label);
    button.addActionListener(event -> action.run());
    button.setName(label.strip());
    button.setFocusable(false);
    return button;
  }

  /** Adds to the toolbar a control that leaves the keys to the picture. */
  final void control(String name, Component control) {
    control.setName(name);
    control.setFocusable(false);
    toolbar.add(control);
  }

  /** Of the states that come up while one is being drawn, only the last is drawn. */
  final void redraw() {
    if (painter.isShutdown() || !isVisible()) {
      return;
    }
    Supplier<BufferedImage> page =
        page(getGraphicsConfiguration().getDefaultTransform().getScaleX());
    wanted.set(
        () -> {
          BufferedImage image = page.get();
          EventQueue.invokeLater(
              () -> {
                shown = image;
                picture.repaint();
              });
        });
    painter.execute(
        () -> {
          Runnable latest = wanted.getAndSet(null);
          if (latest != null) {
            latest.run();
          }
        });
  }

  private Supplier<BufferedImage> page(double pixelsPerPoint) {
    int width = Math.max(1, picture.getWidth());
    int height = Math.max(1, picture.getHeight());
    Consumer<Canvas> drawing = drawing(width, height);
    return () -> {
      Canvas canvas = new Canvas(width, height, pixelsPerPoint);
      try {
        drawing.accept(canvas);
      } catch (InputException e) {
        canvas.paragraph(String.valueOf(e.getMessage()), width / 2.0, height / 2.0, 90);
      }
      return canvas.image();
    };
  }

  private void snapshot() {
    Supplier<BufferedImage> page = page(Canvas.SCALE);
    String title = WindowManager.makeUniqueName("Snapshot of " + getTitle());
    painter.execute(() -> new ImagePlus(title, page.get()).show());
  }

  @Override
  public void dispose() {
    painter.shutdown();
    TimeCursor.forget(this);
    super.dispose();
  }

  private final class Picture extends java.awt.Canvas {
    /** Without the usual clearing, which would flicker. */
    @Override
    public void update(Graphics graphics) {
      paint(graphics);
    }

    @Override
    public void paint(Graphics graphics) {
      if (shown != null) {
        graphics.drawImage(shown, 0, 0, getWidth(), getHeight(), null);
      }
    }
  }
}
