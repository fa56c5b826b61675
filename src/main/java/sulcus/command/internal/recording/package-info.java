/** Cleans recordings, finds their events, and writes their trials. */
@NullMarked
package sulcus.command.internal.recording;

import org.jspecify.annotations.NullMarked;
