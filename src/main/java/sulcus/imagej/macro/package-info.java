/** Functions that macros reach with {@code call}. */
@NullMarked
package sulcus.imagej.macro;

import org.jspecify.annotations.NullMarked;
