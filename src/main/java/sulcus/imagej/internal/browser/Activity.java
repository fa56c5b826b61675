package sulcus.imagej.internal.browser;

import ij.IJ;
import java.awt.BorderLayout;
import java.awt.event.KeyEvent;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.Timer;

/** The messages of commands, and the progress of those that are running. */
final class Activity extends JPanel {
  private static final int MOST_LETTERS = 200_000;

  private final JTextArea messages = Details.text("");
  private final JProgressBar bar = new JProgressBar(0, 1000);
  private final JButton cancel = new JButton("Cancel");
  private final Timer ticker = new Timer(150, event -> showProgress());
  private volatile String task = "";
  private volatile double fraction;
  private String idle = "";
  private int running;

  Activity() {
    super(new BorderLayout(0, 3));
    messages.setName("messages");
    messages.setRows(5);
    messages.setBorder(BorderFactory.createEmptyBorder(2, 6, 2, 6));
    bar.setName("progress");
    bar.setStringPainted(true);
    bar.setFont(Details.PLAIN);
    cancel.setName("Cancel");
    cancel.setFont(Details.PLAIN);
    cancel.addActionListener(event -> IJ.setKeyDown(KeyEvent.VK_ESCAPE));
    JPanel row = new JPanel(new BorderLayout(4, 0));
    row.setBorder(BorderFactory.createEmptyBorder(0, 3, 3, 3));
    row.add(bar, BorderLayout.CENTER);
    row.add(cancel, BorderLayout.EAST);
    add(new JScrollPane(messages), BorderLayout.CENTER);
    add(row, BorderLayout.SOUTH);
    showProgress();
  }

  void begin(String label) {
    running++;
    progress(label, 0);
    tell((messages.getDocument().getLength() == 0 ? "" : "\n") + label);
    ticker.start();
    showProgress();
  }

  void end() {
    running = Math.max(0, running - 1);
    if (running == 0) {
      ticker.stop();
    }
    showProgress();
  }

  /** Any thread may call it, as often as it likes. */
  void progress(String newTask, double newFraction) {
    task = newTask;
    fraction = newFraction;
  }

  /** What the bar says while nothing runs. */
  void idle(String text) {
    idle = text;
    showProgress();
  }

  private void showProgress() {
    bar.setString(running > 0 ? task : idle);
    bar.setValue(running > 0 ? (int) (1000 * fraction) : 0);
    cancel.setEnabled(running > 0);
  }

  void tell(String message) {
    int length = messages.getDocument().getLength();
    messages.append((length == 0 ? "" : "\n") + message);
    if (length > MOST_LETTERS) {
      messages.replaceRange("", 0, length - MOST_LETTERS / 2);
    }
    messages.setCaretPosition(messages.getDocument().getLength());
  }
}
