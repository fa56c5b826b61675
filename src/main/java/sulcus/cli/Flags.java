package sulcus.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Text;
import sulcus.core.UsageException;

/** A command's options as command-line flags. */
final class Flags {
  private final Definition definition;

  Flags(Definition definition) {
    this.definition = definition;
  }

  /**
   * Help takes longer to word than a small command takes to run, so it is left out until it is
   * asked for.
   */
  private CommandLine parser(boolean withHelp) {
    CommandSpec spec = CommandSpec.create().name("sulcus " + definition.id());
    spec.usageMessage()
        .description(lines(definition.description().replace("%", "%%")))
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(32);
    for (Option option : definition.options()) {
      OptionSpec.Builder flag =
          OptionSpec.builder(option.flag())
              .type(List.class)
              .auxiliaryTypes(String.class)
              .hideParamSyntax(true);
      if (withHelp) {
        flag.description(
            lines(option.help() + (option.isRepeatable() ? " Repeat the flag for several." : "")));
      }
      spec.addOption(
          (option.isSwitch()
                  ? flag.arity("0..1").fallbackValue("true").paramLabel("[false]")
                  : flag.arity("1")
                      .paramLabel(
                          option.isInput() || option.isOutput()
                              ? "PATH"
                              : option.isNumber() ? "NUMBER" : "TEXT"))
              .build());
    }
    spec.addOption(
        OptionSpec.builder("--help", "-h").usageHelp(true).description("Show this help.").build());
    // A user's text is never a file of arguments or a variable to fill in.
    return new CommandLine(spec)
        .setExpandAtFiles(false)
        .setInterpolateVariables(false)
        .setSeparator("=");
  }

  /** Breaks lines at spaces; picocli's own wrapping would split a number at its point. */
  private static String[] lines(String text) {
    return Text.wrap(text, 62).lines().toArray(String[]::new);
  }

  String help() {
    return parser(true).setSeparator(" ").getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  /** The options by their ids; empty if help was asked for. */
  Optional<Map<String, List<String>>> parse(String... arguments) {
    try {
      CommandLine.ParseResult result = parser(false).parseArgs(arguments);
      if (result.isUsageHelpRequested()) {
        return Optional.empty();
      }
      Map<String, List<String>> typed = new LinkedHashMap<>();
      result
          .matchedOptionsSet()
          .forEach(flag -> typed.put(flag.longestName().substring(2), flag.getValue()));
      return Optional.of(typed);
    } catch (CommandLine.ParameterException e) {
      throw new UsageException(e.getMessage() + ". See sulcus " + definition.id() + " --help.");
    }
  }
}
