package sulcus.io.bids;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The runs of one task that one person recorded with one kind of sensor in one session, and the
 * scans that go with them.
 *
 * @param name what the runs' names share, without the person: {@code ses-2_task-tap}
 * @param folder the runs' folder within the study: {@code sub-01/ses-2/eeg}
 * @param bold the same task's fMRI runs
 */
public record Visit(
    String name, Path folder, List<BidsFile> runs, Optional<BidsFile> t1, List<BidsFile> bold) {
  /** {@code eeg} or {@code meg}. */
  public String modality() {
    return runs.get(0).suffix();
  }

  public Optional<Path> electrodes() {
    return runs.get(0).sidecar("electrodes", ".tsv");
  }
}
