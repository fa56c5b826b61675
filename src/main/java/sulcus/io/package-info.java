/** Finds the reader for a file. Each format has a package below this one. */
@NullMarked
package sulcus.io;

import org.jspecify.annotations.NullMarked;
