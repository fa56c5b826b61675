/** ImageJ as a host: the menu's bridge, dialogs, macro options and windows. */
@NullMarked
package sulcus.imagej;

import org.jspecify.annotations.NullMarked;
