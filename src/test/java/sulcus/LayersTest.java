package sulcus;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.command.OptionValue;
import sulcus.command.SulcusCommand;
import sulcus.command.internal.options.Spelling;
import sulcus.io.result.Staging;

class LayersTest {
  private static final List<List<String>> ROWS =
      List.of(
          List.of("imagej", "cli"),
          List.of("command"),
          List.of("analysis"),
          List.of("io", "render"),
          List.of("decode", "group", "simulate", "spectral"),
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
    assertThat(
            PRODUCT.stream()
                .filter(type -> !type.getName().equals(Sulcus.class.getName()))
                .filter(type -> !type.getName().equals("sulcus.package-info"))
                .map(JavaClass::getPackageName)
                .map(name -> name.split("\\.")[1]))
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

  @Test
  void theShortApiNeedsNeitherACommandNorAHost() {
    noClasses()
        .that()
        .resideInAPackage("sulcus")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("sulcus.command..", "sulcus.imagej..", "sulcus.cli..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheReleasedClassesAndTheOptionsTypesLieBesideTheCommands() throws IOException {
    String released = Files.readString(Path.of("src/test/released/interface.txt"));
    assertThat(
            PRODUCT.stream()
                .filter(
                    type ->
                        type.isTopLevelClass()
                            && type.getPackageName().matches("sulcus\\.(command|imagej)")
                            && !type.isAssignableTo(OptionValue.class)
                            && !type.isAssignableTo(SulcusCommand.class)
                            && !type.getSimpleName().equals("package-info"))
                .map(JavaClass::getName))
        .isNotEmpty()
        .allMatch(name -> released.contains(name + " "));
  }

  @Test
  void theCoreNamesSettingsInWordsThatTheHostsCanSpell() throws IOException {
    Path root = Path.of("src/main/java/sulcus");
    Set<String> names = new TreeSet<>();
    for (String file : Staging.contents(root)) {
      if (!file.matches("(command|imagej|cli)/.*")) {
        String source =
            Files.readString(root.resolve(file))
                .replaceAll("\"\\s*\\+ \"", "")
                .replaceAll("(?s)/\\*\\*.*?\\*/", "");
        assertThat(source).as(file).doesNotContainPattern("[\" ]--[a-z][a-z0-9-]*[ \".,:]");
        Pattern.compile("‘[^’]*’")
            .matcher(source)
            .results()
            .forEach(name -> names.add(name.group()));
      }
    }
    assertThat(names)
        .hasSizeGreaterThan(50)
        .allSatisfy(name -> assertThat(Spelling.asFlags(name)).startsWith("--"));
  }
}
