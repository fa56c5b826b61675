/** Result folders: their files, their {@code sulcus.json}, and their all-or-nothing writing. */
@NullMarked
package sulcus.io.result;

import org.jspecify.annotations.NullMarked;
