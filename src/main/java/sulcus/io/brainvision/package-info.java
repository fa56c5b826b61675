/** BrainVision recordings: a header, a marker file and a data file. */
@NullMarked
package sulcus.io.brainvision;

import org.jspecify.annotations.NullMarked;
