/** Rich Text Format. */
@NullMarked
package dev.freshet.extraction.rtf;

import org.jspecify.annotations.NullMarked;
