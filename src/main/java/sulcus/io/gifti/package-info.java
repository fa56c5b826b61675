/** GIFTI surfaces. */
@NullMarked
package sulcus.io.gifti;

import org.jspecify.annotations.NullMarked;
