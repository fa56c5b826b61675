/** Parts of the steps that the commands use too. */
@NullMarked
package sulcus.analysis.internal;

import org.jspecify.annotations.NullMarked;
