package sulcus.command.internal.batch;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import sulcus.command.Job;
import sulcus.core.Text;

/** Runs the steps that are not up to date, or only lists them. */
final class BatchRunner {
  private final Job job;
  private final boolean dry;
  private final boolean anew;

  /** Several recordings may need one head. */
  private final Set<Path> seen = new HashSet<>();

  /** What a dry run would make. */
  private final Set<Path> listed = new HashSet<>();

  private int due;
  private int current;

  BatchRunner(Job job, boolean dry, boolean anew) {
    this.job = job;
    this.dry = dry;
    this.anew = anew;
  }

  boolean isDry() {
    return dry;
  }

  /** Whether this run has made a result, or found it up to date. */
  boolean hasSeen(Path result) {
    return seen.contains(result);
  }

  /**
   * Gives whether the result now stands as it was asked for. {@code first} is run before anything
   * is changed.
   */
  boolean run(String name, BatchStep step, Runnable first) {
    if (!seen.contains(step.output())) {
      job.step(name, 0, 1);
      boolean needed = anew || step.reads(listed) || !step.isCurrent(job);
      if (!needed) {
        current++;
      } else if (dry) {
        due++;
        listed.add(step.output());
        job.host().print(name + ": sulcus " + Shell.line(step.words()));
      } else {
        job.note(name + ": " + step.command() + " > " + step.output().getFileName());
        first.run();
        step.run(job, name);
        due++;
      }
      seen.add(step.output());
    }
    return !listed.contains(step.output());
  }

  String summary() {
    return Text.count(due, "step")
        + (dry ? " would be run, and " : " run, and ")
        + current
        + " up to date.";
  }
}
