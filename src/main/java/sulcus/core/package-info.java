/** What every layer shares: the error for bad input, the progress handle and parallel loops. */
@NullMarked
package sulcus.core;

import org.jspecify.annotations.NullMarked;
