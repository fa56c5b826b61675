/** The studies of {@code simulate}. */
@NullMarked
package sulcus.command.internal.simulate;

import org.jspecify.annotations.NullMarked;
