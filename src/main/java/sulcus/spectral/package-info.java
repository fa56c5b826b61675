/** Spectra, power over time and frequency, and links between signals. */
@NullMarked
package sulcus.spectral;

import org.jspecify.annotations.NullMarked;
