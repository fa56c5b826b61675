/** Tapers, wavelets, the measures of connectivity and their surrogates. */
@NullMarked
package sulcus.spectral.internal;

import org.jspecify.annotations.NullMarked;
