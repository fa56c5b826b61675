/** The studies of {@code evaluate}. */
@NullMarked
package sulcus.command.internal.evaluate;

import org.jspecify.annotations.NullMarked;
