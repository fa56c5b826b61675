package sulcus.signal.clean;

import java.util.Map;

/**
 * A signal with a fixed pattern over the sensors of one type.
 *
 * @param name the type and a number from 1, such as {@code eeg3}
 * @param course a few seconds of it, around an artifact where there is one
 * @param scores its power in each artifact over its power elsewhere
 * @param suspect whether a score is beyond chance
 */
public record Component(
    String name,
    double[] pattern,
    double[] course,
    Map<Artifact, Double> scores,
    boolean suspect) {}
