/** The files and commits of a git repository. */
@NullMarked
package dev.freshet.connectors.git;

import org.jspecify.annotations.NullMarked;
