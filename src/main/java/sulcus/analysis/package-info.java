/**
 * The steps of an analysis, from files to maps, with their defaults and checks. Scripts reach them
 * through {@link sulcus.Sulcus}, and the commands call the same classes. A step never changes: each
 * setting gives a new one.
 */
@NullMarked
package sulcus.analysis;

import org.jspecify.annotations.NullMarked;
