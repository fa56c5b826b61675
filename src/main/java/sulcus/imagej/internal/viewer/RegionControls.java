package sulcus.imagej.internal.viewer;

import ij.ImagePlus;
import ij.gui.GUI;
import ij.plugin.frame.RoiManager;
import java.awt.Button;
import java.awt.Choice;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Label;
import java.awt.Panel;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.TextField;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.swing.Timer;
import sulcus.analysis.Atlas;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.Patches;
import sulcus.command.ResultScene;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.imagej.internal.image.CortexRoi;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.InputReader;
import sulcus.render.CortexPage;
import sulcus.render.Scene;

/** Makes a region on the chosen map's cortex, and shows those of an atlas and the ROI Manager. */
final class RegionControls extends Panel {
  private static final int POLL_MS = 400;
  private static final List<String> ATLASES = List.of("", "aal", "brodmann");

  /** What a gesture does to the region. */
  enum Change {
    REPLACE,
    ADD,
    REMOVE
  }

  private enum Tool {
    TURN("Mouse: turn and pick", CortexWindow.HINT),
    DRAW(
        "Mouse: draw a region",
        "Drag around a region, or click a source and press Grow. The right button turns."),
    ACTIVITY("Mouse: take a blob", "Click a coloured patch to take all of it."),
    ATLAS("Mouse: take from atlas", "Click a region of the atlas to take it.");

    private final String label;
    private final String hint;

    Tool(String label, String hint) {
      this.label = label;
      this.hint = hint;
    }
  }

  /** What is known of one map's cortex. */
  private static final class Ground {
    private final Sources sources;
    private final Map<String, Map<String, int[]>> atlases = new HashMap<>();
    private Scene.Outlines outlines = Scene.Outlines.NONE;

    Ground(Sources sources) {
      this.sources = sources;
    }
  }

