/**
 * The checks and the power of single trials that all inverse methods share. Not for other programs.
 */
@NullMarked
package sulcus.inverse.internal;

import org.jspecify.annotations.NullMarked;
