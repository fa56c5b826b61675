package sulcus.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.scijava.InstantiableException;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.module.ModuleException;
import org.scijava.module.ModuleItem;
import org.scijava.plugin.PluginInfo;
import sulcus.core.UsageException;
import sulcus.io.Formats;

/** What a command's annotations say: all that a host needs to offer it and to run it. */
public final class Definition {
  private final CommandInfo info;
  private final boolean inverse;
  private final List<Option> options = new ArrayList<>();

  Definition(CommandInfo info) {
    this.info = info;
    CommandModule defaults = module(null);
    List<ModuleItem<?>> items = new ArrayList<>();
    // Services have no label; they are SciJava's to fill.
    info.inputs()
        .forEach(
            item -> {
              if (!item.getLabel().isEmpty()) {
                items.add(item);
              }
            });
    items.forEach(item -> options.add(new Option(item, defaults.getInput(item.getName()))));
    inverse = defaults.getCommand() instanceof InverseCommand;
    // The few options that matter most come first.
    List<String> last =
        Stream.concat(
                inverse ? Stream.of("channels", "bad", "noise") : Stream.empty(),
                Stream.of("read", "threads", "output", "overwrite"))
            .toList();
    options.sort(
        Comparator.comparingInt(option -> option.required() ? -2 : last.indexOf(option.id())));
  }

  /** Every command, in the order of the menu. */
  public static List<Definition> all() {
    return Formats.plugins(SulcusCommand.class).stream().map(Definition::load).toList();
  }

  /** The command with an id, such as {@code dipole-layer}. */
  public static Definition of(String id) {
    return find(id)
        .orElseThrow(
            () ->
                new UsageException(
                    "There is no command \""
                        + id
                        + "\". The commands are "
                        + String.join(", ", all().stream().map(Definition::id).toList())
                        + "."));
  }

  /** The same, or empty if no jar here has that command. */
  public static Optional<Definition> find(String id) {
    return Formats.plugins(SulcusCommand.class).stream()
        .filter(plugin -> plugin.getName().equals(id))
        .findFirst()
        .map(Definition::load);
  }

  /** By its class, since in ImageJ the thread's class loader does not see plugins. */
  private static Definition load(PluginInfo<?> plugin) {
    try {
      return new Definition(new CommandInfo(plugin.loadClass().asSubclass(Command.class)));
    } catch (InstantiableException e) {
      throw new IllegalStateException("Cannot load " + plugin.getClassName(), e);
    }
  }

  public String id() {
    return info.getName();
  }

  /** The menu label, which macros call it by. */
  public String label() {
    return info.getLabel();
  }

  public String description() {
    return info.getDescription();
  }

  /** Whether it is an inverse method, or applies the filter of one. */
  public boolean isInverse() {
    return inverse;
  }

  public List<Option> options() {
    return Collections.unmodifiableList(options);
  }

  /**
   * A new command, with options as they were typed, by their ids; the others keep their defaults.
   */
  public SulcusCommand create(Map<String, List<String>> typed) {
    CommandModule module = module(null);
    typed.forEach(
        (id, texts) -> {
          Option option =
              options.stream()
                  .filter(o -> o.id().equals(id))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new UsageException(
                              "There is no option "
                                  + id
                                  + " in "
                                  + id()
                                  + ". Its options are "
                                  + String.join(", ", options.stream().map(Option::flag).toList())
                                  + "."));
          module.setInput(option.field(), option.parse(texts));
        });
    SulcusCommand command = (SulcusCommand) module.getCommand();
    validate(command);
    return command;
  }

  /**
   * A command's options as they are recorded, by their ids, and the images in memory among them, by
   * their names.
   */
  record Checked(Map<String, Object> options, Map<String, Object> images) {}

  /** Checks a command's options, however they were set. */
  Checked validate(SulcusCommand command) {
    CommandModule module = module(command);
    Checked checked = new Checked(new LinkedHashMap<>(), new HashMap<>());
    for (Option option : options) {
      Object value = option.checked(module.getInput(option.field()));
      module.setInput(option.field(), value);
      checked.options.put(option.id(), option.recorded(value));
      for (Object each : value instanceof Object[] list ? list : new Object[] {value}) {
        if (each instanceof Input input) {
          input.held().ifPresent(image -> checked.images.put(input.text(), image));
        }
      }
    }
    return checked;
  }

  private CommandModule module(@Nullable SulcusCommand command) {
    try {
      return command == null ? new CommandModule(info) : new CommandModule(info, command);
    } catch (ModuleException e) {
      throw new IllegalStateException("Cannot create " + info.getClassName(), e);
    }
  }
}
