package dev.freshet.connectors.notion;

import java.util.List;
import tools.jackson.databind.JsonNode;

/** @param value what the block holds under its type's name */
record Block(String type, JsonNode value, List<Block> children) {}
