/** Measures a running instance from outside, over HTTP. */
@NullMarked
package dev.freshet.benchmarks;

import org.jspecify.annotations.NullMarked;
