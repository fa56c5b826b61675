/** The entry to the short API: {@link sulcus.Sulcus}. */
@NullMarked
package sulcus;

import org.jspecify.annotations.NullMarked;
