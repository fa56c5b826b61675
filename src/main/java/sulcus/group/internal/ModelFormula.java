package sulcus.group.internal;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sulcus.core.Text;
import sulcus.core.UsageException;

/**
 * A model as it is typed, such as {@code age + sex + group * condition + (1 | participant_id)}.
 *
 * @param terms each a set of columns, the simplest first
 * @param factors the columns that were marked as factors
 * @param person the column that was named as saying whose row it is, or ""
 */
public record ModelFormula(List<Set<String>> terms, Set<String> factors, String person) {
  private static final Pattern PERSON = Pattern.compile("\\(\\s*1\\s*\\|([^()|]+)\\)");
  private static final Pattern FACTOR =
      Pattern.compile("(?i)(?<!\\w)(?:as\\.factor|factor|C)\\(([^()]+)\\)");
  private static final Pattern TOKEN = Pattern.compile("[+*:()]|[^+*:()]+");
  private static final int MOST_TERMS = 256;

  /** A column's name as tables are searched for it. */
  public static String key(String name) {
    return Text.lower(name.strip()).replaceAll("[\\s.-]+", "_");
  }

  public static ModelFormula parse(String text) {
    Matcher person = PERSON.matcher(text);
    Set<String> factors =
        FACTOR
            .matcher(text)
            .results()
            .map(match -> key(match.group(1)))
            .collect(Collectors.toSet());
    String plain =
        FACTOR
            .matcher(PERSON.matcher(text.replaceFirst("^[^~]*~", "")).replaceFirst("1"))
            .replaceAll("$1");
    Parser parser =
        new Parser(
            text,
            TOKEN
                .matcher(plain)
                .results()
                .map(match -> match.group().strip())
                .filter(token -> !token.isEmpty())
                .collect(Collectors.toCollection(ArrayDeque::new)));
    Set<Set<String>> terms = parser.sum(0);
    if (!parser.tokens.isEmpty()) {
      throw parser.fault("has \"" + parser.tokens.peek() + "\" where + was due");
    }
    for (Set<String> term : terms) {
      for (String column : term) {
        Set<String> lower = new LinkedHashSet<>(term);
        lower.remove(column);
        if (!lower.isEmpty() && !terms.contains(lower)) {
          throw new UsageException(
              "‘model’ has "
                  + name(term)
                  + " without "
                  + name(lower)
                  + ". Write "
                  + String.join(" * ", term)
                  + ", which has them all.");
        }
      }
    }
    return new ModelFormula(
        terms.stream()
            .filter(term -> !term.isEmpty())
            .sorted(Comparator.comparingInt(Set::size))
            .toList(),
        factors,
        person.find() ? key(person.group(1)) : "");
  }

  static String name(Set<String> term) {
    return String.join(":", term);
  }

  public List<String> columns() {
    return terms.stream().flatMap(Set::stream).distinct().toList();
  }

  private record Parser(String text, Deque<String> tokens) {
    UsageException fault(String problem) {
      return new UsageException(
          "‘model’ is \""
              + text
              + "\", which "
              + problem
              + ". Join columns by +, and by * or : for an interaction, as in age + sex * group.");
    }

    private boolean take(String token) {
      return token.equals(tokens.peek()) && tokens.poll() != null;
    }

    Set<Set<String>> sum(int depth) {
      Set<Set<String>> terms = new LinkedHashSet<>(crossing(depth));
      while (take("+")) {
        terms.addAll(crossing(depth));
      }
      return terms;
    }

    private Set<Set<String>> crossing(int depth) {
      Set<Set<String>> terms = new LinkedHashSet<>(interaction(depth));
      while (take("*")) {
        Set<Set<String>> others = interaction(depth);
        Set<Set<String>> both = pairs(terms, others);
        terms.addAll(others);
        terms.addAll(both);
      }
      return terms;
    }

    private Set<Set<String>> interaction(int depth) {
      Set<Set<String>> terms = single(depth);
      while (take(":")) {
        terms = pairs(terms, single(depth));
      }
      return terms;
    }

    private Set<Set<String>> pairs(Set<Set<String>> left, Set<Set<String>> right) {
      if (left.size() * right.size() > MOST_TERMS) {
        throw fault("has too many terms");
      }
      Set<Set<String>> terms = new LinkedHashSet<>();
      for (Set<String> a : left) {
        for (Set<String> b : right) {
          Set<String> both = new LinkedHashSet<>(a);
          both.addAll(b);
          terms.add(both);
        }
      }
      return terms;
    }

    private Set<Set<String>> single(int depth) {
      if (depth < 20 && take("(")) {
        Set<Set<String>> terms = sum(depth + 1);
        if (!take(")")) {
          throw fault("leaves a bracket open");
        }
        return terms;
      }
      String token = tokens.poll();
      if (token == null || token.matches("[+*:()]")) {
        throw fault("lacks a column " + (token == null ? "at its end" : "before " + token));
      }
      if (token.matches("0|.*\\s-.*|-.*|.*[|^].*")) {
        throw fault(
            "has \""
                + token
                + "\", but every model has a mean, and no term is subtracted, squared or random");
      }
      return Set.of(token.equals("1") ? Set.of() : Set.of(key(token)));
    }
  }
}
