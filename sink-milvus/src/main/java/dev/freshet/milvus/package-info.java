/** The index on Milvus. */
@NullMarked
package dev.freshet.milvus;

import org.jspecify.annotations.NullMarked;
