package sulcus.imagej.internal.dialog;

import ij.ImagePlus;
import ij.io.OpenDialog;
import java.awt.Button;
import java.awt.FlowLayout;
import java.awt.Menu;
import java.awt.MenuItem;
import java.awt.Panel;
import java.awt.PopupMenu;
import java.awt.TextField;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.swing.JFileChooser;
import sulcus.command.Option;
import sulcus.core.Text;
import sulcus.imagej.internal.viewer.Windows;

/**
 * The buttons beside a path's text field: a file chooser, the earlier results and the open images.
 */
public final class PathField {
  private PathField() {}

  /** For an input, the results on offer are those that commands commonly take under its key. */
  public static Panel buttons(Option option, TextField field) {
    return option.isInput()
        ? input(
            "any",
            option.key(),
            option.label(),
            option.isRepeatable(),
            FrontWindow.results(),
            field)
        : output(option.label(), field);
  }

  static Panel output(String title, TextField field) {
    return browser(title, false, false, field);
  }

  /** Only the results and images that the command takes under that key are offered. */
  static Panel input(
      String command,
      String key,
      String title,
      boolean several,
      List<Offer> results,
      TextField field) {
    Panel panel = browser(title, true, several, field);
    offer(
        panel,
        "Results",
        key,
        several,
        results.stream()
            .filter(result -> InputKinds.takes(command, key, result.kind()))
            .map(Offer::text)
            .toList(),
        field);
    if (InputKinds.takes(command, key, InputKinds.IMAGE)) {
      offer(
          panel,
          "Images",
          key,
          several,
          Windows.images()
              .filter(image -> image.getBitDepth() != 24)
              .map(ImagePlus::getTitle)
              .toList(),
          field);
    }
    return panel;
  }

  private static Panel browser(String title, boolean input, boolean several, TextField field) {
    Panel panel = new Panel(new FlowLayout(FlowLayout.LEFT, 3, 0));
    Button browse = new Button("Browse");
    browse.addActionListener(event -> browse(title, input, several, field));
    panel.add(browse);
    return panel;
  }

  private static void offer(
      Panel panel, String label, String key, boolean several, List<String> names, TextField field) {
    if (names.isEmpty()) {
      return;
    }
    Button button = new Button(label);
    button.setName(key + " " + Text.lower(label));
    PopupMenu menu = new PopupMenu();
    Menu further = new Menu("Add to those given");
    for (String name : names.stream().limit(20).toList()) {
      menu.add(new MenuItem(name)).addActionListener(event -> field.setText(name));
      further
          .add(new MenuItem(name))
          .addActionListener(
              event ->
                  field.setText(field.getText().isBlank() ? name : field.getText() + ";" + name));
    }
    if (several && names.size() > 1) {
      menu.addSeparator();
      menu.add(further);
    }
    button.add(menu);
    button.addActionListener(event -> menu.show(button, 0, button.getHeight()));
    panel.add(button);
  }

  /**
   * Swing's chooser, since an input may be a file or a folder and the system's takes only one kind.
   */
  private static void browse(String title, boolean input, boolean several, TextField field) {
    JFileChooser chooser = new JFileChooser(OpenDialog.getDefaultDirectory());
    chooser.setDialogTitle(title);
    chooser.setFileSelectionMode(JFileChooser.FILES_AND_DIRECTORIES);
    chooser.setMultiSelectionEnabled(several);
    if ((!input ? chooser.showSaveDialog(field) : chooser.showOpenDialog(field))
        == JFileChooser.APPROVE_OPTION) {
      File[] files = several ? chooser.getSelectedFiles() : new File[] {chooser.getSelectedFile()};
      field.setText(Arrays.stream(files).map(File::getPath).collect(Collectors.joining(";")));
      OpenDialog.setDefaultDirectory(chooser.getCurrentDirectory().getPath());
    }
  }
}
