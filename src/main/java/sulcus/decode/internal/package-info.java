/** What the decoders need besides their regressions. */
@NullMarked
package sulcus.decode.internal;

import org.jspecify.annotations.NullMarked;
