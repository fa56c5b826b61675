package sulcus.imagej.internal.viewer;

import ij.IJ;
import java.awt.BorderLayout;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Dimension;
import java.awt.FileDialog;
import java.awt.FlowLayout;
import java.awt.GridLayout;
import java.awt.Label;
import java.awt.Panel;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.render.ColourTable;
import sulcus.render.Colouring;
import sulcus.render.Look;
import sulcus.render.Scene;
import sulcus.render.Sight;
import sulcus.signal.TimeSpan;
import sulcus.signal.Units;

/** The cortex viewer's two rows that say which values are shown, and in which colours. */
final class ColourControls {
  private static final int STEPS_PER_DECADE = 40;
  private static final String FROM_FILE = "From a .lut file...";
  private static final List<Sight.Scaling> SCALINGS =
      List.of(Sight.Scaling.MAP, Sight.Scaling.INSTANT, Sight.Scaling.SHARED);

  final Panel sliders = new Panel(new BorderLayout(4, 0));
  final Panel fields = new Panel(new FlowLayout(FlowLayout.LEFT, 4, 0));

  private final Viewer window;
  private final ShownMaps maps;
  private final Slider threshold = new Slider("Threshold", 0, 100, this::threshold);
  private final Slider limit =
      new Slider("Limit", -2 * STEPS_PER_DECADE, STEPS_PER_DECADE / 2, this::limit);
  private final Choice tables = new Choice();
  private final Checkbox absolute = new Checkbox("Absolute");
  private final Entry above;
  private final Entry end;
  private final Entry level;
  private final Entry mean;
  private final List<Label> unitLabels = List.of(new Label(), new Label());
  private Sight.Colours colours;
  private Colouring colouring;

  private Optional<String> si = Optional.empty();
  private Units.Display unit = new Units.Display("", 1);

  ColourControls(Viewer window, ShownMaps maps, Sight sight) {
    this.window = window;
    this.maps = maps;
    colours = sight.colours();
    colouring = sight.colouring();

    above = new Entry(window, "above", 5, this::above);
    end = new Entry(window, "end", 5, this::end);
    level = new Entry(window, "p", 4, this::level);
    mean = new Entry(window, "mean", 9, this::mean);
    fillSliders();
    fillFields();
    colour(colours);
  }

  private void fillSliders() {
    Choice scaling = new Choice();
    List.of("Scale: each map", "Scale: each instant", "Scale: shared").forEach(scaling::add);
    scaling.setName("scale");
    scaling.setFocusable(false);
    scaling.addItemListener(
        event -> {
          end.put("");
          colour(
              new Sight.Colours(
                  SCALINGS.get(scaling.getSelectedIndex()),
                  0,
                  colours.factor(),
                  colours.threshold()));
        });
    Panel levels = new Panel(new GridLayout(1, 2));
    levels.add(threshold);
    levels.add(limit);
    sliders.add(levels, BorderLayout.CENTER);
    sliders.add(scaling, BorderLayout.EAST);
  }

  private void fillFields() {
    ColourTable.names().forEach(tables::add);
    tables.add(FROM_FILE);
    showTable();
    tables.setName("colours");
    tables.setFocusable(false);
    tables.addItemListener(event -> chooseTable());
    absolute.setName("absolute");
    absolute.setFocusable(false);
    absolute.setState(colouring.absolute());
    absolute.addItemListener(
        event -> colour(new Colouring(colouring.table(), absolute.getState(), colouring.above())));
    Label first = new Label("Colours", Label.RIGHT);
    first.setPreferredSize(new Dimension(70, 22));
    unitLabels.forEach(label -> label.setPreferredSize(new Dimension(76, 22)));
    List.of(
            first,
            tables,
            absolute,
            new Label("Above", Label.RIGHT),
            above,
            unitLabels.get(0),
            new Label("Scale ends at", Label.RIGHT),
            end,
            unitLabels.get(1),
            new Label("Corrected p ≤", Label.RIGHT),
            level,
            new Label("    Mean over (s)", Label.RIGHT),
            mean)
        .forEach(fields::add);
  }

  /** Follows the chosen map. Numbers that were typed for another unit are dropped. */
  void offer() {
    Scene scene = maps.result().scene();
    level.setEnabled(maps.results().stream().anyMatch(MapFilter::isTested));
    mean.setEnabled(
        maps.scenes().stream().anyMatch(each -> each.map() != null && each.times().length > 1));
    if (si.equals(Optional.of(scene.unit()))) {
      return;
    }
    if (si.isPresent()) {
      colouring = new Colouring(colouring.table(), colouring.absolute(), 0);
      colours = new Sight.Colours(colours.scaling(), 0, colours.factor(), colours.threshold());
    }
    si = Optional.of(scene.unit());
    Scene.Activity map = scene.map();
    unit = Units.display(scene.unit(), map == null ? 0 : Math.abs(map.peak().value()));
    unitLabels.forEach(label -> label.setText(unit.name()));
    above.put(colouring.above() > 0 ? Text.number(colouring.above() / unit.factor()) : "");
    end.put(colours.limit() > 0 ? Text.number(colours.limit() / unit.factor()) : "");
    colour(colours);
  }

