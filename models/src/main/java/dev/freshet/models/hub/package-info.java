/** The files of a local model: in a folder, or fetched from a Hugging Face hub. */
@NullMarked
package dev.freshet.models.hub;

import org.jspecify.annotations.NullMarked;
