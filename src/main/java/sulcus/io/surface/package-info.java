/** Surfaces and what lies on them: GIFTI, and FreeSurfer's files and subject folders. */
@NullMarked
package sulcus.io.surface;

import org.jspecify.annotations.NullMarked;
