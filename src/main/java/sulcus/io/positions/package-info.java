/** Files of electrode positions, fiducials and head shapes. */
@NullMarked
package sulcus.io.positions;

import org.jspecify.annotations.NullMarked;
