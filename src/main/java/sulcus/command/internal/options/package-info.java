/** Reads the options that several commands share. */
@NullMarked
package sulcus.command.internal.options;

import org.jspecify.annotations.NullMarked;
