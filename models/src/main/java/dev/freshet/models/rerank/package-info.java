/** Models that score passages against a query. */
@NullMarked
package dev.freshet.models.rerank;

import org.jspecify.annotations.NullMarked;
