/** The windows that show recordings, averages and the cortex. */
@NullMarked
package sulcus.imagej.internal.viewer;

import org.jspecify.annotations.NullMarked;
