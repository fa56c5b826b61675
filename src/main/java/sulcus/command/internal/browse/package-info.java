/** A folder of results as a tree, with the steps that can follow each. It needs no window. */
@NullMarked
package sulcus.command.internal.browse;

import org.jspecify.annotations.NullMarked;
