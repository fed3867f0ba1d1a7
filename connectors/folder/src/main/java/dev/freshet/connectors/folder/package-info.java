/** A watched folder of files. */
@NullMarked
package dev.freshet.connectors.folder;

import org.jspecify.annotations.NullMarked;
