/** What the readers share, outside the promise to programs. */
@NullMarked
package sulcus.io.internal;

import org.jspecify.annotations.NullMarked;
