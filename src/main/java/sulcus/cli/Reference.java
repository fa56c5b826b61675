package sulcus.cli;

import sulcus.command.Definition;
import sulcus.command.Option;

/** The reference page, written from the commands' own definitions. */
final class Reference {
  private Reference() {}

  static String markdown() {
    StringBuilder page =
        new StringBuilder(
            """
            # Command reference

            `./sulcus reference > docs/reference.md` writes this page from the commands' definitions.
            A macro spells an option with underscores (`layer_radius=0.8`), and a script in camel case
            (`layerRadius`).
            """);
    for (Definition command : Definition.all()) {
      page.append("\n## ")
          .append(command.id())
          .append("\n\nPlugins > Sulcus > ")
          .append(command.label())
          .append("\n\n")
          .append(command.description())
          .append("\n\n| Option | Meaning |\n|---|---|\n");
      for (Option option : command.options()) {
        page.append("| `")
            .append(option.flag())
            .append("` | ")
            .append(option.help().replace("|", "\\|"))
            .append(
                option.isRepeatable()
                    ? " Repeat the flag for several; in a macro, join them with `;`."
                    : "")
            .append(" |\n");
      }
    }
    return page.toString();
  }
}
