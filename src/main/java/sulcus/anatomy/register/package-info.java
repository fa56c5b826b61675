/** Registration of volumes to each other and to MNI space, and of sensors to a head. */
@NullMarked
package sulcus.anatomy.register;

import org.jspecify.annotations.NullMarked;
