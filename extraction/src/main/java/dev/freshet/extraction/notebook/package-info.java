/** Jupyter notebooks. */
@NullMarked
package dev.freshet.extraction.notebook;

import org.jspecify.annotations.NullMarked;
