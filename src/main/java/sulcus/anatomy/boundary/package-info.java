/** The closed surfaces of a conductor: made from labels, or given and checked. */
@NullMarked
package sulcus.anatomy.boundary;

import org.jspecify.annotations.NullMarked;
