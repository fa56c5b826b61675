package sulcus.io;

import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/**
 * A mesh from a file, in the MRI's world frame.
 *
 * @param surfaceOffset what was added to FreeSurfer's surface frame to give that; zero if the file
 *     has no such offset
 */
public record Surface(Mesh mesh, Vec3 surfaceOffset) {}
