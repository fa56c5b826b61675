/**
 * Cleaning of continuous recordings: trends, bad channels, references, blinks and heartbeats. Every
 * step gives a view that is computed block by block.
 */
@NullMarked
package sulcus.signal.clean;

import org.jspecify.annotations.NullMarked;
