/** Reads a decoder's inputs, and writes its weights and scores. */
@NullMarked
package sulcus.command.internal.decode;

import org.jspecify.annotations.NullMarked;
