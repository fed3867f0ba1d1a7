/** Word, Excel, PowerPoint and OpenDocument. */
@NullMarked
package dev.freshet.extraction.office;

import org.jspecify.annotations.NullMarked;
