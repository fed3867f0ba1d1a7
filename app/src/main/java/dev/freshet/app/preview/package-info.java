/** Shows what a file becomes, without a server. */
@NullMarked
package dev.freshet.app.preview;

import org.jspecify.annotations.NullMarked;
