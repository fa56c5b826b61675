/** Words and writes what the inverse methods have found. */
@NullMarked
package sulcus.command.internal.imaging;

import org.jspecify.annotations.NullMarked;
