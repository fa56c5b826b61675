/** FieldTrip's structures in MAT files. */
@NullMarked
package sulcus.io.fieldtrip;

import org.jspecify.annotations.NullMarked;
