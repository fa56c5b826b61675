package sulcus.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quick part of the sweep: the maps under sparse caps, a dense net and MEG. */
class DefaultsSweepTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "eeg-19,STRONG,0.5,AS_RECORDED,.*(weighted|mne|dspm|loreta|layer|former)",
    "eeg-19,BURIED,0.05,AVERAGE_REFERENCE,weighted|beamformer|dipole-layer|weighted/log-power",
    "eeg-64,STRONG,0.05,LOWER_RANK,sloreta.*|bayesian-inverse",
    "eeg-64,WEAK,0.5,AS_RECORDED,dics/log-power",
    "eeg-128,WEAK,0.5,AS_RECORDED,weighted|sloreta|dipole-layer",
    "meg-planar,STRONG,0.5,LOWER_RANK,weighted|dspm|beamformer"
  })
  void theSourceIsFoundOrAWarningSaysWhyNot(
      String cap,
      SweptCell.Strength strength,
      double baseline,
      SweptCell.Cleaning cleaning,
      String methods) {
    assertThat(
            DefaultsSweep.run(
                new SweptCell(SweptCap.of(cap, folder), strength, baseline, cleaning, 1),
                DefaultsSweep.METHODS.stream().filter(method -> method.matches(methods)).toList(),
                folder))
        .isNotEmpty()
        .allMatch(
            run ->
                run.verdict() == DefaultsSweep.Verdict.FOUND
                    || run.verdict() == DefaultsSweep.Verdict.WARNED);
  }
}
