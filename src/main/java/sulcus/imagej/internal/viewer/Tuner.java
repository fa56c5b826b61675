package sulcus.imagej.internal.viewer;

import ij.IJ;
import java.awt.BorderLayout;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.GridLayout;
import java.awt.Label;
import java.awt.Panel;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sulcus.command.LinearTuning;
import sulcus.command.ResultScene;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.Dispatch;
import sulcus.imagej.internal.dialog.Question;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.inverse.SourceEstimate;
import sulcus.render.Scene;

/**
 * The sliders for one linear estimate's λ and K. The time shown follows them at once, and the other
 * times when they rest.
 */
final class Tuner extends Panel {
  private static final int STEPS_PER_DECADE = 20;
  private static final int REST_MS = 250;

  private final ResultScene result;
  private final Scene.Activity stored;
  private final DoubleSupplier time;
  private final Consumer<UnaryOperator<Scene>> change;
  private final Slider lambda;
  private final Slider strength;
  private final ScheduledExecutorService worker =
      Executors.newSingleThreadScheduledExecutor(task -> Viewer.daemon("Sulcus tuning", task));
  private final AtomicInteger moves = new AtomicInteger();
  private LinearTuning.Setting setting;
  private Future<?> pending = CompletableFuture.completedFuture(null);

  /** Only the worker touches it. */
  private @Nullable LinearTuning tuning;

  /** {@code change} is called on the event thread, with what is to become of the scene. */
  Tuner(
      Frame owner, ResultScene result, DoubleSupplier time, Consumer<UnaryOperator<Scene>> change) {
    super(new BorderLayout(4, 0));
    this.result = result;
    this.time = time;
    this.change = change;
    stored = Objects.requireNonNull(result.scene().map());
    setting = LinearTuning.Setting.of(result.manifest());
    lambda =
        new Slider(
            "λ",
            Math.min(position(1e-5), position(setting.lambda())),
            Math.max(position(100), position(setting.lambda())),
            position -> move(new LinearTuning.Setting(value(position), setting.strength())));
    strength =
        new Slider(
            "K",
            0,
            Math.max(position(1000), position(setting.strength())),
            position -> move(new LinearTuning.Setting(setting.lambda(), value(position))));
    strength.allow(LinearTuning.hasPrior(result.manifest()));
    Panel sliders = new Panel(new GridLayout(1, 2));
    sliders.add(lambda);
    sliders.add(strength);
    Panel buttons = new Panel(new GridLayout(1, 2, 4, 0));
    buttons.add(Viewer.plainButton("Reset", this::reset));
    buttons.add(Viewer.plainButton("Save Estimate...", () -> save(owner)));
    add(sliders, BorderLayout.CENTER);
    add(buttons, BorderLayout.EAST);
    showSetting();
    worker.execute(guarded(() -> tuning = LinearTuning.of(result.manifest(), stored.estimate())));
  }

  private static int position(double value) {
    return (int) Math.round(STEPS_PER_DECADE * Math.log10(Math.max(1e-15, value)));
  }

  /** Of three digits, so that the reading is the value. */
  private static double value(int position) {
    return Text.parse(Text.number(Math.pow(10, (double) position / STEPS_PER_DECADE), 3))
        .orElseThrow();
  }

  /** The setting in words. */
  String detail() {
    return "λ = "
        + Text.number(setting.lambda(), 3)
        + (LinearTuning.hasPrior(result.manifest())
            ? ", K = " + Text.number(setting.strength(), 3)
            : "");
  }

  private void showSetting() {
    lambda.show(position(setting.lambda()), Text.number(setting.lambda(), 3));
    strength.show(
        position(setting.strength()),
        LinearTuning.hasPrior(result.manifest()) ? Text.number(setting.strength(), 3) : "no prior");
  }

  private void reset() {
    moves.incrementAndGet();
    setting = LinearTuning.Setting.of(result.manifest());
    showSetting();
    change.accept(scene -> scene.with(stored, detail()));
  }

  private void move(LinearTuning.Setting wanted) {
    setting = wanted;
    showSetting();
    int move = moves.incrementAndGet();
    int sample = stored.estimate().nearestSample(time.getAsDouble());
    String detail = detail();
    worker.execute(
        guarded(
            () -> {
              if (tuning != null && moves.get() == move) {
                SourceEstimate column = tuning.preview(wanted, sample);
                // During a drag every column is late, but better than none; only Reset makes one
                // wrong.
                EventQueue.invokeLater(
                    () -> {
                      if (moves.get() == move
                          || !setting.equals(LinearTuning.Setting.of(result.manifest()))) {
                        change.accept(scene -> scene.previewing(column, detail));
                      }
                    });
              }
            }));
    pending.cancel(false);
    pending =
        worker.schedule(
            guarded(
                () -> {
                  if (tuning != null && moves.get() == move) {
                    Scene.Activity whole = Scene.Activity.of(tuning.estimate(wanted));
                    EventQueue.invokeLater(
                        () -> {
                          if (moves.get() == move) {
                            change.accept(scene -> scene.with(whole, detail));
                          }
                        });
                  }
                }),
            REST_MS,
            TimeUnit.MILLISECONDS);
  }

  /** Work whose failure puts its reason in the sliders' place. */
  private Runnable guarded(Runnable work) {
    return () -> {
      try {
        work.run();
      } catch (RuntimeException | OutOfMemoryError e) {
        tuning = null;
        String reason =
            "λ and K of "
                + result.scene().name()
                + " cannot be changed. "
                + (e instanceof InputException ? e.getMessage() : e.toString());
        EventQueue.invokeLater(
            () -> {
              reset();
              removeAll();
              add(new Label(" " + reason));
              validate();
              IJ.log(reason);
            });
      }
    };
  }

  private void save(Frame owner) {
    Map<String, String> options =
        LinearTuning.options(
            result.manifest(), setting, text -> Workspace.SHARED.nameOf(Path.of(text)));
    Question question =
        new Question(
            "Save Estimate",
            "Linear Inverse runs again with "
                + detail()
                + ". Name a new folder for its result; without one, it is kept only until ImageJ"
                + " quits.",
            true,
            "");
    question.ask(
        owner,
        monitor -> {
          options.put("output", question.path());
          options.values().removeIf(String::isEmpty);
          return Dispatch.runForUser(LinearTuning.COMMAND, options);
        });
  }

  void stop() {
    moves.incrementAndGet();
    worker.shutdown();
  }
}
