/** What all packages share, outside the promise to programs. */
@NullMarked
package sulcus.core.internal;

import org.jspecify.annotations.NullMarked;
