/** Takes a BIDS study through the other commands, here or on Slurm. */
@NullMarked
package sulcus.command.internal.batch;

import org.jspecify.annotations.NullMarked;
