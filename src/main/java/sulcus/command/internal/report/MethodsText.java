package sulcus.command.internal.report;

import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Text;
import sulcus.io.result.Manifest;

/**
 * A methods paragraph for some results, from their recorded options and figures, with its
 * references.
 */
final class MethodsText {
  private static final Pattern FIELD = Pattern.compile("\\{(@?)([\\w.-]+)}");
  private static final Pattern CLAUSE =
      Pattern.compile("\\[(?:([\\w.-]+)=([\\w|-]*) )?([^\\[\\]]*)]");

  /** These change no result. */
  private static final Set<String> UNTOLD = Set.of("threads", "overwrite");

  private final Properties texts = new Properties();
  private final Set<String> references = new TreeSet<>();
  private final String paragraph;

  MethodsText(List<Manifest> steps) {
    try (InputStreamReader in =
        new InputStreamReader(
            Objects.requireNonNull(
                MethodsText.class.getResourceAsStream("/sulcus/report/methods.txt")),
            StandardCharsets.UTF_8)) {
      texts.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    paragraph =
        Stream.concat(
                Stream.of(
                    "The data were analysed with Sulcus "
                        + steps.get(steps.size() - 1).version()
                        + "."),
                steps.stream().map(this::sentences))
            .filter(text -> !text.isEmpty())
            .distinct()
            .collect(Collectors.joining(" "));
  }

  String paragraph() {
    return paragraph;
  }

  Set<String> references() {
    return references;
  }

  private String sentences(Manifest step) {
    String kept =
        CLAUSE
            .matcher(texts.getProperty(step.command(), "") + " " + texts.getProperty("any"))
            .replaceAll(
                clause -> {
                  boolean holds =
                      (clause.group(1) == null
                              || value(step, clause.group(1)).matches(clause.group(2)))
                          && FIELD
                              .matcher(clause.group(3))
                              .results()
                              .allMatch(
                                  field ->
                                      !field.group(1).isEmpty()
                                          || !value(step, field.group(2)).isEmpty());
                  return Matcher.quoteReplacement(holds ? clause.group(3) : "");
                });
    return FIELD
        .matcher(kept)
        .replaceAll(
            field ->
                Matcher.quoteReplacement(
                    field.group(1).isEmpty() ? value(step, field.group(2)) : cite(field.group(2))))
        .concat(" " + otherOptions(step, kept))
        .replaceAll("\\s+", " ")
        .strip();
  }

  /** The options that differ from their defaults, and of which the sentences have said nothing. */
  private String otherOptions(Manifest step, String sentences) {
    Set<String> told = new HashSet<>(UNTOLD);
    FIELD.matcher(sentences).results().forEach(field -> told.add(field.group(2)));
    CLAUSE
        .matcher(texts.getProperty(step.command(), "") + texts.getProperty("any"))
        .results()
        .filter(
            clause ->
                clause.group(1) != null && value(step, clause.group(1)).matches(clause.group(2)))
        .forEach(clause -> told.add(clause.group(1)));
    List<String> others =
        Definition.find(step.command()).stream()
            .flatMap(command -> command.options().stream())
            .filter(
                option ->
                    !told.contains(option.id())
                        && !option.isOutput()
                        && !option.required()
                        && !isDefault(option, step.option(option.id())))
            .map(
                option ->
                    option.id()
                        + " = "
                        + step.optionTexts(option.id()).stream()
                            .map(text -> option.isInput() ? new File(text).getName() : text)
                            .collect(Collectors.joining(", ")))
            .toList();
    return others.isEmpty()
        ? ""
        : "Further options of " + step.command() + " were: " + String.join("; ", others) + ".";
  }

  private static boolean isDefault(Option option, String recorded) {
    return recorded.isBlank()
        || recorded.equals(option.defaultText())
        || (option.isNumber() && Text.parse(recorded).equals(Text.parse(option.defaultText())));
  }

  private String cite(String key) {
    String[] parts = Objects.requireNonNull(texts.getProperty("@" + key), key).split("\\|", 2);
    references.add(parts[1].strip());
    return parts[0].strip();
  }

  /** An option, or with {@code results.} before it a figure. */
  private static String value(Manifest step, String key) {
    List<String> parts =
        (key.startsWith("results.")
                ? step.figureTexts(key.substring("results.".length()))
                : step.optionTexts(key))
            .stream()
                .flatMap(text -> Text.split(text, ",").stream())
                .map(
                    text ->
                        Text.parse(text).stream().mapToObj(Text::number).findFirst().orElse(text))
                .toList();
    return String.join(
        parts.size() == 2 && parts.stream().allMatch(part -> Text.parse(part).isPresent())
            ? " to "
            : ", ",
        parts);
  }
}
