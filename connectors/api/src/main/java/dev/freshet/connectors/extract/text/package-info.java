/** What type and numbering mean to a reader, whichever format they come from. */
@NullMarked
package dev.freshet.connectors.extract.text;

import org.jspecify.annotations.NullMarked;
