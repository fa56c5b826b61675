package sulcus.imagej.internal.dialog;

import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.GridLayout;
import java.awt.Panel;
import java.awt.TextField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A drop-down list or tick boxes that write into a text field, and follow what is typed there. */
final class NamePicker {
  /** More events than this go into the drop-down list alone. */
  private static final int MOST_BOXES = 40;

  private static final int LIST_WIDTH = 150;
  private static final int BOXES_WIDTH = 520;

  private final Listing listing;
  private final TextField field;
  private final Map<String, Checkbox> ticks = new LinkedHashMap<>();
  private Map<String, String> captions = Map.of();

  /** It keeps its width, so that the dialog does not jump when names arrive. */
  final Choice list =
      new Choice() {
        @Override
        public Dimension getPreferredSize() {
          return new Dimension(LIST_WIDTH, super.getPreferredSize().height);
        }
      };

  /** It keeps room for one row, for the same reason. */
  final Panel boxes =
      new Panel() {
        @Override
        public Dimension getPreferredSize() {
          int row = field.getPreferredSize().height + 2;
          return new Dimension(BOXES_WIDTH, Math.max(row, super.getPreferredSize().height));
        }
      };

  NamePicker(Listing listing, TextField field, String key) {
    this.listing = listing;
    this.field = field;
    list.setName(key + " list");
    list.addItemListener(
        event -> {
          int at = list.getSelectedIndex() - 1;
          if (at >= 0) {
            toggle(List.copyOf(captions.keySet()).get(at));
          }
        });
    field.addTextListener(event -> follow());
    offer(DataNames.NONE);
  }

  boolean hasBoxes() {
    return listing.names() == Listing.Of.EVENTS;
  }

  void offer(DataNames data) {
    captions = listing.captions(data);
    ticks.clear();
    boxes.removeAll();
    if (hasBoxes() && !captions.isEmpty() && captions.size() <= MOST_BOXES) {
      int letters = captions.values().stream().mapToInt(String::length).max().orElse(0);
      boxes.setLayout(new GridLayout(0, Math.max(1, BOXES_WIDTH / (8 * letters + 40))));
      captions.forEach(
          (name, caption) -> {
            Checkbox box = new Checkbox(caption);
            box.setName(field.getName() + " " + name);
            box.addItemListener(event -> toggle(name));
            Arrays.stream(field.getKeyListeners()).forEach(box::addKeyListener);
            ticks.put(name, box);
            Panel cell = new Panel(new FlowLayout(FlowLayout.LEFT, 0, 0));
            cell.add(box);
            boxes.add(cell);
          });
    }
    list.setEnabled(!captions.isEmpty());
    follow();
  }

  private void toggle(String name) {
    field.setText(listing.toggled(field.getText(), name));
    follow();
  }

  private void follow() {
    String text = field.getText();
    ticks.forEach((name, box) -> box.setState(listing.isChosen(text, name)));
    List<String> items = new ArrayList<>();
    items.add(listing.several() ? "Add or remove" : "Choose");
    captions.forEach(
        (name, caption) -> items.add((listing.isChosen(text, name) ? "• " : "") + caption));
    if (!items.equals(IntStream.range(0, list.getItemCount()).mapToObj(list::getItem).toList())) {
      list.removeAll();
      items.forEach(list::add);
    }
    list.select(0);
  }
}
