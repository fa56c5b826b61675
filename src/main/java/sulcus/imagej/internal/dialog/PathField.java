package sulcus.imagej.internal.dialog;

import ij.ImagePlus;
import ij.io.OpenDialog;
import java.awt.Button;
import java.awt.FlowLayout;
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
import sulcus.imagej.internal.viewer.Windows;

/**
 * The buttons beside a path's text field: a file chooser, the earlier results and the open images.
 */
public final class PathField {
  private PathField() {}

  public static Panel buttons(Option option, TextField field) {
    return buttons(option.label(), option.isInput(), option.isRepeatable(), field);
  }

  static Panel buttons(String title, boolean input, boolean several, TextField field) {
    Panel panel = new Panel(new FlowLayout(FlowLayout.LEFT, 3, 0));
    Button browse = new Button("Browse");
    browse.addActionListener(event -> browse(title, input, several, field));
    panel.add(browse);
    if (input) {
      offer(panel, "Results", Workspace.SHARED.names(), field);
      offer(
          panel,
          "Images",
          Windows.images()
              .filter(image -> image.getBitDepth() != 24)
              .map(ImagePlus::getTitle)
              .toList(),
          field);
    }
    return panel;
  }

  private static void offer(Panel panel, String label, List<String> names, TextField field) {
    if (names.isEmpty()) {
      return;
    }
    Button button = new Button(label);
    PopupMenu menu = new PopupMenu();
    names.stream()
        .limit(20)
        .forEach(
            name -> menu.add(new MenuItem(name)).addActionListener(event -> field.setText(name)));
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
