/** The interface that every index implements, and what is passed through it. */
@NullMarked
package dev.freshet.index;

import org.jspecify.annotations.NullMarked;
