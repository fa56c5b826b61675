package sulcus.command;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.command.internal.scijava.ResultImage;

/**
 * An option that names what to read: a file, a result folder or an open image; or that holds an
 * image in memory.
 */
public final class Input extends OptionValue {
  public static final Input NONE = new Input("");

  private final @Nullable Object held;

  /**
   * From a text, a {@code File} or a {@code Path}; from another command's output; or from a {@link
   * Volume} or an {@code ImagePlus}.
   */
  public Input(Object value) {
    super("");
    Object source = value instanceof ResultImage<?> image ? image.asInput() : value;
    boolean named =
        source instanceof CharSequence || source instanceof File || source instanceof Path;
    held = named ? null : source;
    text = named ? source.toString() : "image";
  }

  /** The text of each. */
  public static List<String> texts(Input... inputs) {
    return Arrays.stream(inputs).map(Input::text).toList();
  }

  /** An image in memory gets a name from its option. */
  @Override
  Input of(Option option, int place) {
    Input copy = (Input) super.of(option, place);
    copy.text = held == null ? text : option.id() + " image" + (place > 0 ? " " + place : "");
    return copy;
  }

  Optional<Object> held() {
    return Optional.ofNullable(held);
  }
}
