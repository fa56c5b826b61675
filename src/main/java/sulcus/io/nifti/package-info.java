/** NIfTI-1, NIfTI-2 and Analyze volumes. */
@NullMarked
package sulcus.io.nifti;

import org.jspecify.annotations.NullMarked;
