/** Finds the types of source: those that are built in, and those in plug-in jars. */
@NullMarked
package dev.freshet.connectors.plugin;

import org.jspecify.annotations.NullMarked;
