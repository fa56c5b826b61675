/** NumPy's array files. */
@NullMarked
package sulcus.io.npy;

import org.jspecify.annotations.NullMarked;
