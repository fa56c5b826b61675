/** The names, folders and inherited sidecars of a BIDS study. */
@NullMarked
package sulcus.io.bids;

import org.jspecify.annotations.NullMarked;
