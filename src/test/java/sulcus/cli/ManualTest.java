package sulcus.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sulcus.command.Definition;
import sulcus.core.Text;
import sulcus.io.result.Staging;
import sulcus.testing.Manual;

/** The manual's command lines and links hold for the product as it is. */
class ManualTest {
  private static final Pattern LINE = Pattern.compile("\\./sulcus ([^`#\n]*)");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");
  private static final Pattern LINK =
      Pattern.compile("]\\((?!https?:)([^)#\\s]*)(?:#([^)\\s]*))?\\)");

  @ParameterizedTest
  @MethodSource("sulcus.testing.Manual#pages")
  void everyCommandLineHasOptionsAndValuesThatItsCommandTakes(Path page) {
    for (MatchResult line :
        LINE.matcher(Manual.text(page).replace("\\\n", " ")).results().toList()) {
      List<String> words =
          WORD.matcher(line.group(1))
              .results()
              .map(word -> word.group(word.group(1) == null ? 2 : 1))
              .filter(word -> !word.equals("..."))
              .toList();
      if (words.isEmpty()
          || List.of("imagej", "install", "template", "reference", "matched-filter")
              .contains(words.get(0))) {
        continue;
      }
      Definition command = Definition.of(words.get(0));
      Map<String, List<String>> typed =
          new Flags(command).parse(words.stream().skip(1).toArray(String[]::new)).orElseThrow();
      assertThatCode(() -> command.create(typed)).as(line.group()).doesNotThrowAnyException();
    }
  }

  @ParameterizedTest
  @MethodSource("sulcus.testing.Manual#pages")
  void everyLinkLeadsToAFileAndAHeading(Path page) {
    for (MatchResult link : LINK.matcher(Manual.text(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Manual.text(target)
                    .lines()
                    .filter(line -> line.startsWith("#"))
                    .map(
                        heading ->
                            Text.lower(heading)
                                .replaceAll("[^\\p{L}\\d -]", "")
                                .strip()
                                .replace(' ', '-')))
            .as(link.group())
            .contains(link.group(2));
      }
    }
  }

  @Test
  void theReadmeLeadsToEveryPageAndEveryPictureIsShown() {
    assertThat(Manual.text(Path.of("README.md")))
        .contains(
            Manual.pages().stream().skip(1).map(page -> "docs/" + page.getFileName()).toList());
    assertThat(Manual.pages().stream().map(Manual::text).collect(Collectors.joining()))
        .contains(
            Staging.contents(Path.of("docs/images")).stream()
                .map(name -> "images/" + name)
                .toList());
  }
}
