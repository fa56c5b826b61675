package sulcus.imagej;

import java.util.ArrayList;
import java.util.regex.Pattern;
import org.scijava.io.AbstractIOPlugin;
import org.scijava.io.IOPlugin;
import org.scijava.io.location.FileLocation;
import org.scijava.io.location.Location;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/**
 * Takes Sulcus's formats from Fiji's File > Open and drag and drop, which ask eager plugins first.
 */
@Plugin(type = IOPlugin.class, attrs = @Attr(name = "eager"))
public final class FileOpener extends AbstractIOPlugin<Object> {
  /** Images and tables are left to the host, whose own ways its users expect. */
  private static final Pattern OWN =
      Pattern.compile(
          "(?is).*(\\.(edf|bdf|vhdr|set|cnt|avg|sqd|con|fif|fif\\.gz|gii|mgz|mgh|white|pial|surf|elc|sfp|bvct)|[/\\\\]sulcus\\.json)");

  static boolean takes(String path) {
    return OWN.matcher(path).matches();
  }

  @Override
  public Class<Object> getDataType() {
    return Object.class;
  }

  @Override
  public boolean supportsOpen(Location source) {
    return source instanceof FileLocation file && takes(file.getFile().getPath());
  }

  @Override
  public Object open(Location source) {
    Dispatch.open(((FileLocation) source).getFile().getPath());
    // The windows are open already, and an empty list gives the host nothing more to show.
    return new ArrayList<>();
  }
}
