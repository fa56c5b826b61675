/** Lead fields: what the sensors see of each source. */
@NullMarked
package sulcus.forward;

import org.jspecify.annotations.NullMarked;
