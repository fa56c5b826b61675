package sulcus.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.HeadModel;
import sulcus.core.Monitor;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.TemplateHead;

class BayesStudyTest {
  private static final HeadModel HEAD = HeadFiles.read(TemplateHead.folder());

  @Test
  void twoSmallPatchesAreFoundWithoutFmriAndDespiteAWrongOne() {
    BayesStudy study = new BayesStudy(HEAD, Helmet.PLANAR, 1.0 / 3, 1, Monitor.SILENT);
    List<BayesStudy.Row> plain = study.withoutFmri(0, Monitor.SILENT);
    List<BayesStudy.Row> misled = study.withWrongFmri(0, Monitor.SILENT);

    assertThat(List.of(plain.get(0), plain.get(1), misled.get(0)))
        .allSatisfy(
            row -> {
              assertThat(row.near()).isGreaterThan(0.8);
              assertThat(Arrays.stream(row.errorsMm())).allMatch(error -> error < 12);
              assertThat(row.shares()[2]).isLessThan(0.01);
            });
    assertThat(plain.get(2).near()).isLessThan(0.5);
  }

  @Test
  void artefactDipolesLeaveATenthOfTheArtefactsPowerAtMost() {
    assertThat(
            new BayesStudy(HEAD, Helmet.AXIAL, 1.0 / 3, 1, Monitor.SILENT)
                .withArtifacts(0, Monitor.SILENT)
                .left())
        .isLessThan(0.1);
  }
}
