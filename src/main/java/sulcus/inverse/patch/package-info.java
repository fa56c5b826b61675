/** The cortical patch of Kincses et al. (1999): connected triangles with one current density. */
@NullMarked
package sulcus.inverse.patch;

import org.jspecify.annotations.NullMarked;
