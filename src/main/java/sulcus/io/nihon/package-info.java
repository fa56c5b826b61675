/** Nihon Kohden's recordings. */
@NullMarked
package sulcus.io.nihon;

import org.jspecify.annotations.NullMarked;
