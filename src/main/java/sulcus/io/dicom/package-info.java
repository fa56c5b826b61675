/**
 * DICOM series, put together by the positions of their slices. Nothing about the patient is kept.
 */
@NullMarked
package sulcus.io.dicom;

import org.jspecify.annotations.NullMarked;
