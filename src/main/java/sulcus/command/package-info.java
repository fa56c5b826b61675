/**
 * The SciJava commands, which declare, validate, call the core and return, and the little that they
 * share.
 */
@NullMarked
package sulcus.command;

import org.jspecify.annotations.NullMarked;
