/** Dense matrices and their solvers: EJML, with OpenBLAS for large work where it loads. */
@NullMarked
package sulcus.linalg;

import org.jspecify.annotations.NullMarked;
