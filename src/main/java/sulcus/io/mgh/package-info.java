/** FreeSurfer's MGH and MGZ volumes. */
@NullMarked
package sulcus.io.mgh;

import org.jspecify.annotations.NullMarked;
