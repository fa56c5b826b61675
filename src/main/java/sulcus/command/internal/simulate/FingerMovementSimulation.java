package sulcus.command.internal.simulate;

import java.nio.file.Path;
import sulcus.command.Job;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.simulate.FingerMovements;

/** Writes a recording of taps with either hand. */
public record FingerMovementSimulation(int seed) implements Study {
  private static final int TAPS_PER_HAND = 50;

  @Override
  public String kind() {
    return "recording";
  }

  @Override
  public void run(Job job, Path folder) {
    FifWriter.write(
        folder.resolve(Results.RECORDING),
        new FingerMovements(TAPS_PER_HAND, seed).simulate(job),
        job);
  }
}
