/** Turns a BERT-family checkpoint into a graph that ONNX Runtime can run. */
@NullMarked
package dev.freshet.models.bert;

import org.jspecify.annotations.NullMarked;
