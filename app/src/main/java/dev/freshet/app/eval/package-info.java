/** The parts of {@code freshet eval} that drive an instance over HTTP. */
@NullMarked
package dev.freshet.app.eval;

import org.jspecify.annotations.NullMarked;
