/** Describes, converts and exports files. */
@NullMarked
package sulcus.command.internal.files;

import org.jspecify.annotations.NullMarked;
