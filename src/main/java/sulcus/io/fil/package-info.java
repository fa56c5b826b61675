/** OPM recordings in the layout of the FIL, London's Functional Imaging Laboratory. */
@NullMarked
package sulcus.io.fil;

import org.jspecify.annotations.NullMarked;
