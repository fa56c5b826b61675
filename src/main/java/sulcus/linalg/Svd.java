package sulcus.linalg;

/** A matrix as U diag(values) Vᵀ, largest value first. */
public record Svd(Matrix u, double[] values, Matrix v) {}
