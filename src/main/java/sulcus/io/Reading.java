package sulcus.io;

import sulcus.core.Monitor;

/**
 * What a reader needs besides its file.
 *
 * @param wanted what the caller is after, for a format such as a table that may hold many things;
 *     {@code Object} for anything
 */
public record Reading(Class<?> wanted, Monitor monitor) {
  public static Reading anything(Monitor monitor) {
    return new Reading(Object.class, monitor);
  }
}
