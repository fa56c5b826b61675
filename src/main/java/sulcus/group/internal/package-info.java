/** The test of one person's map over trials. Not for other programs. */
@NullMarked
package sulcus.group.internal;

import org.jspecify.annotations.NullMarked;
