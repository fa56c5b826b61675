/** Finds the times of movements, from the EMG or from positions. */
@NullMarked
package sulcus.signal.movement;

import org.jspecify.annotations.NullMarked;
