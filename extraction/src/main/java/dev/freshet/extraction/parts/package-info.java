/** Files within files, and the parts of a file that are not read. */
@NullMarked
package dev.freshet.extraction.parts;

import org.jspecify.annotations.NullMarked;
