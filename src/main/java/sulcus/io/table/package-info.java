/** The one reader and the one writer for tables, and the tables of positions. */
@NullMarked
package sulcus.io.table;

import org.jspecify.annotations.NullMarked;
