/**
 * Movement decoders: Toda's sparse regression and ridge regression on lagged sensors or currents,
 * and their scores.
 */
@NullMarked
package sulcus.decode;

import org.jspecify.annotations.NullMarked;
