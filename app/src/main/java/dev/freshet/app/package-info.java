/** The {@code freshet} command. */
@NullMarked
package dev.freshet.app;

import org.jspecify.annotations.NullMarked;
