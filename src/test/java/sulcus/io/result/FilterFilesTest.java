package sulcus.io.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sulcus.core.Monitor;
import sulcus.forward.Orientation;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.bayes.BayesSettings;
import sulcus.inverse.bayes.HierarchicalBayes;
import sulcus.inverse.bayes.SmallProblem;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

class FilterFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Orientation.class)
  void aBayesianFilterAndASelectionOfItGiveTheSameCurrentsOnceRead(Orientation orientation)
      throws IOException {
    InverseProblem problem = SmallProblem.of(orientation, 4).problem();
    KeptFilter filter =
        HierarchicalBayes.of(BayesSettings.DEFAULT).fit(problem, Monitor.SILENT).filter();
    Matrix samples = problem.data().amplitude(problem.data().range());
    TimeAxis times = problem.data().axis();
    Matrix expected = filter.apply(samples, times);
    int k = orientation.components();

    assertThat(throughFiles("whole", filter).apply(samples, times).minus(expected).norm())
        .isLessThan(1e-5 * expected.norm());
    assertThat(folder.resolve("whole/filter.npy")).doesNotExist();
    Matrix part =
        expected.selectRows(
            IntStream.of(100, 7).flatMap(s -> IntStream.range(s * k, s * k + k)).toArray());
    KeptFilter selected = throughFiles("part", filter.select(100, 7));
    assertThat(selected.sources().indices()).containsExactly(100, 7);
    assertThat(selected.apply(samples, times).minus(part).norm()).isLessThan(1e-9 * part.norm());
  }

  private KeptFilter throughFiles(String name, KeptFilter filter) throws IOException {
    FilterFiles.write(Files.createDirectory(folder.resolve(name)), filter);
    return FilterFiles.read(folder.resolve(name), Monitor.SILENT).orElseThrow();
  }
}
