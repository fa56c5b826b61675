package sulcus.example;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.io.result.EstimateFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

class CoreClassesTest {
  @Test
  void theExampleGivesTheCommandsNumbers(@TempDir Path folder) {
    Outcome.succeed(
        "linear-inverse",
        "--data",
        Studies.tapTrials(),
        "--lead-field",
        Studies.templateLeadField(),
        "--condition",
        "right",
        "--method",
        "sloreta",
        "--lambda",
        1.0 / 9,
        "--output",
        folder.resolve("map"));
    Fixtures.assertClose(
        CoreClasses.sloreta(Studies.tapTrials(), Studies.templateLeadField(), "right").values(),
        EstimateFiles.read(folder.resolve("map")).values(),
        1e-5);
  }
}
