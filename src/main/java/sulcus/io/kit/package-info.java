/** KIT, Yokogawa and Ricoh MEG recordings, with their markers and digitised points. */
@NullMarked
package sulcus.io.kit;

import org.jspecify.annotations.NullMarked;
