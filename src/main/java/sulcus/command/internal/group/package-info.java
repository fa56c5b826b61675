/** Pools people's estimates. */
@NullMarked
package sulcus.command.internal.group;

import org.jspecify.annotations.NullMarked;
