package sulcus.imagej.internal.viewer;

import java.awt.Checkbox;
import java.awt.Choice;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.render.Pose;
import sulcus.render.Scene;
import sulcus.render.Side;
import sulcus.render.Sight;

/** How the cortex viewer's heads are turned, and which of their parts are shown. */
final class PoseControls {
  private static final List<Side> SIDES = List.of(Side.values());

  private final Choice view = new Choice();
  private final Map<Sight.Part, Checkbox> parts = new EnumMap<>(Sight.Part.class);
  private final Viewer window;
  private Pose pose;

  /** Puts its controls into the window's toolbar. */
  PoseControls(Viewer window, Sight sight) {
    this.window = window;
    pose = sight.pose();
    SIDES.stream().map(Side::caption).forEach(view::add);
    view.add("Turned");
    view.addItemListener(event -> look(view.getSelectedIndex()));
    window.control("view", view);
    for (Sight.Part part : Sight.Part.values()) {
      Checkbox box =
          new Checkbox(
              part.name().charAt(0) + Text.id(part).substring(1), sight.parts().contains(part));
      box.addItemListener(event -> window.redraw());
      parts.put(part, box);
      window.control(Text.id(part), box);
    }
    view.select(
        SIDES.stream()
            .filter(side -> Pose.of(side).equals(pose) && isShown(side))
            .map(Side::caption)
            .findFirst()
            .orElse("Turned"));
  }

  /** Offers the parts that some scene has. */
  void offer(List<Scene> scenes) {
    parts.forEach(
        (part, box) -> box.setEnabled(scenes.stream().anyMatch(each -> each.backdrop().has(part))));
  }

  Pose pose() {
    return pose;
  }

  Set<Sight.Part> parts() {
    return parts.keySet().stream().filter(part -> box(part).getState()).collect(Collectors.toSet());
  }

  /** For a zoom or a shift, which leave the view its name. */
  void move(Pose moved) {
    pose = moved;
    window.redraw();
  }

  /** By angles in radians. */
  void turn(double rightwards, double downwards) {
    view.select(view.getItemCount() - 1);
    move(pose.orbited(rightwards, downwards));
  }

  /** Takes a standard view, by its place in the list. */
  void look(int index) {
    if (index < SIDES.size()) {
      Side side = SIDES.get(index);
      // A medial view hides a hemisphere, which comes back when the view is left.
      if (!side.shows(true)
          || !side.shows(false)
          || Stream.of(Side.LEFT_MEDIAL, Side.RIGHT_MEDIAL)
              .anyMatch(
                  medial -> isShown(medial) && Pose.of(medial).right().equals(pose.right()))) {
        box(Sight.Part.LEFT).setState(side.shows(true));
        box(Sight.Part.RIGHT).setState(side.shows(false));
      }
      view.select(index);
      move(Pose.of(side));
    }
  }

  private boolean isShown(Side side) {
    return side.shows(true) == box(Sight.Part.LEFT).getState()
        && side.shows(false) == box(Sight.Part.RIGHT).getState();
  }

  private Checkbox box(Sight.Part part) {
    return Objects.requireNonNull(parts.get(part));
  }

  void toggle(Sight.Part part) {
    box(part).setState(box(part).isEnabled() && !box(part).getState());
    window.redraw();
  }
}
