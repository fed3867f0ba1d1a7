/** The commands that talk to a running Freshet over HTTP. */
@NullMarked
package dev.freshet.app.commands;

import org.jspecify.annotations.NullMarked;
