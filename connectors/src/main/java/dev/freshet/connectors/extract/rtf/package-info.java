/** Rich Text Format. */
@NullMarked
package dev.freshet.connectors.extract.rtf;

import org.jspecify.annotations.NullMarked;
