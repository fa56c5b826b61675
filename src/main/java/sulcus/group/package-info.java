/** Many people's estimates on one cortex, and permutation tests of them. */
@NullMarked
package sulcus.group;

import org.jspecify.annotations.NullMarked;
