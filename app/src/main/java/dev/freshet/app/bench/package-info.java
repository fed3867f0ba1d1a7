/** Measures a running instance from outside, over HTTP. */
@NullMarked
package dev.freshet.app.bench;

import org.jspecify.annotations.NullMarked;
