package sulcus.core.internal;

import java.lang.ref.SoftReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the last thing that was made, while there is room, for steps that ask for the same one
 * after another. It is shared, so nobody may change it.
 */
public final class Latest<T> {
  private record Entry<T>(Object key, T value) {}

  private volatile SoftReference<@Nullable Entry<T>> last = new SoftReference<>(null);

  /** Equal keys must stand for equal things. */
  public T of(Object key, Supplier<T> maker) {
    Entry<T> known = last.get();
    if (known != null && known.key.equals(key)) {
      return known.value;
    }
    T value = maker.get();
    last = new SoftReference<>(new Entry<>(key, value));
    return value;
  }
}
