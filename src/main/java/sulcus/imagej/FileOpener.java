package sulcus.imagej;

import java.util.ArrayList;
import org.scijava.io.AbstractIOPlugin;
import org.scijava.io.IOPlugin;
import org.scijava.io.location.FileLocation;
import org.scijava.io.location.Location;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;
import sulcus.imagej.internal.dialog.Dispatch;

/**
 * Takes Sulcus's formats from Fiji's File > Open and drag and drop, which ask eager plugins first.
 */
@Plugin(type = IOPlugin.class, attrs = @Attr(name = "eager"))
public final class FileOpener extends AbstractIOPlugin<Object> {

  @Override
  public Class<Object> getDataType() {
    return Object.class;
  }

  @Override
  public boolean supportsOpen(Location source) {
    return source instanceof FileLocation file && Dispatch.takes(file.getFile().getPath());
  }

  @Override
  public Object open(Location source) {
    Dispatch.open(((FileLocation) source).getFile().getPath());
    // The windows are open already, and an empty list gives the host nothing more to show.
    return new ArrayList<>();
  }
}
