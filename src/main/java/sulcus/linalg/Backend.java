package sulcus.linalg;

/** What a matrix library must do. No method changes its arguments, and no matrix is empty. */
interface Backend {
  Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB);

  Matrix solve(Matrix a, Matrix right);

  Eigen eigen(Matrix symmetric);

  Svd svd(Matrix a);
}
