/** Reads filters out of a question's own words. */
@NullMarked
package dev.freshet.query.infer;

import org.jspecify.annotations.NullMarked;
