/** Simulated studies with a known truth, and the scores of estimates against it. */
@NullMarked
package sulcus.simulate;

import org.jspecify.annotations.NullMarked;
