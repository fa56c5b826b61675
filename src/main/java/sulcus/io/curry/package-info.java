/** Curry's recordings, from version 6 on. */
@NullMarked
package sulcus.io.curry;

import org.jspecify.annotations.NullMarked;
