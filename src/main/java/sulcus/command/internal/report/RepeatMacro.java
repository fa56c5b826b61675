package sulcus.command.internal.report;

import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.command.Definition;
import sulcus.command.MacroOptions;
import sulcus.command.Option;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;

/** The ImageJ macro that makes some results again, in a new folder. */
final class RepeatMacro {
  private RepeatMacro() {}

  static String of(List<Lineage.Step> steps) {
    StringBuilder macro =
        new StringBuilder(
"""
folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder for the results");
""");
    for (int i = 0; i < steps.size(); i++) {
      Manifest manifest = steps.get(i).manifest();
      Definition definition = Definition.find(manifest.command()).orElse(null);
      if (definition == null) {
        macro.append(
            "\n// No command here makes this result, so it is taken as it is.\nstep"
                + (i + 1)
                + " = "
                + MacroOptions.literal(steps.get(i).folder().toString())
                + ";\n");
        continue;
      }
      Map<String, String> options = new LinkedHashMap<>();
      Map<String, String> variables = new LinkedHashMap<>();
      macro.append(
          "\nstep"
              + (i + 1)
              + " = folder + File.separator + \""
              + (i + 1)
              + "-"
              + definition.id()
              + "\";\n");
      for (Option option : definition.options()) {
        List<String> texts = manifest.optionTexts(option.id());
        String text = String.join(";", texts);
        if (option.isOutput()
            || option.id().equals("overwrite")
            || text.isEmpty()
            || text.equals(option.defaultText())) {
          continue;
        }
        List<Lineage.Step> earlier = steps.subList(0, i);
        if (option.isInput() && texts.stream().anyMatch(path -> stepOf(path, earlier) >= 0)) {
          String variable = option.key() + (i + 1);
          macro.append(
              variable
                  + " = "
                  + texts.stream()
                      .map(path -> expression(path, earlier))
                      .collect(Collectors.joining(" + \";\" + "))
                  + ";\n");
          variables.put(option.key(), variable);
        } else {
          options.put(option.key(), text);
        }
      }
      variables.put("output", "step" + (i + 1));
      macro.append(MacroOptions.call(definition.label(), options, variables)).append('\n');
    }
    return macro.toString();
  }

  private static int stepOf(String path, List<Lineage.Step> steps) {
    return IntStream.range(0, steps.size())
        .filter(i -> (path + File.separator).startsWith(steps.get(i).folder() + File.separator))
        .findFirst()
        .orElse(-1);
  }

  private static String expression(String path, List<Lineage.Step> steps) {
    int step = stepOf(path, steps);
    if (step < 0) {
      return MacroOptions.literal(path);
    }
    String rest = path.substring(steps.get(step).folder().toString().length());
    return "step" + (step + 1) + (rest.isEmpty() ? "" : " + " + MacroOptions.literal(rest));
  }
}
