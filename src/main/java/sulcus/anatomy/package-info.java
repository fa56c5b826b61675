/** Head models, the sources within them, and the fit of sensors to them. */
@NullMarked
package sulcus.anatomy;

import org.jspecify.annotations.NullMarked;
