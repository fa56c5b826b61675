/** The parts of the demo. */
@NullMarked
package sulcus.command.internal.demo;

import org.jspecify.annotations.NullMarked;
