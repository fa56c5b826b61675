/** From BOLD runs to activation maps, and from a map to a weight for each source. */
@NullMarked
package sulcus.fmri;

import org.jspecify.annotations.NullMarked;
