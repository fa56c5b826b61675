/** Pictures, drawn with Java2D so that they need no display. */
@NullMarked
package sulcus.render;

import org.jspecify.annotations.NullMarked;
