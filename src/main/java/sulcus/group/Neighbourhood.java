package sulcus.group;

/**
 * Which entries of a map of vertices × times touch: along the edges of the mesh, and from one time
 * to the next.
 */
public record Neighbourhood(int[][] neighbours, int times) {}
