/** Neuromag's FIF format, with MNE's blocks for epochs, covariances and annotations. */
@NullMarked
package sulcus.io.fif;

import org.jspecify.annotations.NullMarked;
