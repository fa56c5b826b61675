package sulcus.imagej.internal.viewer;

import java.awt.BorderLayout;
import java.awt.Button;
import java.awt.Panel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.swing.Timer;
import sulcus.core.Text;
import sulcus.render.Scene;

/** The cortex viewer's slider for time, and its playback. */
final class Timeline extends Panel {
  private static final int FRAME_MS = 40;

  /** Playback leaves out samples so as to take no more frames than this. */
  private static final int MOST_FRAMES = 250;

  private final Slider slider = new Slider("Time", 0, 1, this::go);
  private final Button play = Viewer.plainButton("  Play  ", this::togglePlay);
  private final Timer player = new Timer(FRAME_MS, event -> advance());
  private final Runnable changed;
  private double[] times = {0};
  private int sample;

  Timeline(Runnable changed) {
    super(new BorderLayout(4, 0));
    this.changed = changed;
    add(slider, BorderLayout.CENTER);
    add(play, BorderLayout.EAST);
    TimeCursor.follow(
        this,
        seconds -> {
          if (seconds >= times[0] && seconds <= times[times.length - 1]) {
            show(seconds);
          }
        });
  }

  /** Takes the times of all the scenes. */
  void cover(List<Scene> scenes) {
    double now = now();
    // A map of one column stays as it is while the others run.
    boolean running = scenes.stream().anyMatch(each -> each.times().length > 1);
    times =
        scenes.stream()
            .map(Scene::times)
            .filter(own -> own.length > 1 || !running)
            .limit(running ? scenes.size() : 1)
            .flatMapToDouble(Arrays::stream)
            .map(t -> Math.rint(t * 1e7) / 1e7 + 0.0)
            .distinct()
            .sorted()
            .toArray();
    slider.range(0, times.length - 1);
    slider.allow(running);
    play.setEnabled(running);
    show(now);
  }

  double now() {
    return times[sample];
  }

  private int nearest(double time) {
    return IntStream.range(0, times.length)
        .reduce(0, (a, b) -> Math.abs(times[b] - time) < Math.abs(times[a] - time) ? b : a);
  }

  /** Goes to a time without taking the other views along. */
  void show(double seconds) {
    set(nearest(seconds));
  }

  void goTo(double seconds) {
    go(nearest(seconds));
  }

  void step(int samples) {
    go(sample + samples);
  }

  void goToEnd(boolean last) {
    go(last ? times.length : 0);
  }

  private void go(int wanted) {
    set(wanted);
    if (times.length > 1) {
      TimeCursor.move(this, now());
    }
  }

  private void set(int wanted) {
    sample = Math.max(0, Math.min(times.length - 1, wanted));
    slider.show(
        sample, times.length == 1 ? "" : Text.number(Math.rint(now() * 1e4) / 1e4, 7) + " s");
    changed.run();
  }

  void togglePlay() {
    if (player.isRunning() || times.length == 1) {
      player.stop();
    } else {
      player.start();
    }
    play.setLabel(player.isRunning() ? "Pause" : "  Play  ");
  }

  private void advance() {
    go(sample == times.length - 1 ? 0 : sample + (times.length + MOST_FRAMES - 1) / MOST_FRAMES);
  }

  void stop() {
    player.stop();
    TimeCursor.forget(this);
  }
}
