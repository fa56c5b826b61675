/** Pages, figures and tables about results. */
@NullMarked
package sulcus.command.internal.report;

import org.jspecify.annotations.NullMarked;
