/** The commands that run the pipeline. */
@NullMarked
package dev.freshet.app.serve;

import org.jspecify.annotations.NullMarked;