  /** Acts on what has been typed without Enter. Buttons take no focus, so a field is not left. */
  void settle() {
    List.of(above, end, level, mean).forEach(Entry::take);
  }

  Sight.Colours colours() {
    return colours;
  }

  Colouring colouring() {
    return colouring;
  }

  private void chooseTable() {
    String wanted = tables.getSelectedItem();
    if (wanted.equals(FROM_FILE)) {
      FileDialog dialog = new FileDialog(window, "Colour Table", FileDialog.LOAD);
      dialog.setDirectory(IJ.getDirectory("luts"));
      dialog.setVisible(true);
      wanted =
          dialog.getFiles().length == 0 ? colouring.table().name() : dialog.getFiles()[0].getPath();
    }
    try {
      colour(new Colouring(ColourTable.named(wanted), colouring.absolute(), colouring.above()));

    } catch (InputException e) {
      window.hint.setText(" " + e.getMessage());
    }
    showTable();
  }

  private void showTable() {
    String name = colouring.table().name();
    tables.select(ColourTable.names().contains(name) ? name : FROM_FILE);
  }

  /** In SI; 0 for an empty text. */
  private double magnitude(String label, String text) {
    return text.isEmpty()
        ? 0
        : unit.factor()
            * Text.parse(text).stream()
                .filter(value -> value >= 0 && Double.isFinite(value))
                .findFirst()
                .orElseThrow(
                    () ->
                        new InputException(
                            "‘"
                                + label
                                + "’ is \""
                                + text
                                + "\". Give a number of 0 or more, or nothing."));
  }

  private void above(String text) {
    colour(new Colouring(colouring.table(), colouring.absolute(), magnitude("Above", text)));
    colour(colours);
  }

  private void end(String text) {
    colour(
        new Sight.Colours(
            colours.scaling(), magnitude("Scale ends at", text), 1, colours.threshold()));
  }

  private void level(String text) {
    OptionalDouble p =
        Text.parse(text).stream().filter(value -> value > 0 && value <= 1).findFirst();
    if (p.isEmpty() && !text.isEmpty()) {
      throw new InputException(
          "‘Corrected p’ is \"" + text + "\". Give a level such as 0.05, or nothing.");
    }
    maps.filter(new MapFilter(p, maps.filter().mean()));
    // All that passes a test is shown, unless a threshold has been set too.
    if (colours.threshold() == (p.isPresent() ? Look.USUAL.threshold() : 0)) {
      colour(
          new Sight.Colours(
              colours.scaling(),
              colours.limit(),
              colours.factor(),
              p.isPresent() ? 0 : Look.USUAL.threshold()));
    }
  }

  private void mean(String text) {
    double[] ends =
        Text.split(text, "\\s*(,|to|\\s)\\s*").stream()
            .mapToDouble(part -> Text.parse(part).orElse(Double.NaN))
            .toArray();
    if (!text.isEmpty() && !(ends.length == 2 && ends[0] < ends[1])) {
      throw new InputException(
          "‘Mean over’ is \"" + text + "\". Give a span in seconds, such as 0.05,0.1, or nothing.");
    }
    maps.filter(
        new MapFilter(
            maps.filter().p(),
            text.isEmpty() ? Optional.empty() : Optional.of(new TimeSpan(ends[0], ends[1]))));
  }

  void stepThreshold(int percent) {
    threshold((int) Math.round(100 * colours.threshold()) + percent);
  }

  private void threshold(int percent) {
    above.put("");
    colouring = new Colouring(colouring.table(), colouring.absolute(), 0);
    colour(
        new Sight.Colours(
            colours.scaling(),
            colours.limit(),
            colours.factor(),
            Math.max(0, Math.min(100, percent)) / 100.0));
  }

  private void limit(int position) {
    colour(
        new Sight.Colours(
            colours.scaling(),
            colours.limit(),
            Math.pow(10, (double) position / STEPS_PER_DECADE),
            colours.threshold()));
  }

  private void colour(Colouring wanted) {
    colouring = wanted;
    window.redraw();
  }

  private void colour(Sight.Colours wanted) {
    colours = wanted;
    int percent = (int) Math.round(100 * colours.threshold());
    threshold.show(percent, colouring.above() > 0 ? "" : percent + " %");
    limit.show(
        (int) Math.round(STEPS_PER_DECADE * Math.log10(colours.factor())),
        "× " + Text.number(colours.factor(), 2));
    window.redraw();
  }
}
