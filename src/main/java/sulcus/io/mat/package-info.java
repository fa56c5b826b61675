/** MATLAB files of versions 5 to 7.3, and what the toolboxes that save in them have in common. */
@NullMarked
package sulcus.io.mat;

import org.jspecify.annotations.NullMarked;
