/** CTF MEG data sets: folders that end in {@code .ds}. */
@NullMarked
package sulcus.io.ctf;

import org.jspecify.annotations.NullMarked;
