/** Turns the chunks topic into the embedded topic, without ever waiting for a model on the stream thread. */
@NullMarked
package dev.freshet.embedder;

import org.jspecify.annotations.NullMarked;
