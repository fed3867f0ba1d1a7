/** The Google Drive source. */
@NullMarked
package dev.freshet.connectors.drive;

import org.jspecify.annotations.NullMarked;
