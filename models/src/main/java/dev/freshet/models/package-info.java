/** Embedding providers and tokenizers. */
@NullMarked
package dev.freshet.models;

import org.jspecify.annotations.NullMarked;
