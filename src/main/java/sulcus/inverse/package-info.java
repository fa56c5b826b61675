/** The inverse methods, and the conditioning of data, noise and lead field that they share. */
@NullMarked
package sulcus.inverse;

import org.jspecify.annotations.NullMarked;
