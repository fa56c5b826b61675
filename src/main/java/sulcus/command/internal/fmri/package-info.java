/** Reads BOLD runs, and writes activations and priors. */
@NullMarked
package sulcus.command.internal.fmri;

import org.jspecify.annotations.NullMarked;
