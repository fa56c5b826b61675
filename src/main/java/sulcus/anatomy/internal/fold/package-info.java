/** Maps a hemisphere to a sphere, and lays its folds on fsaverage's. */
@NullMarked
package sulcus.anatomy.internal.fold;

import org.jspecify.annotations.NullMarked;
