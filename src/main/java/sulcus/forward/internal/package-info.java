/** Finite elements on voxels, and their solver. */
@NullMarked
package sulcus.forward.internal;

import org.jspecify.annotations.NullMarked;
