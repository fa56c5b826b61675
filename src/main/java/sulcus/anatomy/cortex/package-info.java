/** The cortical sheet: found in labels, reduced to a chosen size, and inflated. */
@NullMarked
package sulcus.anatomy.cortex;

import org.jspecify.annotations.NullMarked;
