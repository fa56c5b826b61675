/** Arithmetic on plain arrays. */
@NullMarked
package sulcus.linalg.internal;

import org.jspecify.annotations.NullMarked;
