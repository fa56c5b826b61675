package sulcus.io.surface;

import sulcus.linalg.Matrix;

/** Vertices × maps, from a file that holds no mesh. */
public record VertexValues(Matrix values) {}
