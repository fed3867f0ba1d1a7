/** Word, Excel, PowerPoint and OpenDocument. */
@NullMarked
package dev.freshet.connectors.extract.office;

import org.jspecify.annotations.NullMarked;
