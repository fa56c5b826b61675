/** Neuroscan's continuous and averaged files. */
@NullMarked
package sulcus.io.neuroscan;

import org.jspecify.annotations.NullMarked;
