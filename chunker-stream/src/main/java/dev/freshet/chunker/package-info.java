/** Turns the documents topic into the chunks topic. */
@NullMarked
package dev.freshet.chunker;

import org.jspecify.annotations.NullMarked;
