package sulcus.imagej.internal.viewer;

import ij.gui.GenericDialog;
import ij.io.OpenDialog;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Frame;
import java.awt.GridBagConstraints;
import java.awt.Insets;
import java.awt.Label;
import java.awt.Panel;
import java.awt.TextField;
import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.Dispatch;
import sulcus.imagej.internal.dialog.PathField;
import sulcus.imagej.internal.dialog.Question;
import sulcus.render.Look;
import sulcus.render.Scene;
import sulcus.render.Sight;

/** Asks for a figure or a movie of what the cortex viewer shows, and has {@code view} write it. */
final class PageFiles {
  private static final String COMMAND = "view";

  private final ViewState state;
  private final boolean still;
  private final Map<String, TextField> texts = new LinkedHashMap<>();
  private final List<Panel> rows = new ArrayList<>();
  private final Map<String, String> panels = new LinkedHashMap<>();
  private final Choice panel = new Choice();
  private final Checkbox scalp = new Checkbox("With the scalp map");
  private final Checkbox all = new Checkbox("With the other maps, one below the other");
  private final Checkbox regions = new Checkbox("With the borders of the ROI Manager's regions");
  private final Checkbox turn = new Checkbox("Turn the head once around");
  private final Checkbox overwrite = new Checkbox("Overwrite");

  private PageFiles(ViewState state, boolean still) {
    this.state = state;
    this.still = still;
    Scene scene = state.tuned().get(state.page().chosen());
    String folder =
        Objects.requireNonNullElse(
            OpenDialog.getDefaultDirectory(), System.getProperty("user.home"));
    TextField output =
        text(
            "output",
            "Output",
            new File(folder, scene.name() + (still ? ".png" : ".avi")).getPath(),
            44);
    rows.get(0)
        .add(
            PathField.buttons(
                Definition.of(COMMAND).options().stream()
                    .filter(Option::isOutput)
                    .findFirst()
                    .orElseThrow(),
                output));
    text("title", "Title", "", 44);
    String own = state.view();
    panels.put("This view", own);
    if (!own.isEmpty()) {
      if (!own.equals("slices") && scene.backdrop().has(Sight.Part.SLICES)) {
        panels.put("This view and the MRI's slices", own + ",slices");
      }
      panels.put("Left, from above and right", "left,top,right");
      panels.put("Both hemispheres, outside and inside", "left,right,left-medial,right-medial");
      panels.put(
          "Six views", Look.ALL_ROUND.stream().map(Text::id).collect(Collectors.joining(",")));
    }
    panels.keySet().forEach(panel::add);
    row("Panels", "views", panel);
    if (still) {
      text("width", "Width (mm)", "180", 8);
      text("dpi", "Resolution (dpi)", "600", 8);
    } else {
      double[] times = scene.times();
      text(
          "movie",
          "From, to (s)",
          Text.number(times[0], 7) + "," + Text.number(times[times.length - 1], 7),
          20);
      text("rate", "Frames a second", "25", 8);
      turn.setState(times.length == 1);
      row("", "turn", turn);
    }
    row("", "scalp", scalp);
    if (!state.page().scenes().get(state.page().chosen()).outlines().kept().isEmpty()) {
      row("", "regions", regions);
    }
    if (state.maps().size() > 1) {
      row("", "all", all);
    }
    row("", "overwrite", overwrite);
  }

  static void askForFigure(Frame owner, ViewState state) {
    new PageFiles(state, true)
        .ask(
            owner,
            "Save Figure",
            "End the file's name in .png, .tif, .svg or .pdf. An empty title stands for the map's"
                + " own.");
  }

  static void askForMovie(Frame owner, ViewState state) {
    new PageFiles(state, false)
        .ask(
            owner,
            "Save Movie",
            "End the file's name in .avi or .gif. An empty title stands for the map's own.");
  }

  private TextField text(String option, String label, String value, int columns) {
    TextField field = new TextField(value, columns);
    texts.put(option, field);
    row(label, option, field);
    return field;
  }

  private void row(String label, String name, Component field) {
    Label left = new Label(label, Label.RIGHT);
    left.setPreferredSize(new Dimension(120, 22));
    field.setName(name);
    Panel row = new Panel(new FlowLayout(FlowLayout.LEFT, 4, 2));
    row.add(left);
    row.add(field);
    rows.add(row);
  }

  /** After a mistake the dialog comes back with what was typed. */
  private void ask(Frame owner, String title, String message) {
    Viewer.daemon(
            "Sulcus " + title,
            () -> {
              boolean asking =
                  Question.attempt(
                      title,
                      monitor -> {
                        state.requireStored(state.page().chosen());

                        return true;
                      });
              while (asking && show(owner, title, message)) {
                asking =
                    !Question.attempt(title, monitor -> Dispatch.runForUser(COMMAND, options()));
              }
            })
        .start();
  }

  private boolean show(Frame owner, String title, String message) {
    GenericDialog dialog = new GenericDialog(title, owner);
    dialog.addMessage(message);
    rows.forEach(row -> dialog.addPanel(row, GridBagConstraints.WEST, new Insets(0, 0, 0, 0)));
    texts.values().forEach(field -> field.addKeyListener(dialog));
    dialog.showDialog();
    texts.values().forEach(field -> field.removeKeyListener(dialog));
    return !dialog.wasCanceled();
  }

  private Map<String, String> options() {
    Map<String, String> options =
        state.options(
            all.getState(), Objects.requireNonNull(panels.get(panel.getSelectedItem())), still);
    if (regions.getState()) {
      options.put("atlas", "roi-manager");
    }
    options.put("scalp", Boolean.toString(scalp.getState()));
    texts.forEach((option, field) -> options.put(option, field.getText().strip()));
    if (Objects.requireNonNull(options.get("output")).isEmpty()) {
      throw new InputException("‘Output’ is empty. Name the file to write.");
    }
    options.put("turn", turn.getState() ? "true" : "");
    options.put("overwrite", overwrite.getState() ? "true" : "");
    options.values().removeIf(String::isEmpty);
    return options;
  }
}
