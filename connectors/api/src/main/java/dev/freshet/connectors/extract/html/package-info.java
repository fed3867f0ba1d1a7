/** HTML pages and fragments. */
@NullMarked
package dev.freshet.connectors.extract.html;

import org.jspecify.annotations.NullMarked;
