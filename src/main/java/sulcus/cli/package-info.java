/** The shell as a host: flags, help, progress, Ctrl-C and exit status. */
@NullMarked
package sulcus.cli;

import org.jspecify.annotations.NullMarked;
