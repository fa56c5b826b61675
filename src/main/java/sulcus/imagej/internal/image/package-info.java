/** Volumes and maps as ImageJ's images, both ways, with their geometry. */
@NullMarked
package sulcus.imagej.internal.image;

import org.jspecify.annotations.NullMarked;
