/** Stored text as a person or a model should read it. */
@NullMarked
package dev.freshet.query.text;

import org.jspecify.annotations.NullMarked;
