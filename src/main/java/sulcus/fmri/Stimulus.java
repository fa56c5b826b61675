package sulcus.fmri;

/**
 * An event of a run.
 *
 * @param onset in seconds from the start of the file's first volume
 * @param duration in seconds; 0 for a brief event, which weighs as much as one of a second
 */
public record Stimulus(String condition, double onset, double duration, double amplitude) {
  public Stimulus {
    if (!Double.isFinite(onset + duration + amplitude) || duration < 0) {
      throw new IllegalArgumentException(
          "A stimulus needs finite numbers, and no negative duration");
    }
  }
}
