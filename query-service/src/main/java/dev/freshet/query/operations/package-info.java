/** What an operator sees of the pipeline, and may ask of it. */
@NullMarked
package dev.freshet.query.operations;

import org.jspecify.annotations.NullMarked;
