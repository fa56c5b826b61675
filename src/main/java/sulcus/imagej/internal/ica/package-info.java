/** Choosing independent components by eye. */
@NullMarked
package sulcus.imagej.internal.ica;

import org.jspecify.annotations.NullMarked;