  private final Viewer window;
  private final ShownMaps maps;
  private final Supplier<Vec3> picked;
  private final Map<Integer, Ground> grounds = new HashMap<>();
  private final Choice tool = new Choice();
  private final Choice atlas = new Choice();
  private final TextField name = new TextField(16);
  private final Label size = new Label();
  private final List<Button> buttons;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> Viewer.daemon("Sulcus regions", task));

  /** The ROI Manager tells nobody of its changes. */
  private final Timer poll = new Timer(POLL_MS, event -> followManager());

  private List<CortexRoi> managed = List.of();
  private int owner;
  private int[] rows = {};

  RegionControls(Viewer window, ShownMaps maps, Supplier<Vec3> picked) {
    super(new FlowLayout(FlowLayout.LEFT, 4, 0));
    this.window = window;
    this.maps = maps;
    this.picked = picked;
    Arrays.stream(Tool.values()).forEach(each -> tool.add(each.label));
    tool.addItemListener(event -> changeTool());
    List.of("No atlas", "AAL borders", "Brodmann borders").forEach(atlas::add);
    atlas.addItemListener(event -> layAtlas());
    Map.of("tool", tool, "atlas", atlas)
        .forEach(
            (key, choice) -> {
              choice.setName(key);
              choice.setFocusable(false);
            });
    name.setName("region name");
    name.addActionListener(event -> keep());
    size.setName("region size");
    size.setPreferredSize(new Dimension(190, 22));
    buttons =
        List.of(
            Viewer.plainButton("Grow", () -> resize(true)),
            Viewer.plainButton("Shrink", () -> resize(false)),
            Viewer.plainButton("Clear", () -> mark(new int[0])),
            Viewer.plainButton("Add to ROI Manager", this::keep));
    List.<Component>of(
            tool,
            atlas,
            buttons.get(0),
            buttons.get(1),
            buttons.get(2),
            new Label("Name", Label.RIGHT),
            name,
            buttons.get(3),
            size)
        .forEach(this::add);
    poll.start();
  }

  /** Follows the maps, and which of them is chosen. */
  void offer() {
    List<ResultScene> results = maps.results();
    int known = grounds.size();
    for (int i = 0; i < results.size(); i++) {
      Scene.Activity map = results.get(i).scene().map();
      if (map != null && map.estimate().sources().surface() != null && !grounds.containsKey(i)) {
        grounds.put(
            i,
            new Ground(
                new Sources(
                    map.estimate().sources(), HeadFiles.frameOf(results.get(i).manifest()))));
      }
    }
    if (grounds.size() > known) {
      managed = List.of();
      layAtlas();
    }
    boolean possible = grounds.containsKey(maps.chosen());
    List.of(tool, atlas, name).forEach(control -> control.setEnabled(!grounds.isEmpty()));
    buttons.forEach(button -> button.setEnabled(possible));
    if (owner != maps.chosen()) {
      mark(new int[0]);
      owner = maps.chosen();
    }
  }

  /** The scenes with their regions. */
  List<Scene> outlined(List<Scene> scenes) {
    return IntStream.range(0, scenes.size())
        .mapToObj(
            i -> {
              Ground ground = grounds.get(i);
              return ground == null ? scenes.get(i) : scenes.get(i).with(ground.outlines);
            })
        .toList();
  }

  /** As the option {@code atlas} names it; empty for none. */
  String atlas() {
    return ATLASES.get(atlas.getSelectedIndex());
  }

  private Tool tool() {
    return Tool.values()[tool.getSelectedIndex()];
  }

  boolean isDrawing() {
    return tool() == Tool.DRAW;
  }

  private void changeTool() {
    window.hint.setText(
        " "
            + tool().hint
            + (tool() == Tool.TURN
                ? ""
                : " With Shift it is added to the region, and with Ctrl taken from it."));
    if (tool() == Tool.ATLAS && atlas().isEmpty()) {
      atlas.select(1);
      layAtlas();
    }
  }

  /** Work whose outcome is used on the event thread, and whose failure the window shows. */
  private <T> void inBackground(Supplier<T> work, Consumer<T> use) {
    if (worker.isShutdown()) {
      return;
    }
    worker.execute(
        () -> {
          try {
            T outcome = work.get();
            EventQueue.invokeLater(() -> use.accept(outcome));
          } catch (InputException e) {
            EventQueue.invokeLater(() -> window.hint.setText(" " + e.getMessage()));
          }
        });
  }

  /** Only the worker calls it. */
  private static Map<String, int[]> regions(Ground ground, String atlasName) {
    return atlasName.isEmpty()
        ? Map.of()
        : ground.atlases.computeIfAbsent(
            atlasName,
            key ->
                new Atlas(key, InputReader.of(Map.of(), Monitor.SILENT)).regions(ground.sources));
  }

  private void layAtlas() {
    String wanted = atlas();
    grounds
        .values()
        .forEach(
            ground ->
                inBackground(
                    () -> regions(ground, wanted),
                    found -> {
                      ground.outlines =
                          new Scene.Outlines(
                              List.copyOf(found.values()),
                              ground.outlines.kept(),
                              ground.outlines.marked());
                      window.redraw();
                    }));
  }

  private void followManager() {
    List<CortexRoi> now = CortexRoi.managed();
    if (now.equals(managed)) {
      return;
    }
    managed = now;
    grounds
        .values()
        .forEach(
            ground ->
                inBackground(
                    () ->
                        now.stream()
                            .map(roi -> rowsAt(ground.sources.space(), Set.copyOf(roi.places())))
                            .filter(own -> own.length > 0)
                            .toList(),
                    kept -> {
                      ground.outlines =
                          new Scene.Outlines(
                              ground.outlines.atlas(), kept, ground.outlines.marked());
                      window.redraw();
                    }));
  }

  private static int[] rowsAt(SourceSpace sources, Set<Vec3> places) {
    return IntStream.range(0, sources.size())
        .filter(row -> places.contains(sources.positions().get(row)))
        .toArray();
  }

  void enclose(CortexPage page, Shape outline, Change change) {
    apply(page.enclosed(owner, outline), change);
  }

  /** A click on a source of the chosen map. */
  void click(CortexPage page, Vec3 place, Change change) {
    Ground ground = grounds.get(owner);
    if (ground == null) {
      return;
    }
    int seed = ground.sources.space().positions().nearest(place);
    switch (tool()) {
      case DRAW -> apply(new int[] {seed}, change);
      case ACTIVITY -> {
        double[] values = page.coloured(owner);
        apply(
            Patches.flooded(
                ground.sources,
                seed,
                row -> Math.signum(values[row]) * Math.signum(values[seed]) > 0),
            change);
      }
      case ATLAS -> {
        String wanted = atlas().isEmpty() ? ATLASES.get(1) : atlas();
        int clicked = owner;
        inBackground(
            () ->
                regions(ground, wanted).entrySet().stream()
                    .filter(region -> Arrays.stream(region.getValue()).anyMatch(row -> row == seed))
                    .findFirst(),
            found ->
                found
                    .filter(any -> owner == clicked)
                    .ifPresent(
                        region -> {
                          apply(region.getValue(), change);
                          if (change == Change.REPLACE) {
                            name.setText(region.getKey());
                          }
                        }));
      }
      case TURN -> {}
    }
  }

  private void apply(int[] taken, Change change) {
    mark(
        switch (change) {
          case REPLACE -> taken;
          case ADD -> Patches.joined(rows, taken);
          case REMOVE -> Patches.without(rows, taken);
        });
  }

  /** By a ring of sources. With no region, growing starts from the picked source. */
  void resize(boolean grow) {
    Ground ground = grounds.get(owner);
    if (ground != null) {
      int[] start =
          rows.length > 0 || !grow
              ? rows
              : new int[] {ground.sources.space().positions().nearest(picked.get())};
      mark(grow ? Patches.grown(ground.sources, start) : Patches.shrunk(ground.sources, start));
    }
  }

  private void mark(int[] wanted) {
    Ground ground = grounds.get(owner);
    rows = ground == null ? new int[0] : wanted;
    size.setText(rows.length == 0 ? "" : Text.count(rows.length, "source"));
    if (ground != null) {
      ground.outlines =
          new Scene.Outlines(
              ground.outlines.atlas(),
              ground.outlines.kept(),
              rows.length == 0 ? List.of() : List.of(rows));
    }
    window.redraw();
  }

  /** Moves the region into the ROI Manager. */
  void keep() {
    window.picture.requestFocusInWindow();
    ResultScene result = maps.result();
    Scene.Activity map = result.scene().map();
    if (rows.length == 0 || map == null) {
      window.hint.setText(
          " There is no region yet. Choose what the mouse does in the list on the left, or press"
              + " Grow.");
      return;
    }
    int[] kept = rows;
    String typed = name.getText().strip();
    name.setText("");
    mark(new int[0]);
    inBackground(
        () -> CortexRoi.of(typed, result.folder(), map.estimate().sources(), kept),
        region -> {
          boolean opened = RoiManager.getInstance() == null;
          RoiManager manager = RoiManager.getRoiManager();
          if (opened) {
            // In the middle of the screen it would cover the cortex.
            Rectangle screen = GUI.getMaxWindowBounds(window);
            manager.setLocation(
                Math.min(
                    window.getX() + window.getWidth(),
                    screen.x + screen.width - manager.getWidth()),
                window.getY() + 110);
          }
          if (typed.isEmpty()) {
            region
                .roi()
                .setName(
                    IntStream.iterate(1, n -> n + 1)
                        .mapToObj(n -> "region " + n)
                        .filter(free -> manager.getIndex(free) < 0)
                        .findFirst()
                        .orElseThrow());
          }
          manager.add((ImagePlus) null, region.roi(), -1);
          followManager();
          window.hint.setText(
              " "
                  + region.roi().getName()
                  + " is in the ROI Manager. Give roi-manager as the atlas of Region Time"
                  + " Courses.");
        });
  }

  void stop() {
    poll.stop();
    worker.shutdown();
  }
}
