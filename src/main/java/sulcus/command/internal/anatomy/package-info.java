/** Reads the parts of a head, and writes labels, heads and the sensors on them. */
@NullMarked
package sulcus.command.internal.anatomy;

import org.jspecify.annotations.NullMarked;
