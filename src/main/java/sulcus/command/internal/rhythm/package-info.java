/** Words and writes spectra and links. Not for other programs. */
@NullMarked
package sulcus.command.internal.rhythm;

import org.jspecify.annotations.NullMarked;
