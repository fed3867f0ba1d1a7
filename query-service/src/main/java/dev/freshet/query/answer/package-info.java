/** Turns found passages into a cited answer. */
@NullMarked
package dev.freshet.query.answer;

import org.jspecify.annotations.NullMarked;
