package sulcus.signal;

import org.jspecify.annotations.Nullable;
import sulcus.geometry.Vec3;

/**
 * One row of a recording.
 *
 * @param position an electrode's place in the head frame, in mm, where it is known
 * @param coil an MEG sensor's coil
 */
public record Channel(
    String name, ChannelType type, boolean bad, @Nullable Vec3 position, @Nullable Coil coil) {
  public static Channel of(String name, ChannelType type) {
    return new Channel(name, type, false, null, null);
  }

  public Channel withName(String newName) {
    return new Channel(newName, type, bad, position, coil);
  }

  public Channel withType(ChannelType newType) {
    return new Channel(name, newType, bad, position, coil);
  }

  public Channel withBad(boolean isBad) {
    return new Channel(name, type, isBad, position, coil);
  }

  public Channel withPosition(@Nullable Vec3 newPosition) {
    return new Channel(name, type, bad, newPosition, coil);
  }
}
