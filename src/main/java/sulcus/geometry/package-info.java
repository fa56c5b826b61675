/**
 * Points that know their frame, transforms between frames, spheres and meshes. Lengths are in mm.
 */
@NullMarked
package sulcus.geometry;

import org.jspecify.annotations.NullMarked;
