/** ANT Neuro's compressed recordings and their event files. */
@NullMarked
package sulcus.io.ant;

import org.jspecify.annotations.NullMarked;
