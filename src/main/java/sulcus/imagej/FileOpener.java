package sulcus.imagej;

import java.util.ArrayList;
import org.scijava.io.AbstractIOPlugin;
import org.scijava.io.IOPlugin;
import org.scijava.io.location.FileLocation;
import org.scijava.io.location.Location;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/**
 * Takes Sulcus's formats from Fiji's File > Open and drag and drop, which ask eager plugins first.
 * One that cannot load stops every file from opening, so this is built for Java 8, and names only
 * {@link Bridge}.
 */
@Plugin(type = IOPlugin.class, attrs = @Attr(name = "eager"))
public final class FileOpener extends AbstractIOPlugin<Object> {

  @Override
  public Class<Object> getDataType() {
    return Object.class;
  }

  @Override
  @SuppressWarnings("PatternMatchingInstanceof")
  public boolean supportsOpen(Location source) {
    return source instanceof FileLocation
        && Bridge.takes(((FileLocation) source).getFile().getPath());
  }

  @Override
  public Object open(Location source) {
    Bridge.open(((FileLocation) source).getFile().getPath());
    // The windows are open already, and an empty list gives the host nothing more to show.
    return new ArrayList<>();
  }
}
