package sulcus;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayersTest {
  private static final List<List<String>> ROWS =
      List.of(
          List.of("imagej", "cli"),
          List.of("command"),
          List.of("io", "render"),
          List.of("decode", "group", "simulate"),
          List.of("inverse"),
          List.of("forward", "fmri"),
          List.of("anatomy"),
          List.of("signal"),
          List.of("geometry"),
          List.of("linalg"),
          List.of("core"));
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("sulcus");

  @Test
  void eachRowImportsOnlyFromRowsBelowIt() {
    for (int row = 0; row < ROWS.size(); row++) {
      for (String own : ROWS.get(row)) {
        String[] forbidden =
            ROWS.subList(0, row + 1).stream()
                .flatMap(List::stream)
                .filter(name -> !name.equals(own))
                .map(name -> "sulcus." + name + "..")
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage("sulcus." + own + "..")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .allowEmptyShould(true)
            .check(PRODUCT);
      }
    }
  }

  @Test
  void everyPackageHasARow() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackageName).map(name -> name.split("\\.")[1]))
        .isSubsetOf(ROWS.stream().flatMap(List::stream).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "ij..,sulcus.imagej..",
    "picocli..,sulcus.cli..",
    "org.ejml..,sulcus.linalg..",
    "org.bytedeco..,sulcus.linalg.."
  })
  void aLibraryStaysInItsPackage(String library, String user) {
    noClasses()
        .that()
        .resideOutsideOfPackage(user)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  @Test
  void noLoopEscapesTheLimitOnThreads() {
    noClasses()
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "a parallel stream",
                call ->
                    call.getName().matches("parallel[A-Za-z]*")
                        && call.getTargetOwner().getPackageName().startsWith("java.util")))
        .check(PRODUCT);
  }
}
