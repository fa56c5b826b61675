package sulcus.imagej.internal.viewer;

import java.util.IdentityHashMap;
import java.util.function.DoubleConsumer;

/** The time at which all open views stand. It belongs to the event thread. */
public final class TimeCursor {
  private static final IdentityHashMap<Object, DoubleConsumer> FOLLOWERS = new IdentityHashMap<>();
  private static boolean moving;

  private TimeCursor() {}

  /** Tells every view but {@code source}. A view that moves in answer tells nobody. */
  public static void move(Object source, double seconds) {
    if (moving) {
      return;
    }
    moving = true;
    try {
      IdentityHashMap<Object, DoubleConsumer> others = new IdentityHashMap<>(FOLLOWERS);
      others.remove(source);
      others.values().forEach(listener -> listener.accept(seconds));
    } finally {
      moving = false;
    }
  }

  public static void follow(Object owner, DoubleConsumer listener) {
    FOLLOWERS.put(owner, listener);
  }

  public static void forget(Object owner) {
    FOLLOWERS.remove(owner);
  }
}
