/**
 * Sensors, recordings, epochs, averages and covariances. Signals are in SI units, times in seconds.
 */
@NullMarked
package sulcus.signal;

import org.jspecify.annotations.NullMarked;
