/** Simulations for the demo and the tests. Not for other programs. */
@NullMarked
package sulcus.simulate.internal;

import org.jspecify.annotations.NullMarked;
