package sulcus;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sulcus.command.Definition;
import sulcus.io.Formats;
import sulcus.io.result.Staging;
import sulcus.testing.Released;

/** No command, option, choice, or public class or member goes away, and none is added unnoticed. */
class PublicInterfaceTest {
  /** Where new promises go; each release has a list of its own. */
  private static final Path NEWEST = Path.of("src/test/released/3/interface.txt");

  private static Stream<String> commands() {
    return Definition.all().stream()
        .flatMap(
            command ->
                Stream.concat(
                    Stream.of("command " + command.id() + " \"" + command.label() + "\""),
                    command.options().stream()
                        .flatMap(
                            option ->
                                Stream.concat(
                                        Stream.of(
                                            (option.required()
                                                    ? " required"
                                                    : " default " + option.defaultText())
                                                .stripTrailing(),
                                            option.isRepeatable() ? " repeatable" : ""),
                                        option.choices().stream()
                                            .map(choice -> " choice " + choice))
                                    .filter(fact -> !fact.isEmpty())
                                    .map(
                                        fact ->
                                            "option "
                                                + command.id()
                                                + " "
                                                + option.flag()
                                                + fact))));
  }

  private static Stream<String> formats() {
    return Formats.readers().stream()
        .flatMap(
            reader ->
                Stream.concat(
                    reader.extensions().stream().map(ending -> "reads " + ending),
                    reader.options().stream().map(key -> "read-option " + key)));
  }

  private static boolean isOpen(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static boolean isOpen(Class<?> type) {
    return isOpen(type.getModifiers())
        && (type.getEnclosingClass() == null || isOpen(type.getEnclosingClass()));
  }

  private static Stream<Member> members(Class<?> type) {
    return Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Arrays::stream)
        .filter(
            member ->
                isOpen(member.getModifiers())
                    && !member.isSynthetic()
                    && !member.getName().matches("equals|hashCode|toString"));
  }

  private static String signature(Member member) {
    return member instanceof Field field
        ? field.toGenericString()
        : ((Executable) member).toGenericString();
  }

  private static Stream<String> facts(Class<?> type) {
    String kind =
        (type.isInterface()
            ? "interface"
            : Modifier.isFinal(type.getModifiers()) ? "final class" : "class");
    Stream<String> parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .map(Type::getTypeName)
            .filter(name -> !name.matches("java\\.lang\\.(Object|Record|Enum.*)"))
            .map(name -> "is " + name);
    Stream<String> members =
        members(type)
            .map(PublicInterfaceTest::signature)
            .map(
                text ->
                    text.replace(type.getName() + ".", "")
                        .replaceAll("\\b(public|final|synchronized|default) ", ""));
    return Stream.of(Stream.of(kind), parents, members)
        .flatMap(facts -> facts)
        .map(fact -> type.getName() + " " + fact.replaceAll("\\b([a-z]\\w*\\.)+(?=[A-Z])", ""));
  }

  private static Class<?> load(String file) {
    try {
      return Class.forName(
          file.replaceFirst("\\.class$", "").replace('/', '.'),
          false,
          Definition.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  private static Stream<Class<?>> publicClasses() {
    Path product =
        Path.of(
            URI.create(
                Definition.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    return Staging.contents(product).stream()
        .filter(file -> file.endsWith(".class") && !file.contains("/internal/"))
        .<Class<?>>map(PublicInterfaceTest::load)
        .filter(PublicInterfaceTest::isOpen);
  }

  private static Set<String> offered() {
    return Stream.of(commands(), formats(), publicClasses().flatMap(PublicInterfaceTest::facts))
        .flatMap(facts -> facts)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  void allThatWasPromisedIsStillOffered() throws IOException {
    Set<String> offered = offered();
    Set<String> promised = new TreeSet<>(Released.promises());
    if (Boolean.getBoolean("sulcus.promise")) {
      Files.createDirectories(NEWEST.getParent());
      Files.write(
          NEWEST,
          offered.stream().filter(promised::add).toList(),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    }
    assertThat(promised.stream().filter(fact -> !offered.contains(fact)))
        .as("promised, but gone; bring it back")
        .isEmpty();
    assertThat(offered.stream().filter(fact -> !promised.contains(fact)))
        .as(
            "new; hide it, or promise to keep it with mvn test -Dtest=PublicInterfaceTest"
                + " -Dsulcus.promise=true")
        .isEmpty();
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    assertThat(
            publicClasses()
                .flatMap(PublicInterfaceTest::members)
                .map(PublicInterfaceTest::signature))
        .isNotEmpty()
        .noneMatch(signature -> signature.contains(".internal."));
  }

  @Test
  void onlyTheElevenDeprecatedMembersShowALibraryFromInsideTheJar() {
    Pattern foreign =
        Pattern.compile(
            "(?<![\\w.])(?!(java|sulcus|ij|org\\.scijava|net\\.imglib2)\\.)[a-z]\\w*\\.[a-z]");
    assertThat(
            publicClasses()
                .flatMap(PublicInterfaceTest::members)
                .filter(member -> foreign.matcher(signature(member)).find()))
        .hasSize(11)
        .allMatch(member -> ((Executable) member).isAnnotationPresent(Deprecated.class));
  }
}
