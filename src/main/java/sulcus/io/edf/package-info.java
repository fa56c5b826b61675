/** The European Data Format, EDF+, and BioSemi's 24-bit form of both. */
@NullMarked
package sulcus.io.edf;

import org.jspecify.annotations.NullMarked;
