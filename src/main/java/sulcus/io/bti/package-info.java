/** 4D Neuroimaging (BTi) Magnes recordings, with their {@code config} and {@code hs_file}. */
@NullMarked
package sulcus.io.bti;

import org.jspecify.annotations.NullMarked;
