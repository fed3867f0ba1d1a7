/** Measures retrieval and answers against questions whose right results are known. */
@NullMarked
package dev.freshet.query.eval;

import org.jspecify.annotations.NullMarked;
