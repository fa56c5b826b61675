/** EGI's MFF folders, simple binary files and coordinates. */
@NullMarked
package sulcus.io.egi;

import org.jspecify.annotations.NullMarked;
