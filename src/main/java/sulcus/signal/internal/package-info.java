/**
 * What the inverse methods and the decoder need to know of their channels. Not for other programs.
 */
@NullMarked
package sulcus.signal.internal;

import org.jspecify.annotations.NullMarked;
