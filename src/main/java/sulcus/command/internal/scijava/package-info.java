/** What joins the commands to SciJava's services. */
@NullMarked
package sulcus.command.internal.scijava;

import org.jspecify.annotations.NullMarked;
