/** Dialogs, the wizard, and the running of a command from them or from a macro. */
@NullMarked
package sulcus.imagej.internal.dialog;

import org.jspecify.annotations.NullMarked;
