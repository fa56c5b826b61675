/** Labels the tissues of a T1-weighted head scan, with no atlas. */
@NullMarked
package sulcus.anatomy.segment;

import org.jspecify.annotations.NullMarked;
