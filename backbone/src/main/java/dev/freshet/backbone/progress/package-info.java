/** How far the stages have come, as any process can see it from Kafka. */
@NullMarked
package dev.freshet.backbone.progress;

import org.jspecify.annotations.NullMarked;
