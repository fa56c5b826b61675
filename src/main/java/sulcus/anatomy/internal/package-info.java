/** What the methods share about sources and their cortex. */
@NullMarked
package sulcus.anatomy.internal;

import org.jspecify.annotations.NullMarked;
