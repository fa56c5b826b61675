/** Estimates in the formats of other programs. */
@NullMarked
package sulcus.io.export;

import org.jspecify.annotations.NullMarked;
