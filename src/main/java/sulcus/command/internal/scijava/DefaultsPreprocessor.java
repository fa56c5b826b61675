package sulcus.command.internal.scijava;

import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.ModuleInfo;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Gives the options that a script leaves out their defaults, where Fiji would ask for them in a
 * dialog, and keeps Fiji from opening the outputs. Fiji loads it for every module, so it is built
 * for Java 8 and names no class of Sulcus.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.EXTREMELY_HIGH)
public final class DefaultsPreprocessor extends AbstractPreprocessorPlugin {
  @Override
  public void process(Module module) {
    Class<?> type =
        module.getDelegateObject() == null ? null : module.getDelegateObject().getClass();
    while (type != null && !type.getName().equals("sulcus.command.SulcusCommand")) {
      type = type.getSuperclass();
    }
    if (type == null) {
      return;
    }
    ModuleInfo info = module.getInfo();
    // Services have no label; they are SciJava's to fill.
    info.inputs()
        .forEach(
            item -> {
              if (!item.getLabel().isEmpty()) {
                module.resolveInput(item.getName());
              }
            });
    info.outputs().forEach(item -> module.resolveOutput(item.getName()));
  }
}
