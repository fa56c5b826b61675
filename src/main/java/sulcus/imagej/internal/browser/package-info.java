/** The Study Browser's window. */
@NullMarked
package sulcus.imagej.internal.browser;

import org.jspecify.annotations.NullMarked;
