/** The hierarchical Bayesian inverse of Sato et al. (2004), as Toda et al. (2011) use it. */
@NullMarked
package sulcus.inverse.bayes;

import org.jspecify.annotations.NullMarked;
