/** EEGLAB data sets. */
@NullMarked
package sulcus.io.eeglab;

import org.jspecify.annotations.NullMarked;
